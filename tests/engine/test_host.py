"""What host.py assumes of Snakemake. Each use of an internal has a test that fails without it.

| Use | Test |
| --- | --- |
| `execute`, and the scheduler's settings | here |
| The groups' settings, `overwrite_resources` | workflow/test_cluster.py |
| `_build_dag`, `update_needrun`, `forcefiles`, `reason`, the four triggers | here |
| The local executor's `run_single_job`, and its command line | here |
| Its `cancel` | test_workers.py, no worker outlives Snakemake |
| `run_func_src`, `touch`, a file's `exists`, `config_settings` | workflow/test_reruns.py |
| `modifier`, `current_basedir` | workflow/test_module.py |
| A file's `retrieve_from_storage` | workflow/test_storage_provider.py |
| `create_report`, `report_text`, `output_settings`, the log | workflow/test_terminal.py |
| `finished_jobs`, `cores` | workflow/test_results.py, a coarse step; test_workers.py |
| All of executors.py | workflow/test_cluster.py and test_slurm.py |
"""

import logging
import os
import sys
from pathlib import Path

import pytest
import snakemake
from snakemake import api, dag, persistence
from snakemake.cli import get_argument_parser
from snakemake.scheduling.job_scheduler import JobScheduler
from snakemake.settings import types
from snakemake_executor_plugin_cluster_generic import ExecutorSettings

from support.cluster import finish
from support.workflow import edit

pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")

TOY = """
from functools import partial
from inertial_abp.engine.freshness import Code
from inertial_abp.engine.host import attach

call = partial(attach(workflow).call, Path.cwd())

rule table:
    input: runs=["run.txt"]
    output: file="table.txt"
    log: "table.log"
    params: code=Code("analysis", "stamps")
    run:
        call("script.py", locals())

rule simulate:
    output: file="run.txt"
    log: "run.log"
    group: "short"
    params: code=Code("simulator"), word="first"
    run:
        call("script.py", locals())
"""
SCRIPT = """
import os
def main(file, **others):
    file.write_text(f"{os.getppid()} {os.urandom(8).hex()}")
"""


@pytest.fixture(autouse=True)
def toy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("Snakefile").write_text(TOY)
    Path("script.py").write_text(SCRIPT)
    return Path("Snakefile")


def run(executor="local", jobs_a_second=100, **more):
    """Through the Python API, with nothing logged below a warning. Returns the outputs made."""
    made, limit = [], types.MaxJobsPerTimespan(jobs_a_second)
    with api.SnakemakeApi(types.OutputSettings(log_level_override=logging.WARNING)) as session:
        resources = types.ResourceSettings(cores=1, nodes=None if executor == "local" else 1)
        session.workflow(resources, snakefile=Path("Snakefile").resolve()).dag().execute_workflow(
            executor,
            updated_files=made,
            scheduling_settings=types.SchedulingSettings(max_jobs_per_timespan=limit),
            **more,
        )
    return sorted(made)


def test_our_jobs_start_no_snakemake_and_a_changed_file_is_made_again_without_any_log():
    assert run() == ["run.txt", "table.txt"]
    assert Path("table.txt").read_text().split()[0] == str(os.getpid())
    assert run() == []
    Path("table.txt").write_text("another sweep's")
    assert run() == ["table.txt"]
    Path("run.txt").unlink()
    assert run("dryrun") == ["run.txt", "table.txt"]


@pytest.mark.parametrize("trigger", ["params", "code", "input", "software_stack"])
def test_no_trigger_costs_a_stored_run(monkeypatch, trigger):
    run()
    monkeypatch.setattr(persistence.PersistenceBase, f"{trigger}_changed", lambda *_: [True])
    assert run("dryrun") == ["table.txt"]


def test_any_other_threat_to_a_stored_run_stops_the_workflow(toy, capsys):
    run()
    stored = Path("run.txt").read_text()
    edit(toy, '    group: "short"', '    input: "script.py"')
    os.utime("run.txt", (1e9, 1e9))
    with pytest.raises(SystemExit):
        run()
    assert "would delete the stored run run.txt" in capsys.readouterr().err
    assert Path("run.txt").read_text() == stored


async def plan_nothing(_):
    pass


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda patch: patch.setattr(snakemake, "__version__", "9.270.0"), "it is another version"),
        (lambda patch: patch.delattr(dag.DAG, "update_needrun"), "its DAG has no update_needrun"),
        (lambda patch: patch.delattr(persistence.PersistenceBase, "code_changed"), "no code_chan"),
        (lambda patch: patch.setattr(dag.DAG, "init", plan_nothing), "without update_needrun"),
    ],
)
def test_a_lost_hook_stops_the_workflow(monkeypatch, capsys, change, reason):
    change(monkeypatch)
    with pytest.raises(SystemExit):
        run()
    assert reason in capsys.readouterr().err
    assert not Path("run.txt").exists()


@pytest.mark.parametrize(
    ("executor", "jobs_a_second", "subsample", "limited"),
    [("local", 100, 66, False), ("local", 5, 66, True), ("cluster-generic", 100, None, True)],
)
def test_only_a_local_run_is_scheduled_differently(
    monkeypatch, executor, jobs_a_second, subsample, limited
):
    def look(scheduler):
        seen.append((scheduler.subsample, bool(scheduler.job_rate_limiter)))
        scheduler._executor.shutdown()
        return True

    seen = []
    monkeypatch.setattr(JobScheduler, "schedule", look)
    settings = None if executor == "local" else ExecutorSettings(submit_cmd="false")
    run(executor, jobs_a_second, executor_settings=settings)
    assert seen == [(subsample, limited)]


def test_snakemakes_default_limit_is_the_one_that_is_lifted():
    assert get_argument_parser().get_default("max_jobs_per_timespan") == "100/1s"


@pytest.mark.long
def test_another_run_block_gets_its_own_process_whatever_pythons_path(toy, tmp_path):
    (python := tmp_path / "Ada's venv").symlink_to(sys.prefix)
    toy.write_text(
        f"{TOY}\nimport os\nMAIN = os.environ.setdefault('MAIN', str(os.getpid()))\n"
        "rule mine:\n output: 'mine.txt'\n run:\n"
        "  Path(output[0]).write_text(str(MAIN != str(os.getpid())))\n"
    )
    finish([python / "bin/python", "-m", "snakemake", "-c1", "mine"], os.environ)
    assert Path("mine.txt").read_text() == "True"
