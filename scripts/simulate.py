"""Simulate one β, Ū and seed, and write the run file."""

import gc

gc.disable()  # searching the imported libraries for garbage would slow a short job by up to a fifth

import json
import time
from pathlib import Path

from inertial_abp.revision import revision
from inertial_abp.simulation.ensemble import Progress, run_job
from inertial_abp.storage.runs import run_settings, write_run
from inertial_abp.sweep.ensemble import job_of
from inertial_abp.sweep.script import run_script

_SECONDS_BETWEEN_REPORTS = 10


def progress_log() -> Progress:
    started = reported = time.monotonic()

    def report(done: int, total: int) -> None:
        nonlocal reported
        if done and (now := time.monotonic()) > reported + _SECONDS_BETWEEN_REPORTS:
            reported, left = now, (now - started) * (total - done) / done
            print(f"{done / total:.1%} of {total:.3g} steps, about {left:.0f} s left", flush=True)

    return report


def main(
    shared: str, simulator: str, beta: str, speed: str, seed: str, threads: str, out: str
) -> None:
    if simulator != revision(json.loads(shared)["scheme"]):
        raise ValueError("the simulator's code changed after the workflow started; start it again")
    job = job_of(json.loads(shared), float(beta), float(speed), int(seed))
    gc.freeze()
    gc.enable()
    started = time.monotonic()
    sample = run_job(job, int(threads), progress_log())
    write_run(Path(out), sample, run_settings(job, simulator))
    print(
        f"{job.trajectories} trajectories of {sample.steps.sum()} steps (dt = {sample.dt:g}) "
        f"in {time.monotonic() - started:.2f} s on {threads} threads"
    )


run_script(main)
