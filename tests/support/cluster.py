"""A toy workflow under the cluster profiles. Its jobs cost no more than Snakemake's start."""

import contextlib
import subprocess
import sys

from support.workflow import CHECKOUT

PROFILES = ["slurm", "cluster-generic"]
# The usual waits are minutes long.
IMPATIENT = [
    *("--seconds-between-status-checks=1", "--slurm-init-seconds-before-status-checks=1"),
    *("--max-status-checks-per-second=100", "--latency-wait=1"),
]
_SNAKEFILE = """
import os, time
from inertial_abp.engine.hooks import add_hooks
from inertial_abp.engine.script import Script
from inertial_abp.engine.worker import Code

add_hooks(workflow)

rule job:
    output: "{story}.out"
    group: lambda wildcards: "short" if wildcards.story.startswith("short") else None
    resources: runtime=5, mem_mb=100
    params: script=Script(Code((Path("toy.py"),), ""), "")
    run:
        while os.path.exists(f"{wildcards.story}.hold"):
            time.sleep(0.1)
        with open(output[0], "w") as file:
            print(os.getpid(), workflow.cores, file=file)
"""


def toy(folder, profile, stories, *options, python=sys.executable):
    """The command that makes <story>.out in `folder`. A job waits while <story>.hold exists."""
    snakefile = folder / "Snakefile"
    snakefile.write_text(_SNAKEFILE)
    if profile in PROFILES:
        profile = CHECKOUT / "profiles" / profile
    where = ["--snakefile", snakefile, "--directory", folder, "--profile", profile]
    outputs = [f"{story}.out" for story in stories]
    return [python, "-m", "snakemake", *outputs, *where, "--scheduler=greedy", *IMPATIENT, *options]


def send_to_far(profile, resource="cluster"):
    """The options that submit to the cluster `far`."""
    if profile == "slurm":
        return ["--set-resources", f"job:{resource}=far"]
    return ["--cluster-generic-submit-cmd", "sbatch --parsable --clusters=far --time=5"]


def finish(command, environment, succeeds=True, timeout=200, **options):
    """Returns all that was printed."""
    done = subprocess.run(
        command,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=timeout,
        **options,
    )
    assert (done.returncode == 0) == succeeds, done.stdout
    return done.stdout


@contextlib.contextmanager
def started(command, environment, **options):
    """Its output is pytest's to show."""
    with subprocess.Popen(command, env=environment, **options) as process:
        try:
            yield process
        finally:
            process.kill()  # a waiting Snakemake ignores SIGTERM
