"""`make` gives a local sweep all cores, and leaves a cluster's jobs as its profile says."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest
from snakemake.cli import parse_args
from snakemake.utils import available_cpu_count
from typer.testing import CliRunner

from inertial_abp.cli import app
from support.workflow import CHECKOUT

ALL = available_cpu_count()


def cores_that_snakemake_gets(monkeypatch, *make_arguments):
    """Follows make's command through `iabp run`, without starting Snakemake."""
    make = ["make", "--dry-run", "--old-file=setup", "--no-print-directory", *make_arguments]
    printed = subprocess.check_output(make, cwd=CHECKOUT, env={"PATH": os.environ["PATH"]})
    variable, _iabp, *arguments = shlex.split(printed.decode().removeprefix("set -u;"))
    monkeypatch.setenv(*variable.split("="))
    started = []
    monkeypatch.setattr(os, "execv", lambda _, command: started.extend(command))
    assert CliRunner().invoke(app, arguments).exit_code == 0
    return parse_args(started[started.index("snakemake") + 1 :])[1].cores


@pytest.mark.parametrize(
    ("make_arguments", "cores"),
    [
        ([], ALL),
        (["CORES=77"], 77),
        (["ARGS=--cores 77"], 77),
        (["ARGS=--profile profiles/cluster-generic"], 1),
        (["ARGS=--profile=slurm --dry-run"], 1),
        (["ARGS=--profile slurm", "CORES=77"], 77),
        (["ARGS=--executor slurm --jobs 5"], None),
        (["ARGS=--profile local"], ALL),
    ],
)
def test_all_cores_are_only_the_local_default(monkeypatch, tmp_path, make_arguments, cores):
    monkeypatch.chdir(tmp_path)
    Path("local").mkdir()
    Path("local/config.yaml").write_text("keep-going: true\n")
    assert cores_that_snakemake_gets(monkeypatch, *make_arguments) == cores


def test_a_profile_from_the_environment_keeps_its_cores(monkeypatch):
    monkeypatch.setenv("SNAKEMAKE_PROFILE", str(CHECKOUT / "profiles/slurm"))
    assert cores_that_snakemake_gets(monkeypatch) == 1
