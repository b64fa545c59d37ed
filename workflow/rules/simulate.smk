# One job for each β, Ū and seed.

from inertial_abp.sweep.planning.resources import (
    simulation_group,
    simulation_seconds,
    simulation_threads,
)


rule simulate:
    output:
        run=RUNS.pattern,
    log:
        log_file(Path(RUNS.pattern).relative_to(RESULTS).with_suffix("")),
    priority: 1  # so that the theory fills the cores that aggregation leaves idle
    group:
        simulation_group(SWEEP)
    threads: simulation_threads(SWEEP, workflow.resource_settings.cores)
    resources:
        **needs(simulation_seconds(SWEEP), cost.run_bytes(SWEEP)),
    params:
        job=lambda wildcards: RUNS.job(**wildcards),
        simulator=RUNS.revision,
    run:
        call("scripts/simulate.py", locals(), threads=threads)


use rule simulate as simulate_paper with:
    output:
        run=PAPER_RUNS.pattern,
    log:
        log_file(Path(PAPER_RUNS.pattern).relative_to(RESULTS).with_suffix("")),
    group:
        simulation_group(PAPER_SWEEP)
    threads: simulation_threads(PAPER_SWEEP, workflow.resource_settings.cores)
    resources:
        **needs(simulation_seconds(PAPER_SWEEP), cost.run_bytes(PAPER_SWEEP)),
    params:
        job=lambda wildcards: PAPER_RUNS.job(**wildcards),
        simulator=PAPER_RUNS.revision,
