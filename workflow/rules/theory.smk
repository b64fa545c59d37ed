# Evaluate the theories. Nothing here waits for a simulation.


rule theory:
    output:
        csv_twins("theory"),
        **tables("theory"),
    log:
        log_file("theory"),
    resources:
        **needs(TABLE_BYTES * 1e-7, TABLE_BYTES),
    params:
        code=CODE,
        settings=settings("theories"),
    run:
        call("scripts/theory.py", locals())


use rule theory as theory_paper with:
    output:
        csv_twins("theory", under="paper"),
        **tables("theory", under="paper"),
    log:
        log_file("paper/theory"),
    localrule: True
    resources:
        **needs(0.1),
    params:
        settings=settings(of=PAPER_SWEEP) | {"theories": ["first_order", "resummed"]},
        smooth=True,


rule hierarchy:
    output:
        csv_twins("theory_non_gaussian", "theory_scattering"),
        **tables("theory_non_gaussian", "theory_scattering"),
    log:
        log_file("hierarchy"),
    priority: 2  # or it would run alone at the end
    resources:
        **needs(cost.hierarchy_seconds(SWEEP, SWEEP.grid), TABLE_BYTES + 5e7),
    params:
        code=CODE,
        settings=settings("wavenumbers"),
    run:
        call("scripts/hierarchy.py", locals())


rule maps:
    output:
        **tables("error", "signed_error", "convergence", under="maps"),
        **tables("time_curves", "scattering", "diffusion", under="maps"),
    log:
        log_file("maps"),
    priority: 2  # it and its figures have a core while the first simulation compiles
    resources:
        **needs(cost.maps_seconds(SWEEP, len(CONFIG.theories)), 5e4 * len(SWEEP.times)),
    params:
        code=CODE,
        settings=settings("theories", "wavenumbers"),
    run:
        call("scripts/maps.py", locals())


rule boundary:
    output:
        csv_twins("boundary"),
        **tables("boundary"),
    log:
        log_file("boundary"),
    resources:
        **needs(cost.boundary_seconds(SWEEP, len(CONFIG.theories)), 3e4 * len(SWEEP.times)),
    params:
        code=CODE,
        settings=settings("theories", "tolerance"),
    run:
        call("scripts/boundary.py", locals())
