"""Simulate one particle and seed, and write the run file."""

import time
from pathlib import Path

from inertial_abp.simulation.ensemble import Progress, run_job
from inertial_abp.simulation.job import Job
from inertial_abp.sweep.storage.runs import run_settings, write_run

_SECONDS_BETWEEN_REPORTS = 10


def main(run: Path, job: Job, simulator: str, threads: int) -> None:
    started, settings = time.monotonic(), run_settings(job, simulator)
    sample = run_job(job, threads, _progress_log())
    write_run(run, sample, settings)
    print(
        f"{job.trajectories} trajectories of {sample.steps.sum()} steps (dt = {sample.dt:g}) "
        f"in {time.monotonic() - started:.2f} s on {threads} threads"
    )


def _progress_log() -> Progress:
    started = reported = time.monotonic()

    def report(done: int, total: int) -> None:
        nonlocal reported
        if done and (now := time.monotonic()) > reported + _SECONDS_BETWEEN_REPORTS:
            reported, left = now, (now - started) * (total - done) / done
            print(f"{done / total:.1%} of {total:.3g} steps, about {left:.0f} s left")

    return report
