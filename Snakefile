# The active Brownian particle with rotational inertia: simulate, compare with theory, draw.
# Run `snakemake --cores N [all | tables | paper]`. The settings are in config.yaml.


include: "workflow/rules/common.smk"
include: "workflow/rules/settings.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/aggregate.smk"
include: "workflow/rules/theory.smk"
include: "workflow/rules/compare.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        settings_files(*STAGES.names),
        TABLES,
        FIGURES,
        PAPER,
        rules.summary.output,
        rules.provenance.output,


rule tables:
    input:
        settings_files("aggregate", "theory", "hierarchy", "validity", "boundary"),
        TABLES,


rule paper:
    input:
        settings_files("paper_aggregate", "paper_theory", "paper_figures"),
        PAPER,
