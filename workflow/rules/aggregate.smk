# Pool the seeds into ensemble means with bootstrap errors.


rule aggregate:
    input:
        settings=settings_files("aggregate"),
        runs=runs_of(SWEEP, RESULTS),
    output:
        twins(*MEASURED),
        tables=tables(*MEASURED),
    log:
        log_file("aggregate"),
    conda:
        ENVIRONMENT
    resources:
        runtime=ask.runtime(cost.aggregation_seconds(SWEEP, CONFIG.resamples)),
        mem_mb=ask.memory(TABLE_BYTES + cost.aggregation_bytes(SWEEP, CONFIG.resamples)),
    shell:
        # The script finds the runs from the settings: their names could overflow a command line.
        script_command("aggregate", "{input.settings:q} {output.tables:q}")


use rule aggregate as aggregate_paper with:
    input:
        settings=settings_files("paper_aggregate"),
        runs=runs_of(PAPER_RUNS, RESULTS / "paper"),
    output:
        twins("paper/msd"),
        tables=tables("paper/msd"),
    log:
        log_file("paper/aggregate"),
    localrule: True
