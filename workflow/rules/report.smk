# The summary for `--report`, and the record of where the results came from.


# Written by the rule below, so that its numbers are those of the tables.
report: str((RESULTS / "report" / "opening.rst").absolute())


rule summary:
    input:
        settings_files("report"),
        tables("msd", "validity", "boundary", "self_check"),
    output:
        report(
            result("report/summary.html"),
            caption="../report/summary.rst",
            category="Summary",
            labels={"page": "tables, self-check, config and versions"},
        ),
        result("report/opening.rst"),
    log:
        log_file("summary"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        runtime=ask.runtime(2),
        mem_mb=ask.memory(TABLE_BYTES),
    shell:
        script_command("summary")


rule provenance:
    input:
        settings_files("report"),
        TABLES,
        FIGURES,
        PAPER,
        rules.maps.output,
        rules.summary.output,
    output:
        result("provenance.json"),
    log:
        log_file("provenance"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        runtime=ask.runtime(CELLS * len(SWEEP.seeds) * 0.01),
        mem_mb=ask.memory(0),
    shell:
        script_command("provenance")
