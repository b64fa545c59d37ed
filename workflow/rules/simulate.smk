# One job for each cell and seed. A run's path names every setting that made it, so a run is only
# simulated if its file is missing. `unless_stored` sees to it that a stored run has no job at all.

from inertial_abp.sweep.planning.resources import (
    simulation_group,
    simulation_seconds,
    simulation_threads,
)
from inertial_abp.sweep.storage.spelling import spelling_check


rule simulate:
    input:
        unless_stored("simulate"),
        spelling_check(LAYOUT, WARN),
    output:
        run=LAYOUT.run_file,
    log:
        log_file(f"runs/{LAYOUT.run_name}"),
    wildcard_constraints:
        folder=LAYOUT.any_folder,
    priority: 1  # Simulations go first, and the theory fills the idle cores at the end.
    group:
        group_of("simulate", simulation_group(LAYOUT))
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
        spelling_check(PAPER_LAYOUT, WARN),
    output:
        run=PAPER_LAYOUT.run_file,
    log:
        log_file(f"paper/runs/{PAPER_LAYOUT.run_name}"),
    wildcard_constraints:
        folder=PAPER_LAYOUT.any_folder,
    group:
        group_of("simulate_paper", simulation_group(PAPER_LAYOUT))
    threads: simulation_threads(PAPER_SWEEP, INVOCATION.cores)
    resources:
        **needs(simulation_seconds(PAPER_LAYOUT), cost.run_bytes(PAPER_SWEEP)),
    params:
        script=PAPER_SIMULATOR,
        job=PAPER_LAYOUT.job,
        simulator=PAPER_LAYOUT.revision,


# A target on the command line needs a rule, even if it is a stored run. This rule does nothing. It
# names the run as its log, because Snakemake may delete an output but leaves this rule's log alone.
# With a storage provider the run must be fetched, or an empty log would be uploaded in its place.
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
