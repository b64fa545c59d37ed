"""A workflow of two rules on our engine, run in this process through Snakemake's API."""

from pathlib import Path

import pytest
from snakemake import api
from snakemake.settings import types

SNAKEFILE = """
import os
from inertial_abp.engine.comforts import add_comforts
from inertial_abp.engine.freshness import TOKEN, Freshness, stored_or_due
from inertial_abp.engine.invocation import Invocation
from inertial_abp.engine.script import find_script

FRESHNESS = Freshness(str(TOKEN), ancient(str(TOKEN)), judges=not Invocation(workflow).is_job)

rule table:
    input:
        fresh=FRESHNESS.unless_fresh("table"),
        runs=stored_or_due(lambda _: ["run.txt"], os.listdir(), before_update),
    output: file="table.txt"
    log: "out/logs/table.log"
    params: script=find_script(Path.cwd(), "script.py"), word="first"
    run:
        params.script.run(locals())

rule simulate:
    output: file=update("run.txt")
    log: "out/logs/run.log"
    params: script=find_script(Path.cwd(), "script.py"), word="first"
    run:
        params.script.run(locals())

FRESHNESS.rules = {"table": rules.table}
add_comforts(workflow)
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


def run(executor="local", targets=()):
    """Returns the outputs that were made."""
    made = []
    with api.SnakemakeApi(types.OutputSettings()) as session:
        workflow = session.workflow(
            types.ResourceSettings(cores=1), snakefile=Path("Snakefile").resolve()
        )
        workflow.dag(types.DAGSettings(targets=targets)).execute_workflow(
            executor, updated_files=made
        )
    return sorted(made)
