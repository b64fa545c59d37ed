# The active Brownian particle with rotational inertia: simulate, compare with theory, draw.
# Run `snakemake --cores N [all | tables | paper | figure_data]`. The settings are in config.yaml.
#
# Each rule calls a `script`, and passes it the rule's named inputs, outputs and other params.
# `unless_fresh` redoes a job if any of these has changed, or the code that the script imports.
# Your own rules go at the end; see docs/extending.md.


include: "workflow/rules/start.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/aggregate.smk"
include: "workflow/rules/theory.smk"
include: "workflow/rules/compare.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/figure_data.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: not INVOCATION.is_module
    input:
        TABLES,
        FIGURES,
        PAPER,
        rules.provenance.output,


rule tables:
    input:
        TABLES,


rule paper:
    input:
        PAPER,


include: "workflow/rules/finish.smk"
