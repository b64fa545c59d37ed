# Pool each cell's seeds into means with bootstrap errors. Then join the cells into tables, and hold
# the MSD against the exact one.

MEASURED = ["msd", "orientation", "non_gaussian", "scattering", "diffusion"]
POOLING = [*SWEEP.shared, "seeds", "resamples", "confidence"]
CELL_SECONDS, PAPER_CELL_SECONDS = (
    cost.cell_seconds(sweep, CONFIG.resamples) for sweep in (SWEEP, PAPER_SWEEP)
)


rule aggregate_cell:
    input:
        runs=lambda wildcards: RUNS.files(**wildcards),
    output:
        cell=result(f".cells/{CELL}.npy"),
    log:
        log_file(f"cells/{CELL}"),
    priority: 1
    group:
        group_if_short("cells", CELL_SECONDS)
    resources:
        **needs(CELL_SECONDS, cost.cell_bytes(SWEEP, CONFIG.resamples)),
    params:
        code=CODE,
        sweep=lambda wildcards: SWEEP.cell(**wildcards),
        simulator=RUNS.revision,
        names=MEASURED,
        resamples=CONFIG.resamples,
        confidence=CONFIG.confidence,
    run:
        call("scripts/aggregate_cell.py", locals())


use rule aggregate_cell as aggregate_paper_cell with:
    input:
        runs=lambda wildcards: PAPER_RUNS.files(**wildcards),
    output:
        cell=result(f".cells/paper/{CELL}.npy"),
    log:
        log_file(f"paper/cells/{CELL}"),
    group:
        group_if_short("cells", PAPER_CELL_SECONDS)
    resources:
        **needs(PAPER_CELL_SECONDS, cost.cell_bytes(PAPER_SWEEP, CONFIG.resamples)),
    params:
        sweep=lambda wildcards: PAPER_SWEEP.cell(**wildcards),
        simulator=PAPER_RUNS.revision,
        names=["msd"],


rule aggregate:
    input:
        cells=lambda wildcards: cell_files(SWEEP.grid, ".cells"),
    output:
        csv_twins(*MEASURED, "self_check"),
        **tables(*MEASURED, "self_check"),
    log:
        log_file("aggregate"),
    priority: 1
    resources:
        **needs(TABLE_BYTES * 1e-7, TABLE_BYTES),
    params:
        code=CODE,
        settings=settings(*POOLING) | {"simulator": RUNS.revision},
    run:
        call("scripts/aggregate.py", locals())


use rule aggregate as aggregate_paper with:
    input:
        cells=lambda wildcards: cell_files(PAPER_SWEEP.grid, ".cells/paper"),
    output:
        csv_twins("msd", "self_check", under="paper"),
        **tables("msd", "self_check", under="paper"),
    log:
        log_file("paper/aggregate"),
    localrule: True
    resources:
        **needs(0.1),
    params:
        settings=settings(*POOLING, of=PAPER_SWEEP) | {"simulator": PAPER_RUNS.revision},
