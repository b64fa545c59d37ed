# One job for each particle and seed. A run's path names all that made it, so it is made only if it
# is missing: `runs_of` asks no job for a stored one, and `update()` keeps it from any other.

from inertial_abp.sweep.planning.resources import simulation_seconds, simulation_threads
from inertial_abp.sweep.revision import scheme_module


rule simulate:
    output:
        run=update(LAYOUT.run_file),
    log:
        log_file(f"runs/{LAYOUT.run_name}"),
    wildcard_constraints:
        folder=LAYOUT.any_folder,
    priority: 1  # so that the theory fills the cores at the end
    group:
        group_of("short", "simulate", simulation_seconds(LAYOUT))
    threads: simulation_threads(SWEEP, INVOCATION.cores)
    resources:
        **needs(simulation_seconds(LAYOUT), cost.run_bytes(SWEEP)),
    params:
        script=script("simulate.py", scheme_module(SWEEP.scheme), version=LAYOUT.revision),
        job=LAYOUT.job,
        simulator=LAYOUT.revision,
    run:
        params.script.run(locals(), threads=threads)


use rule simulate as simulate_paper with:
    output:
        run=update(PAPER_LAYOUT.run_file),
    log:
        log_file(f"paper/runs/{PAPER_LAYOUT.run_name}"),
    wildcard_constraints:
        folder=PAPER_LAYOUT.any_folder,
    group:
        group_of("short", "simulate_paper", simulation_seconds(PAPER_LAYOUT))
    threads: simulation_threads(PAPER_SWEEP, INVOCATION.cores)
    resources:
        **needs(simulation_seconds(PAPER_LAYOUT), cost.run_bytes(PAPER_SWEEP)),
    params:
        script=script(
            "simulate.py", scheme_module(PAPER_SWEEP.scheme), version=PAPER_LAYOUT.revision
        ),
        job=PAPER_LAYOUT.job,
        simulator=PAPER_LAYOUT.revision,


RUNS, PAPER_RUNS = runs_of(LAYOUT, "simulate"), runs_of(PAPER_LAYOUT, "simulate_paper")
