# The active Brownian particle with rotational inertia: simulate, compare with theory, draw.
# Run `snakemake --cores N [all | tables | paper]`. The settings are in config.yaml.
#
# A rule's `script` gets its named inputs, outputs and other params as arguments. `unless_fresh`
# redoes the job when any of those, or the code that the script imports, differs from last time.
# Your own rules go at the end; see docs/extending.md.


include: "workflow/rules/start.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/aggregate.smk"
include: "workflow/rules/theory.smk"
include: "workflow/rules/compare.smk"
include: "workflow/rules/figures.smk"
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
