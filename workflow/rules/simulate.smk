# One job for each particle and seed. A run's path names all that made it, so it is made only if it
# is missing: `unless_stored` leaves a stored one without a job. `update()` keeps a run that turns
# up while its job waits, as when Slurm starts a group again.

from inertial_abp.sweep.planning.resources import simulation_seconds, simulation_threads


rule simulate:
    input:
        unless_stored("simulate"),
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
        script=SIMULATOR,
        job=LAYOUT.job,
        simulator=LAYOUT.revision,
    run:
        params.script.run(locals(), threads=threads)


use rule simulate as simulate_paper with:
    input:
        unless_stored("simulate_paper"),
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
        script=PAPER_SIMULATOR,
        job=PAPER_LAYOUT.job,
        simulator=PAPER_LAYOUT.revision,


# Snakemake insists on a rule for a target. This one does nothing, and has the run as its log, which
# unlike an output is never deleted. A storage must fetch it, or would get an empty log in its place.
rule stored_run:
    input:
        STORED.only_as_target("stored_run"),
        [before_update(result("{run}.parquet"))] if INVOCATION.has_storage else [],
    log:
        result("{run}.parquet"),
    wildcard_constraints:
        run="(paper/)?runs/.+",


RUNS = STORED.outputs("simulate", LAYOUT.run_file, LAYOUT.runs)
PAPER_RUNS = STORED.outputs("simulate_paper", PAPER_LAYOUT.run_file, PAPER_LAYOUT.runs)
