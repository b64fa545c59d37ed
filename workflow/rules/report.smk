# The findings, the summary for `--report`, and the record of where the results came from.

RESOLVED = CONFIG.model_dump(exclude={"results"})
JUDGED = measured("theories", "tolerance")


rule settings:
    input:
        fresh=unless_fresh("settings"),
    output:
        config=result("settings.yaml"),
    log:
        log_file("settings"),
    localrule: True
    resources:
        **needs(0.1),
    params:
        script=script("settings.py"),
        settings=RESOLVED,
    run:
        params.script.run(locals())


rule summary:
    input:
        **tables("msd", "validity", "boundary", "self_check"),
        fresh=unless_fresh("summary"),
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
        script=script("summary.py"),
        # Without `figures`, so that a new width or style leaves the findings untouched.
        config=CONFIG.model_dump(exclude={"results", "figures"}),
        settings=JUDGED,
    run:
        params.script.run(locals())


TABLES = outputs_of(
    *"aggregate theory hierarchy validity boundary self_check settings summary".split()
)
FIGURES = outputs_of(*(f"draw_{name}" for name in SWEEP_FIGURES))
PAPER = outputs_of(
    "aggregate_paper", "theory_paper", "self_check_paper", "draw_paper_msd", "draw_paper_ratio"
)


rule provenance:
    input:
        fresh=unless_fresh("provenance"),
        results=[*TABLES, *FIGURES, *PAPER, *rules.maps.output],
        runs=RUNS,
        paper_runs=PAPER_RUNS,
    output:
        record=result("provenance.json"),
    log:
        log_file("provenance"),
    localrule: True
    resources:
        **needs(0.1 + 0.001 * len(SWEEP)),
    params:
        script=script("provenance.py"),
        config=RESOLVED,
        style=STYLE,
        settings=JUDGED,
        paper_settings=measured(of=PAPER_LAYOUT),
    run:
        params.script.run(locals())
