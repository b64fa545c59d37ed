"""A workflow of two rules on our engine, run in this process through Snakemake's API."""

from pathlib import Path

import pytest
from snakemake import api
from snakemake.settings import types

SNAKEFILE = """
from inertial_abp.engine.hooks import add_hooks
from inertial_abp.engine.freshness import TOKEN, Freshness
from inertial_abp.engine.invocation import Invocation
from inertial_abp.engine.rules import Rules
from inertial_abp.engine.script import find_script
from inertial_abp.engine.stored import NO_SUCH_FILE, Stored
from inertial_abp.engine.submission import Submission

INVOCATION = Invocation(workflow)
RULES = Rules()
FRESHNESS = Freshness(RULES, str(TOKEN), ancient(str(TOKEN)), checks_stamps=not INVOCATION.is_job)
STORED = Stored(RULES, INVOCATION, NO_SUCH_FILE, before_update)
SUBMISSION = Submission(INVOCATION)
SCRIPT = find_script(Path.cwd(), SUBMISSION, "script.py")

rule table:
    input:
        fresh=FRESHNESS.unless_fresh("table"),
        runs=["run.txt"],
    output: file="table.txt"
    log: "out/logs/table.log"
    params: script=SCRIPT, word="first"
    run:
        params.script.run(locals())

rule simulate:
    input: STORED.unless_stored("simulate")
    output: file="run.txt"
    log: "out/logs/run.log"
    params: script=SCRIPT, word="first"
    run:
        params.script.run(locals())

RULES.update(table=rules.table, simulate=rules.simulate)
add_hooks(workflow)
envvars: SUBMISSION.hand_over()
"""
_SCRIPT = """
import os
def main(file, **others):
    file.write_text(f"{os.getppid()} {os.urandom(8).hex()}")
"""


@pytest.fixture(autouse=True)
def toy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("Snakefile").write_text(SNAKEFILE)
    Path("scripts").mkdir()
    Path("scripts/script.py").write_text(_SCRIPT)


def run(executor="local", **planning):
    """Returns the outputs that were made."""
    made = []
    with api.SnakemakeApi(types.OutputSettings()) as session:
        workflow = session.workflow(
            types.ResourceSettings(cores=1), snakefile=Path("Snakefile").resolve()
        )
        workflow.dag(types.DAGSettings(**planning)).execute_workflow(executor, updated_files=made)
    return sorted(made)
