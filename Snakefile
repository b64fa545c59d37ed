# The active Brownian particle with rotational inertia: simulate, compare with theory, draw.
# Run `snakemake --cores N [all | tables | paper]`. The settings are in config.yaml.
#
# In a rule, `call(script, locals())` runs that script's `main`, with the rule's named inputs,
# outputs and params as its arguments. Your own rules go at the end; see docs/extending.md.


include: "workflow/rules/common.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/aggregate.smk"
include: "workflow/rules/theory.smk"
include: "workflow/rules/compare.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/terminal.smk"


rule all:
    default_target: not IS_MODULE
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
