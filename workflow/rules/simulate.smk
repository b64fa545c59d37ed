# One job for each β, Ū and seed.

from inertial_abp.sweep.planning.resources import simulation_seconds, simulation_threads


rule simulate:
    output:
        run=RUNS.pattern,
    log:
        log_file(Path(RUNS.pattern).relative_to(RESULTS).with_suffix("")),
    priority: 1  # so that the theory fills the cores at the end
    group:
        group_if_short("short", simulation_seconds(SWEEP))
    threads: simulation_threads(SWEEP, HOST.cores)
    resources:
        **needs(simulation_seconds(SWEEP), cost.run_bytes(SWEEP)),
    params:
        code=Code(RUNS.revision),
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
        group_if_short("short", simulation_seconds(PAPER_SWEEP))
    threads: simulation_threads(PAPER_SWEEP, HOST.cores)
    resources:
        **needs(simulation_seconds(PAPER_SWEEP), cost.run_bytes(PAPER_SWEEP)),
    params:
        code=Code(PAPER_RUNS.revision),
        job=lambda wildcards: PAPER_RUNS.job(**wildcards),
        simulator=PAPER_RUNS.revision,
