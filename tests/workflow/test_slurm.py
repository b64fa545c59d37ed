"""Both cluster profiles, on a real Slurm of one node."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from support.workflow import CHECKOUT, checksums, command, configure, wait_for

pytestmark = pytest.mark.slurm
# Without accounting there is no sacct to ask, and the usual waits are minutes long.
WITHOUT_ACCOUNTING = {
    "slurm": "--slurm-status-command squeue --slurm-no-account "
    "--slurm-init-seconds-before-status-checks 1",
    "cluster-generic": "",
}


@pytest.fixture(scope="module")
def cluster():
    """The environment in which Slurm's commands reach the test cluster."""
    script = CHECKOUT / "tests/support/local-slurm.sh"
    folder = Path(tempfile.mkdtemp(prefix="slurm-"))
    folder.chmod(0o755)  # munge insists
    try:
        subprocess.run([script, "start", folder], check=True)
        path = f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
        conf = str(folder / "slurm.conf")
        no_home = {"HOME": f"{conf}/home", "XDG_CACHE_HOME": str(folder / "cache")}
        yield os.environ | {"SLURM_CONF": conf, "PATH": path} | no_home
    finally:
        subprocess.run([script, "stop", folder], check=True)
        shutil.rmtree(folder)


@pytest.mark.parametrize("profile", list(WITHOUT_ACCOUNTING))
def test_a_sweep_survives_a_cancelled_job_and_equals_a_local_run(
    cluster, finished, tmp_path, profile
):
    def queue(states):
        fields = ["squeue", "--noheader", f"--states={states}", "--format=%i %T %m %l %C %Z"]
        lines = subprocess.check_output(fields, env=cluster, text=True).splitlines()
        return sorted(
            (int(n), *rest) for n, *rest in map(str.split, lines) if rest[-1] == str(tmp_path)
        )

    def simulating():
        # The group of simulations is the only job that asks for more than three minutes.
        return [job for job in queue("RUNNING") if job[3] == "4:00"]

    options = f"tables --seconds-between-status-checks 1 {WITHOUT_ACCOUNTING[profile]}".split()
    options += ["--config", "times={from: 0.01, to: 30, points: 8}"]  # jobs must see this too
    arguments = command(
        configure(tmp_path, times=1), *options, "--profile", CHECKOUT / "profiles" / profile
    )
    with (tmp_path / "log").open("w") as log:
        process = subprocess.Popen(arguments, env=cluster, cwd=tmp_path, stdout=log, stderr=log)
    try:
        (cancelled,) = wait_for(simulating, process)
        subprocess.run(["scancel", str(cancelled[0])], env=cluster, check=True)
        assert process.wait(timeout=600) == 0
    finally:
        process.kill()  # a waiting Snakemake ignores SIGTERM
        process.wait()
        print((tmp_path / "log").read_text())

    results = checksums(tmp_path / "results")
    assert {"msd.parquet", "validity.parquet", "boundary.parquet"} <= results.keys()
    assert results.items() <= checksums(finished / "results").items()

    jobs = queue("all")
    # One group of four simulations, its retry, aggregate, theory, hierarchy and boundary.
    assert sorted(job[1] for job in jobs) == ["CANCELLED", *5 * ["COMPLETED"]], jobs
    (retry,) = [job for job in jobs if job[3] == "8:00"]
    assert int(retry[2].removesuffix("M")) == 2 * int(cancelled[2].removesuffix("M"))
    assert {job[4] for job in jobs} == {"1"}
