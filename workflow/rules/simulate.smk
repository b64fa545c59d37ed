# One job for each particle and seed. A run's path names all that made it, so it is made only if it
# is missing: `runs_of` asks no job for a stored one, and `update()` keeps it from any other.

from inertial_abp.engine.freshness import stored_or_due
from inertial_abp.sweep.planning.resources import simulation_seconds, simulation_threads
from inertial_abp.sweep.revision import scheme_module


rule simulate:
    output:
        run=update(LAYOUT.run_file),
    log:
        log_file(f"runs/{RUN}"),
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
        log_file(f"paper/runs/{RUN}"),
    wildcard_constraints:
        folder=PAPER_LAYOUT.any_folder,
    group:
        group_of("short", "simulate_paper", simulation_seconds(PAPER_LAYOUT))
    threads: simulation_threads(PAPER_SWEEP, INVOCATION.cores)
    resources:
        **needs(simulation_seconds(PAPER_LAYOUT), cost.run_bytes(PAPER_SWEEP)),
    params:
        script=script("simulate.py", scheme_module(PAPER_SWEEP.scheme), version=PAPER_LAYOUT.revision),
        job=PAPER_LAYOUT.job,
        simulator=PAPER_LAYOUT.revision,


def runs_of(layout, rule_name):
    """An input function: a cell's runs or, in a rule without wildcards, all."""
    (on_disk,) = outputs_of(rule_name) or [layout.run_file]  # with a module's prefix
    pattern = layout.run_file if INVOCATION.has_storage else str(on_disk)
    runs = () if INVOCATION.is_job else layout.runs({})
    stored = {layout.run_file.format(**run) for run in runs if exists(pattern.format(**run))}
    return stored_or_due(layout.run_files, stored, before_update)


RUNS, PAPER_RUNS = runs_of(LAYOUT, "simulate"), runs_of(PAPER_LAYOUT, "simulate_paper")
