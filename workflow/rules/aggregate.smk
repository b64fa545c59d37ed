# Pool each cell's seeds into means with bootstrap errors. Then join the cells into tables, and
# compare the MSD with the exact one.

from inertial_abp.sweep.planning.resources import cell_group, cell_seconds

MEASURED = ["msd", "orientation", "non_gaussian", "scattering", "diffusion"]
CELL_SECONDS = cell_seconds(LAYOUT, CONFIG.resamples)
PAPER_CELL_SECONDS = cell_seconds(PAPER_LAYOUT, CONFIG.resamples)


rule aggregate_cell:
    input:
        fresh=unless_fresh("aggregate_cell"),
        runs=RUNS,
    output:
        cell=LAYOUT.cell_file,
    log:
        log_file(f"cells/{LAYOUT.cell_name}"),
    wildcard_constraints:
        folder=LAYOUT.any_folder,
    priority: 1
    group:
        group_of("aggregate_cell", cell_group(CELL_SECONDS))
    resources:
        **needs(CELL_SECONDS, cost.cell_bytes(SWEEP, CONFIG.resamples)),
    params:
        **BOOTSTRAP,
        script=script("aggregate_cell.py"),
        sweep=LAYOUT.cell,
        simulator=LAYOUT.revision,
        names=MEASURED,
    run:
        params.script.run(locals())


use rule aggregate_cell as aggregate_paper_cell with:
    input:
        fresh=unless_fresh("aggregate_paper_cell"),
        runs=PAPER_RUNS,
    output:
        cell=PAPER_LAYOUT.cell_file,
    log:
        log_file(f"paper/cells/{PAPER_LAYOUT.cell_name}"),
    wildcard_constraints:
        folder=PAPER_LAYOUT.any_folder,
    group:
        group_of("aggregate_paper_cell", cell_group(PAPER_CELL_SECONDS))
    resources:
        **needs(PAPER_CELL_SECONDS, cost.cell_bytes(PAPER_SWEEP, CONFIG.resamples)),
    params:
        sweep=PAPER_LAYOUT.cell,
        simulator=PAPER_LAYOUT.revision,
        names=["msd"],


rule aggregate:
    input:
        fresh=unless_fresh("aggregate"),
        cells=LAYOUT.cell_files,
    output:
        csv_twins(*MEASURED, "self_check"),
        **tables(*MEASURED, "self_check"),
    log:
        log_file("aggregate"),
    priority: 1
    resources:
        **needs(TABLE_BYTES * 1e-7, TABLE_BYTES),
    params:
        script=script("aggregate.py"),
        settings=measured(),
    run:
        params.script.run(locals())


use rule aggregate as aggregate_paper with:
    input:
        fresh=unless_fresh("aggregate_paper"),
        cells=PAPER_LAYOUT.cell_files,
    output:
        csv_twins("msd", "self_check", under="paper"),
        **tables("msd", "self_check", under="paper"),
    log:
        log_file("paper/aggregate"),
    localrule: True
    resources:
        **needs(0.1),
    params:
        settings=measured(of=PAPER_LAYOUT),
