"""Jobs share warm processes, and do not share their fate."""

import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from inertial_abp.base.fingerprint import source_fingerprint
from inertial_abp.engine.pool import Pool
from inertial_abp.engine.worker import Code, Request
from support.workflow import command, configure, run_files, wait_for

SCRIPT = """
import os, time, warnings
def main(code):
    print(os.getpid())
    exec(code)
"""


@pytest.fixture
def run(tmp_path):
    """Returns a job's error, its process and the rest of its log."""
    (tmp_path / "script.py").write_text(SCRIPT)
    pool, script = Pool(), tmp_path / "script.py"
    pinned = Code((script,), source_fingerprint(script))

    def job(code, log="log"):
        error = pool.run(Request(pinned, {"code": code}, tmp_path / log))
        return error, *(tmp_path / log).read_text().splitlines()

    yield job
    pool.close()


def test_jobs_share_a_process_and_each_gets_its_warning(run):
    first, second = (run("warnings.warn('mind β')") for _ in range(2))
    assert first == second == (None, first[1], "Warning: mind β")


def test_a_site_that_prints_as_python_starts_does_no_harm(run, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    assert run("import sys; print(sys.modules['sitecustomize'].__name__)")[::2] == (
        None,
        "sitecustomize",
    )


def test_an_edit_stops_a_new_worker_and_does_not_reach_a_warm_one(run, tmp_path):
    run("")
    (tmp_path / "script.py").write_text("def main(code): pass")
    assert run("raise ValueError('the old code')")[0] == "Error: the old code"
    assert "script.py, or code that it uses, was edited" in run("")[0]


def test_only_a_bug_gets_a_traceback(run):
    error, _, logged = run("raise ValueError('too few')")
    assert error == logged == "Error: too few"
    assert "Traceback" in run("1 / 0")[0]


def test_a_crash_takes_no_other_job_with_it(run, tmp_path):
    with ThreadPoolExecutor(1) as thread:
        waiting = f"while not os.path.exists({str(tmp_path / 'go')!r}): time.sleep(0.01)"
        neighbour = thread.submit(run, waiting, "neighbour")
        assert "killed by SIGKILL" in run("os.kill(os.getpid(), 9)")[0]
        (tmp_path / "go").touch()
        assert neighbour.result()[0] is None
    assert run("")[0] is None


@pytest.mark.long
def test_a_large_job_gives_its_memory_back(run):
    assert run("os.kept = b'1' * 700_000_000")[1] != run("")[1]


@pytest.mark.long
def test_a_large_snakemake_keeps_its_workers(run):
    ballast = b"1" * 700_000_000
    assert run("")[1] == run("")[1]
    del ballast


@pytest.mark.long
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_cores_are_respected_and_no_worker_outlives_snakemake(tmp_path, ending):
    configure(tmp_path, trajectories=1e10)  # a job of hours
    arguments = command(tmp_path, "results/msd.csv", "--cores", "2")
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        try:
            wait_for(lambda: len(list(tmp_path.rglob("speed_*.log"))) >= 2, process)
            workers = psutil.Process(process.pid).children(recursive=True)
            os.kill(process.pid, ending)
            output = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert len(workers) == 2
    psutil.wait_procs(workers, timeout=5)
    assert all(not w.is_running() or w.status() == psutil.STATUS_ZOMBIE for w in workers)
    assert ("Error" in output, "Traceback" in output, run_files(tmp_path / "results")) == (0, 0, [])
