# Evaluate the theories. Nothing here waits for a simulation.

MAPS = ["error", "signed_error", "convergence", "time_curves", "scattering", "diffusion"]
ANY_PAIR = "mass_{mass}_chirality_{chirality}"
# paper_msd always shows the paper's two formulas, and every theory table has `exact`.
PAPER_THEORIES = ["first_order", "resummed"]
PAPER_THEORIES += [name for name in CONFIG.paper.theories if name not in (*PAPER_THEORIES, "exact")]


rule theory:
    input:
        fresh=unless_fresh("theory"),
    output:
        csv_twins("theory"),
        **tables("theory"),
    log:
        log_file("theory"),
    resources:
        **needs(TABLE_BYTES * 1e-7, TABLE_BYTES),
    params:
        script=script("theory.py"),
        settings=settings("theories"),
    run:
        params.script.run(locals())


use rule theory as theory_paper with:
    input:
        fresh=unless_fresh("theory_paper"),
    output:
        csv_twins("theory", under="paper"),
        **tables("theory", under="paper"),
    log:
        log_file("paper/theory"),
    localrule: True
    resources:
        **needs(0.1),
    params:
        settings=settings(of=PAPER_LAYOUT) | {"theories": PAPER_THEORIES},
        smooth=True,


rule hierarchy:
    input:
        fresh=unless_fresh("hierarchy"),
    output:
        csv_twins("theory_non_gaussian", "theory_scattering"),
        **tables("theory_non_gaussian", "theory_scattering"),
    log:
        log_file("hierarchy"),
    priority: 2  # started late, this long job would run alone at the end
    resources:
        **needs(cost.hierarchy_seconds(SWEEP), TABLE_BYTES + 5e7),
    params:
        script=script("hierarchy.py"),
        settings=settings("wavenumbers"),
    run:
        params.script.run(locals())


rule maps:
    input:
        fresh=unless_fresh("maps"),
    output:
        **tables(*MAPS, *(f"{axis}_error" for axis in SWEEP.grid.swept), under="maps"),
    log:
        log_file("maps"),
    priority: 2  # gives the other cores work while the first simulation compiles
    resources:
        **needs(cost.maps_seconds(SWEEP, len(CONFIG.theories)), cost.SCAN_BYTES),
    params:
        script=script("maps.py"),
        settings=settings("theories", "wavenumbers"),
        pair=SWEEP.grid.default_pair,
    run:
        params.script.run(locals())


use rule maps as maps_of_pair with:
    input:
        fresh=unless_fresh("maps_of_pair"),
    output:
        **tables(*MAPS, under=f"maps/{ANY_PAIR}"),
    log:
        log_file(f"{ANY_PAIR}/maps"),
    params:
        pair=SWEEP.grid.pair,


rule boundary:
    input:
        fresh=unless_fresh("boundary"),
    output:
        csv_twins("boundary"),
        **tables("boundary"),
    log:
        log_file("boundary"),
    resources:
        **needs(cost.boundary_seconds(SWEEP, len(CONFIG.theories)), cost.SCAN_BYTES),
    params:
        script=script("boundary.py"),
        settings=settings("theories", "tolerance"),
    run:
        params.script.run(locals())
