"""The hooks add convenience, step aside where they do not fit, and decide nothing."""

import os
import sys
from pathlib import Path

import pytest
from snakemake.executors import local
from snakemake.scheduling.job_scheduler import JobScheduler
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry

from inertial_abp.engine.hooks import console, executors
from support.cluster import finish
from support.toy import SNAKEFILE, run, toy  # noqa: F401

pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")


@pytest.fixture(autouse=True)
def untouched_executor(monkeypatch):
    monkeypatch.setattr(ExecutorPluginRegistry().get_plugin("local"), "executor", local.Executor)


def started_no_snakemake():
    return Path("run.txt").read_text().split()[0] == str(os.getpid())


def test_our_jobs_start_no_snakemake(capsys):
    assert run() == ["run.txt", "table.txt"]
    assert started_no_snakemake()
    assert "Note:" not in capsys.readouterr().err


def test_plain_sets_no_hook(monkeypatch):
    def look(scheduler):
        seen.append((type(scheduler._executor), "execute" in vars(scheduler.workflow)))
        return True

    seen = []
    monkeypatch.setenv("INERTIAL_ABP_PLAIN", "1")
    monkeypatch.setattr(JobScheduler, "schedule", look)
    run()
    assert seen == [(local.Executor, False)]


@pytest.mark.parametrize(
    ("hook", "change"),
    [
        ("the warm workers", lambda patch: patch.setattr(executors.Local, "builds_on", ["gone"])),
        ("the short log", lambda patch: patch.setattr(console, "LogEvent", None)),
        ("the short log", lambda patch: patch.setitem(sys.modules, console.__name__, None)),
    ],
)
def test_a_hook_that_does_not_fit_steps_aside_with_one_line(monkeypatch, capsys, hook, change):
    change(monkeypatch)
    assert run(targets=["run.txt"]) == ["run.txt"]
    (note,) = [line for line in capsys.readouterr().err.splitlines() if "Note:" in line]
    assert f"does without {hook}" in note
    assert started_no_snakemake() == (hook != "the warm workers")


@pytest.mark.long
def test_another_run_block_gets_its_own_process_whatever_pythons_path(tmp_path):
    (python := tmp_path / "Ada's venv").symlink_to(sys.prefix)
    Path("Snakefile").write_text(
        f"{SNAKEFILE}\nimport os\nMAIN = os.environ.setdefault('MAIN', str(os.getpid()))\n"
        "rule mine:\n output: 'mine.txt'\n run:\n"
        "  Path(output[0]).write_text(str(MAIN != str(os.getpid())))\n"
    )
    finish([python / "bin/python", "-m", "snakemake", "-c1", "mine"], os.environ)
    assert Path("mine.txt").read_text() == "True"
