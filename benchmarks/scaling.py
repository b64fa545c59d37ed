"""Time and peak memory at ten times the trajectories, the steps, the grid and the seeds."""

import multiprocessing
import sys
import tempfile
from pathlib import Path

from inertial_abp.sweep.stages import Stages

from inertial_abp.config.model import Config
from processes import SCRIPTS, measure, simulation_command

TABLES = ["msd", "orientation", "non_gaussian", "scattering", "diffusion"]


def simulation(folder, **changes):
    ensemble = Config(
        **{"trajectories": 100_000, "dt": 0.005, "beta": 0.5} | changes
    ).sweep_ensemble()
    return measure(simulation_command(ensemble, 0.5, folder / "run.parquet"))


def write_runs(ensemble, folder):
    from inertial_abp.sweep.ensemble import job_of

    from inertial_abp.fingerprint import simulator_fingerprint
    from inertial_abp.simulation.ensemble import run_job
    from inertial_abp.storage.runs import run_settings, write_run

    for beta, speed in ensemble.cells():
        for seed in ensemble.seeds:
            job = job_of(ensemble.shared, beta, speed, seed)
            settings = run_settings(job, simulator_fingerprint())
            write_run(folder / ensemble.path(beta, speed, seed), run_job(job), settings)


def aggregation(folder, **changes):
    config = Config(**{"trajectories": 1000, "scheme": "exact-rotation"} | changes)
    # In another process: a child's peak memory starts from its parent's.
    writer = multiprocessing.Process(target=write_runs, args=(config.sweep_ensemble(), folder))
    writer.start()
    writer.join()
    (folder / "settings.json").write_text(Stages(config, SCRIPTS).text("aggregate"))
    outputs = [f"{name}.parquet" for name in TABLES]
    return measure([sys.executable, SCRIPTS / "aggregate.py", "settings.json", *outputs], folder)


CASES = [
    (simulation, "base", {}),
    (simulation, "10 × trajectories", {"trajectories": 1_000_000}),
    (simulation, "10 × steps", {"dt": 0.0005}),
    (aggregation, "base", {}),
    (aggregation, "10 × trajectories", {"trajectories": 10_000}),
    (aggregation, "10 × grid", {"speed": {"from": 0.3, "to": 10, "points": 40}}),
    (aggregation, "10 × seeds", {"seeds": {"from": 1, "to": 40}}),
]

if __name__ == "__main__":
    print("\n| job | size | s | times base | peak MB |\n| --- | --- | --- | --- | --- |")
    for job, size, changes in CASES:
        with tempfile.TemporaryDirectory() as scratch:
            seconds, megabytes = job(Path(scratch), **changes)
        if size == "base":
            base = seconds
        print(
            f"| {job.__name__} | {size} | {seconds:.1f} | {seconds / base:.1f} | {megabytes:.0f} |"
        )
