"""Both cluster profiles on a real Slurm of one node, with accounting and without."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pytest

from support.cluster import IMPATIENT, PROFILES, finish, send_to_far, started, toy
from support.stored_runs import Request, unpack
from support.workflow import CHECKOUT, checksums, command, configure, edit, snakemake, wait_for

pytestmark = pytest.mark.slurm
each_profile = pytest.mark.parametrize("profile", PROFILES)

COUNT_STARTS = """
import os
with open(os.path.join(os.path.dirname(__file__), "starts"), "a") as file:
    print(os.environ.get("SLURM_JOB_ID"), file=file)
"""


class Job(NamedTuple):
    id: str
    state: str
    memory: str
    limit: str
    cpus: str


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.conf = folder / "slurm.conf"
        self.environment = os.environ | {
            "SLURM_CONF": str(self.conf),
            "PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "HOME": f"{self.conf}/no-home",
            "XDG_CACHE_HOME": str(folder / "cache"),
        }

    def ask(self, *words):
        return subprocess.check_output(words, env=self.environment, text=True).strip()

    def queue(self, folder, states="all", *options):
        """The jobs that work in `folder`, oldest first."""
        fields = "--format=%i %T %m %l %C %Z"
        lines = self.ask("squeue", "--noheader", "--sort=i", f"--states={states}", fields, *options)
        return [Job(*line.split()[:5]) for line in lines.splitlines() if line.endswith(str(folder))]

    def wait_until_idle(self):
        """A cancelled job's Snakemake may still be cleaning up."""
        for _ in range(600):
            if not self.ask("squeue", "--noheader"):
                return
            time.sleep(0.2)
        pytest.fail("jobs are left in the queue")

    def preempt_all(self):
        urgent = ["--partition=urgent", "--exclusive", "--output=/dev/null", "--chdir=/"]
        self.ask("sbatch", *urgent, "--wrap=sleep 3")

    @contextlib.contextmanager
    def forgetful(self):
        usual = self.conf.read_text()
        try:
            self.conf.write_text(usual.replace("MinJobAge=3600", "MinJobAge=2"))
            self.ask("scontrol", "reconfigure")
            yield
        finally:
            self.conf.write_text(usual)
            self.ask("scontrol", "reconfigure")


def run_cluster(*kind):
    script = CHECKOUT / "tests/support/local-slurm.sh"
    folder = Path(tempfile.mkdtemp(prefix="slurm-"))
    folder.chmod(0o755)  # munge insists
    try:
        subprocess.run([script, "start", folder, *kind], check=True)
        yield Cluster(folder)
    finally:
        subprocess.run([script, "stop", folder], check=True)
        shutil.rmtree(folder)


@pytest.fixture(scope="module")
def accounted():
    yield from run_cluster("accounting")


@pytest.fixture(scope="module")
def unaccounted():
    yield from run_cluster()


@pytest.fixture(params=["accounted", "unaccounted"])
def cluster(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def local_tables(tmp_path_factory):
    folder = configure(tmp_path_factory.mktemp("local"))
    snakemake(folder, "tables")
    return checksums(folder / "results")


def test_the_daemons_listen_on_loopback_only(accounted):
    pids = [file.read_text().strip() for file in accounted.folder.rglob("*.pid")]
    sockets = accounted.ask("ss", "--listening", "--tcp", "--udp", "--numeric", "--processes")
    ours = [line for line in sockets.splitlines() if any(f"pid={pid}," in line for pid in pids)]
    # Two controllers, the node and slurmdbd. The database has only its socket file.
    assert [line.split()[4].split(":")[0] for line in ours] == 4 * ["127.0.0.1"]


@each_profile
def test_a_sweep_survives_a_cancelled_job_and_equals_a_local_run(
    cluster, local_tables, tmp_path, capfd, profile
):
    def simulating():
        # The group of simulations is the only job that asks for more than three minutes.
        return [job for job in cluster.queue(tmp_path, "RUNNING") if job.limit == "4:00"]

    options = ["--config", "times={from: 0.01, to: 30, points: 8}"]  # jobs must see this too
    options += ["--profile", CHECKOUT / "profiles" / profile, *IMPATIENT]
    arguments = command(configure(tmp_path, times=1), "tables", *options)
    (tmp_path / "sitecustomize.py").write_text(COUNT_STARTS)
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    with started(arguments, cluster.environment | {"PYTHONPATH": path}) as process:
        (cancelled,) = wait_for(simulating, process)
        cluster.ask("scancel", cancelled.id)
        assert process.wait(timeout=600) == 0
    assert re.search(f"job {cancelled.id} (ended as CANCELLED|failed)", capfd.readouterr().err)

    assert {"msd.parquet", "validity.parquet", "boundary.parquet"} <= local_tables.keys()
    assert checksums(tmp_path / "results") == local_tables

    jobs = cluster.queue(tmp_path)
    # The group of simulations, its retry, that of cells, aggregate, theory, hierarchy and boundary.
    assert sorted(job.state for job in jobs) == ["CANCELLED", *6 * ["COMPLETED"]], jobs
    (retry,) = [job for job in jobs if job.limit == "8:00"]
    assert int(retry.memory.removesuffix("M")) == 2 * int(cancelled.memory.removesuffix("M"))
    assert {job.cpus for job in jobs} == {"1"}
    # Snakemake and one worker for the whole group. The Slurm plugin puts a Snakemake around them.
    starts = (tmp_path / "starts").read_text().split().count(retry.id)
    assert starts == {"slurm": 3, "cluster-generic": 2}[profile]


@each_profile
def test_a_preempted_job_is_submitted_again_unless_it_is_requeued(accounted, tmp_path, profile):
    def states(folder):
        return [job.state for job in accounted.queue(folder)]

    dropped, requeued = tmp_path / "test", tmp_path / "requeue"
    with contextlib.ExitStack() as stack:
        runs = []
        for folder in (dropped, requeued):
            folder.mkdir()
            (folder / "job.hold").touch()
            options = ["--set-resources", f"job:slurm_partition={folder.name}"]
            environment = accounted.environment | {"SBATCH_PARTITION": folder.name}
            run = started(toy(folder, profile, ["job"], *options), environment)
            runs.append(stack.enter_context(run))
        wait_for(lambda: states(dropped) == states(requeued) == ["RUNNING"], runs[0])
        accounted.preempt_all()
        wait_for(lambda: len(states(dropped)) == 2 and states(requeued) == ["PENDING"], runs[0])
        for folder in (dropped, requeued):
            (folder / "job.hold").unlink()
        assert runs[0].wait(timeout=120) == 0
        # Slurm would hold it back for two minutes.
        accounted.ask("scontrol", "update", f"job={accounted.queue(requeued)[0].id}", "start=now")
        assert runs[1].wait(timeout=120) == 0
    assert (states(dropped), states(requeued)) == (["PREEMPTED", "COMPLETED"], ["COMPLETED"])


@each_profile
def test_a_job_on_another_cluster_is_waited_for_and_cancelled_there(accounted, tmp_path, profile):
    def far(states):
        return accounted.queue(tmp_path, states, "--clusters=far")

    arguments = toy(tmp_path, profile, ["job"], *send_to_far(profile))
    with started(arguments, accounted.environment) as process:
        wait_for(lambda: far("PENDING"), process)
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(timeout=6)  # time for several checks, and for a wrong retry
        refusal = finish([*arguments, "--nolock"], accounted.environment, succeeds=False)
        assert f"still in the queue: {far('PENDING')[0].id};far." in refusal
        process.send_signal(signal.SIGINT)
        process.wait(timeout=60)
    assert [job.state for job in far("all")] == ["CANCELLED"]


@each_profile
def test_ctrl_c_while_jobs_are_being_submitted_leaves_none(unaccounted, tmp_path, profile):
    stories = [f"job{index}" for index in range(100)]
    for story in stories:
        (tmp_path / f"{story}.hold").touch()
    with started(toy(tmp_path, profile, stories), unaccounted.environment, process_group=0) as run:
        wait_for(lambda: len(unaccounted.queue(tmp_path)) >= 5, run)
        os.killpg(run.pid, signal.SIGINT)
        run.wait(timeout=60)
    assert unaccounted.queue(tmp_path, "PENDING,RUNNING") == []
    assert len(unaccounted.queue(tmp_path)) < 100


def test_a_cancelled_job_that_the_queue_has_forgotten_is_retried(cluster, tmp_path):
    with cluster.forgetful(), contextlib.ExitStack() as stack:
        runs = {}
        for profile in PROFILES:  # side by side, since Slurm takes a while to forget
            (folder := tmp_path / profile).mkdir()
            (folder / "job.hold").touch()
            run = started(toy(folder, profile, ["job"]), cluster.environment)
            runs[folder] = stack.enter_context(run)
        for folder, process in runs.items():
            wait_for(partial(cluster.queue, folder, "RUNNING"), process)
        for folder, process in runs.items():
            process.send_signal(signal.SIGSTOP)  # so that it misses the job's end
            cluster.ask("scancel", cluster.queue(folder)[0].id)
        wait_for(lambda: not any(map(cluster.queue, runs)), process)
        for folder, process in runs.items():
            (folder / "job.hold").unlink()
            process.send_signal(signal.SIGCONT)
        assert [process.wait(timeout=120) for process in runs.values()] == [0, 0]
    assert all((folder / "job.out").exists() for folder in runs)


@pytest.mark.parametrize(
    ("asker", "profile"),
    [
        ("our rules", "slurm"),
        ("a rule on all", "slurm"),
        ("a module", "cluster-generic"),
        ("a target", "slurm"),
    ],
)
@pytest.mark.parametrize("fault", ["refused", "cancelled", "failed", "interrupted"])
def test_no_fault_reaches_a_stored_run(unaccounted, tmp_path, asker, profile, fault):
    request = Request(unpack("3a725f9", tmp_path / "sweep"), asker)
    environment = request.with_workers_that(
        "os._exit(1)" if fault == "failed" else "time.sleep(300)", unaccounted.environment
    )
    arguments = [*request.command, "--profile", CHECKOUT / "profiles" / profile, *IMPATIENT, "-F"]
    if fault == "refused":
        environment["SBATCH_RESERVATION"] = "expired"
    with started(arguments, environment, cwd=request.start, process_group=0) as run:
        if fault in ("cancelled", "interrupted"):
            wait_for(request.a_worker_has_started, run)
        if fault == "interrupted":
            os.killpg(run.pid, signal.SIGINT)
        while run.poll() is None and fault == "cancelled":  # the other cell's job, too
            unaccounted.ask("scancel", f"--user={os.getuid()}")
            time.sleep(0.5)
        assert run.wait(timeout=120)
    unaccounted.wait_until_idle()
    assert request.a_worker_has_started() == (fault != "refused")
    assert request.left_the_stored_runs_alone()


def test_ctrl_c_spares_the_runs_that_the_config_names_by_then(unaccounted, tmp_path):
    request = Request(unpack("ca8630e", folder := tmp_path / "sweep"), "our rules")
    edit(folder / "config.yaml", "\ntrajectories: 24", "\ntrajectories: 12")
    environment = request.with_workers_that("time.sleep(300)", unaccounted.environment)
    arguments = [*request.command, "--profile", CHECKOUT / "profiles/slurm", *IMPATIENT]
    unaccounted.ask("scontrol", "update", "PartitionName=test", "State=DOWN")
    with started(arguments, environment, cwd=folder, process_group=0) as run:
        try:
            wait_for(lambda: unaccounted.queue(folder, "PENDING"), run)
            edit(folder / "config.yaml", "\ntrajectories: 12", "\ntrajectories: 24")
        finally:
            unaccounted.ask("scontrol", "update", "PartitionName=test", "State=UP")
        wait_for(request.a_worker_has_started, run)
        os.killpg(run.pid, signal.SIGINT)
        assert run.wait(timeout=60)
    unaccounted.wait_until_idle()
    assert request.left_the_stored_runs_alone()
