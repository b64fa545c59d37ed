"""Run the workflow in a scratch folder, and measure it."""

import contextlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil

from inertial_abp.base.checkout import WORKFLOW

SNAKEMAKE = [sys.executable, "-m", "snakemake"]
OURS = [*SNAKEMAKE, "--snakefile", WORKFLOW / "Snakefile"]
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def start(command, folder, **variables):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return psutil.Popen(command, cwd=folder, env=os.environ | ONE_THREAD | variables, **quiet)


def seconds_of(command, folder=None, **variables):
    started = time.perf_counter()
    if start(command, folder, **variables).wait():
        sys.exit(f"This failed: {command}")
    return time.perf_counter() - started


def memory_over_time(command, folder):
    """Five times a second: the MB of the command itself, and of its largest child."""
    process, samples = start(command, folder), []
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            children = [child.memory_info().rss for child in process.children(recursive=True)]
            samples.append((process.memory_info().rss / 2**20, max(children, default=0) / 2**20))
        time.sleep(0.2)
    if process.returncode:
        sys.exit(f"This failed: {command}")
    return samples


def job_seconds(folder):
    """(rule, seconds) for each job, from Snakemake's records; a job has one for each output."""
    paths = Path(folder, ".snakemake/metadata").rglob("*")
    records = [json.loads(path.read_text()) for path in paths if path.is_file()]
    jobs = {record["job_hash"]: record for record in records}.values()
    return [(job["rule"], job["endtime"] - job["starttime"]) for job in jobs]
