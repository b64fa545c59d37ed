"""Compiled code is reused, never stale, and never a reason to fail."""

import os
import shutil
import signal
import subprocess
import sys

import numba
import pytest

import inertial_abp as abp
from inertial_abp.base.fingerprint import PACKAGE

pytestmark = [pytest.mark.long, pytest.mark.xdist_group("cache")]
SCRIPT = """
from numba.core import event
from inertial_abp.base.particle import Particle
from inertial_abp.simulation.ensemble import run_job
from inertial_abp.simulation.job import Job
with event.install_recorder("numba:compile") as compilations:
    job = Job(Particle(0.5, 1.0), 1, 64, (1.0,), "euler-maruyama", "auto", 0.002, (), 0)
    sample = run_job(job)
print("compiled" if compilations.buffer else "loaded", sample.sums["r2"].sum())
"""
# A function that compiles in no time, in a process that cannot wait.
SMALL_SCRIPT = """
import time
from numba.core import event
from inertial_abp.base.jit import compiled
def double(x):
    return 2 * x
double.__module__ = "inertial_abp.simulation"
time.sleep = lambda seconds: sys.exit("it waits")
with event.install_recorder("numba:compile") as compilations:
    value = compiled(double, 1)(21)
print("compiled" if compilations.buffer else "loaded", value)
"""
NO_FLOCK = """
import errno, fcntl
def flock(*arguments):
    raise OSError(errno.%s, "no flock on this disk")
fcntl.flock = flock
"""
WHILE_COMPILING = """
import numba, os, signal
numba.njit = lambda *arguments, **options: os.kill(os.getpid(), signal.%s)
"""
LATE_SETTING = "import numba, os; os.environ['NUMBA_OPT'] = '0'"
SETTING_TAKEN_BACK = "import inertial_abp.base.jit, os; del os.environ['NUMBA_OPT']"
# Releases before 1.0.0 named the cache like this, whatever NUMBA_OPT was.
EARLIER_RELEASE = """
import llvmlite, numba
from inertial_abp.base import jit, numba_settings
jit._build_fingerprint = lambda function, signature: jit.settings_fingerprint([
    jit.source_fingerprint("simulation"), str(signature), str(jit.PACKAGE),
    [sys.version, numba.__version__, llvmlite.__version__],
    llvmlite.binding.get_host_cpu_name(), numba_settings.cpu_features(),
])
"""


def start(cache, preamble="", **variables):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)} | variables
    command = [sys.executable, "-c", preamble + SCRIPT]
    return subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)


def start_small(folder, preamble="", **variables):
    script = folder / "script.py"  # numba caches only what comes from a file
    script.write_text(f"import sys\nexec(sys.argv[1])\n{SMALL_SCRIPT}")
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)} | variables
    command = [sys.executable, script, preamble]
    return subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True)


def outcome(process):
    output = process.communicate(timeout=300)[0]
    assert process.returncode == 0
    return tuple(output.split())


@pytest.fixture(scope="module")
def cold_start(tmp_path_factory):
    cache = tmp_path_factory.mktemp("cache")
    patient = "from inertial_abp.base import jit; jit._PATIENCE_SECONDS = 300"  # on a busy machine
    return cache, [outcome(process) for process in [start(cache, patient) for _ in range(6)]]


@pytest.fixture
def answer(cold_start):
    return cold_start[1][0][1]


def test_jobs_on_a_cold_cache_compile_each_function_once(cold_start, answer):
    cache, outcomes = cold_start
    assert {value for _, value in outcomes} == {answer}
    assert 1 <= sum(how == "compiled" for how, _ in outcomes) <= 2  # the bias, and the kernel
    assert outcome(start(cache)) == ("loaded", answer)


def test_an_edit_to_a_callee_is_noticed(answer, tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "inertial_abp")
    assert outcome(start(tmp_path, PYTHONPATH=str(tmp_path)))[1] == answer
    callee = copy / "simulation" / "simd" / "streams.py"
    callee.write_text(callee.read_text().replace("(b << 9)", "(b << 8)"))
    how, value = outcome(start(tmp_path, PYTHONPATH=str(tmp_path)))
    assert (how, value != answer) == ("compiled", True)


def test_code_compiled_with_other_settings_is_never_used(tmp_path):
    def how(*preamble, **variables):
        return outcome(start_small(tmp_path, *preamble, **variables))[0]

    assert how(EARLIER_RELEASE, NUMBA_OPT="0") == "compiled"
    assert how(NUMBA_OPT="0") == "compiled"
    assert how(LATE_SETTING) == "compiled"
    how(SETTING_TAKEN_BACK, NUMBA_OPT="0")
    (tmp_path / ".numba_config.yaml").write_text("loop_vectorize: 0")
    assert how() == "compiled"
    (tmp_path / ".numba_config.yaml").unlink()
    assert how() == "compiled"  # none of those has left its code under the usual settings' key
    assert how(NUMBA_NUM_THREADS="1", NUMBA_CACHE_LOCATOR_CLASSES="InTreeCacheLocator") == "loaded"


def test_a_damaged_cache_is_replaced(tmp_path):
    outcome(start_small(tmp_path))
    (file,) = tmp_path.rglob("*.nbc")
    file.write_bytes(file.read_bytes()[:100])
    for how in "compiled", "compiled", "loaded":  # the first clears it, and the second refills it
        assert outcome(start_small(tmp_path)) == (how, "42")


def test_nowhere_to_write_is_no_obstacle(tmp_path):
    blocked = tmp_path / "file"  # not even root can make a folder under a file
    blocked.touch()
    no_temporary_folder = f"import tempfile; tempfile.tempdir = {str(blocked)!r}"
    nowhere = {"NUMBA_CACHE_DIR": str(blocked), "HOME": str(blocked), "XDG_CACHE_HOME": ""}
    assert outcome(start_small(tmp_path, no_temporary_folder, **nowhere)) == ("compiled", "42")
    assert not list(tmp_path.rglob("*.nbc"))


def test_a_disk_too_full_for_the_cache_is_no_obstacle(tmp_path):
    no_room = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    process = start_small(tmp_path, no_room, PYTHONDONTWRITEBYTECODE="1")
    assert outcome(process) == ("compiled", "42")
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.parametrize("flock_error", [None, "ENOSYS", "ENOLCK"])
def test_a_job_killed_while_compiling_holds_up_nobody(tmp_path, flock_error):
    disk = NO_FLOCK % flock_error if flock_error else ""
    with start_small(tmp_path, disk + WHILE_COMPILING % "SIGKILL") as killed:
        assert killed.wait() == -signal.SIGKILL
    (lock,) = tmp_path.rglob("*.lock")
    lock.write_text("1\nanother-node\n")  # so nobody can tell that its owner is gone
    assert outcome(start_small(tmp_path, disk)) == ("compiled", "42")
    assert outcome(start_small(tmp_path, disk)) == ("loaded", "42")


def test_a_job_suspended_while_compiling_is_waited_for_but_not_for_long(tmp_path):
    with start_small(tmp_path, WHILE_COMPILING % "SIGSTOP") as suspended:
        try:
            os.waitpid(suspended.pid, os.WUNTRACED)
            with start_small(tmp_path) as waiting:
                assert waiting.wait() == 1
            later = "import itertools, time; time.monotonic = itertools.count(step=40).__next__"
            assert outcome(start_small(tmp_path, later)) == ("compiled", "42")
        finally:
            suspended.kill()


def test_disabling_numba_is_refused_by_name(monkeypatch):
    monkeypatch.setattr(numba.config, "DISABLE_JIT", 1)
    with pytest.raises(ValueError, match=r"^NUMBA_DISABLE_JIT is set[^\n]*$"):
        abp.simulate(beta=1, speed=1, times=[1], trajectories=16)
