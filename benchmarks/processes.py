"""Run the workflow's scripts as Snakemake does, and measure them."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from inertial_abp.sweep.packaged import WORKFLOW

from inertial_abp.fingerprint import simulator_fingerprint

SCRIPTS = WORKFLOW / "scripts"
SNAKEMAKE = [sys.executable, "-m", "snakemake", "--cores", "2"]
ONE_THREAD = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def measure(command, folder=None):
    """Seconds, and peak memory in MB."""
    started = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(command, cwd=folder, env=ONE_THREAD, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        sys.exit(f"This failed: {command}")
    return time.perf_counter() - started, usage.ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def simulation_command(ensemble, beta, output: Path):
    settings = [json.dumps(ensemble.shared), simulator_fingerprint()]
    return [sys.executable, SCRIPTS / "simulate.py", *settings, str(beta), "10", "1", "1", output]
