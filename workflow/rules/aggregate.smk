# Pool the seeds into ensemble means with bootstrap errors, and hold the MSD against the exact one.

MEASURED = ["msd", "orientation", "non_gaussian", "scattering", "diffusion"]
POOLING = [*SWEEP.shared, "seeds", "resamples", "confidence"]


rule aggregate:
    input:
        lambda wildcards: RUNS.files(),
    output:
        csv_twins(*MEASURED, "self_check"),
        **tables(*MEASURED, "self_check"),
    log:
        log_file("aggregate"),
    priority: 1
    resources:
        **needs(
            cost.aggregation_seconds(SWEEP, CONFIG.resamples),
            TABLE_BYTES + cost.aggregation_bytes(SWEEP, CONFIG.resamples),
        ),
    params:
        runs=RUNS,
        settings=settings(*POOLING) | {"simulator": RUNS.revision},
    run:
        call("scripts/aggregate.py", locals())


use rule aggregate as aggregate_paper with:
    input:
        lambda wildcards: PAPER_RUNS.files(),
    output:
        csv_twins("msd", "self_check", under="paper"),
        **tables("msd", "self_check", under="paper"),
    log:
        log_file("paper/aggregate"),
    localrule: True
    resources:
        **needs(cost.aggregation_seconds(PAPER_SWEEP, CONFIG.resamples)),
    params:
        runs=PAPER_RUNS,
        settings=settings(*POOLING, of=PAPER_SWEEP) | {"simulator": PAPER_RUNS.revision},
