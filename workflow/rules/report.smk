# The findings, the summary for `--report`, and the record of where the results came from.


rule settings:
    output:
        config=result("settings.yaml"),
    log:
        log_file("settings"),
    localrule: True
    resources:
        **needs(0.1),
    params:
        code=CODE,
        settings=CONFIG.model_dump(exclude={"results"}),
    run:
        call("scripts/settings.py", locals())


rule summary:
    input:
        **tables("msd", "validity", "boundary", "self_check"),
        config=rules.settings.output.config,
    output:
        text=result("findings.txt"),
        opening=result("report/opening.rst"),
        page=report(
            result("report/summary.html"),
            caption="../report/summary.rst",
            category="Summary",
            labels={"page": "tables, self-check, config and versions"},
        ),
    log:
        log_file("summary"),
    localrule: True
    resources:
        **needs(0.2, TABLE_BYTES),
    params:
        code=CODE,
    run:
        call("scripts/summary.py", locals())


TABLES = outputs_of("aggregate theory hierarchy validity boundary self_check settings summary")
FIGURES = outputs_of("draw_validity_map draw_signed_error_map draw_convergence draw_observables")
PAPER = outputs_of("aggregate_paper theory_paper self_check_paper draw_paper_msd draw_paper_ratio")


rule provenance:
    input:
        results=[*TABLES, *FIGURES, *PAPER, *rules.maps.output],
        config=rules.settings.output.config,
        runs=lambda wildcards: [*RUNS.files(), *PAPER_RUNS.files()],
    output:
        record=result("provenance.json"),
    log:
        log_file("provenance"),
    localrule: True
    resources:
        **needs(0.1 + 0.001 * len(SWEEP)),
    params:
        code=CODE,
    run:
        call("scripts/provenance.py", locals())
