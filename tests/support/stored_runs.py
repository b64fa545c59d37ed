"""Stored runs, and the ways to ask for them. One run is missing, so there is always a job."""

import os
import shutil
import sys
from pathlib import Path

import yaml

from support.reference import DATA
from support.workflow import CHECKOUT, module

CONFIG = yaml.safe_load((DATA / "release_3a725f9/config.yaml").read_text())
CELLS = "results/runs/euler-maruyama_40ce46259c36"
*STORED, MISSING = RUNS = [
    f"{CELLS}/beta_{beta}/speed_10.0_seed_{seed}.parquet" for beta in (0.0, 0.5) for seed in (1, 2)
]

_OURS = f"include: {str(CHECKOUT / 'Snakefile')!r}\n"
_ALL_AT_ONCE = """
rule mine:
    input: expand(rules.simulate.output, beta=[0.0, 0.5], speed=10.0, seed=[1, 2])
    output: "mine.txt"
    shell: "ls {input} > {output}"
"""
_ONE_BY_ONE = """
rule mine:
    input: rules.simulate.output.run
    output: "mine/{beta}_{speed}_{seed}.txt"
    run:  # which starts a Snakemake, even locally
        shell("ls {input} > {output}")
"""
_MODULE = module("abp", CONFIG) + _ALL_AT_ONCE.replace("rules.", "rules.abp_") + "workdir: '..'\n"
# A Snakefile and its targets.
ASKERS = {
    "our rules": (_OURS, ["results/msd.csv"]),
    "a rule on all": (_OURS + _ALL_AT_ONCE, ["mine.txt"]),
    "a rule on each": (_OURS + _ONE_BY_ONE, ["mine/0.0_10.0_1.txt", "mine/0.5_10.0_2.txt"]),
    "a module": (_MODULE, ["mine.txt", "results/msd.csv"]),
    "a target": (_OURS, RUNS),
}
_IN_A_WORKER = """
import os, sys, time
if "engine.worker" in sys.orig_argv[-1]:
    open(os.path.join(os.path.dirname(__file__), "worker"), "w").close()
    {}
"""


def unpack(release, folder):
    """A copy of a release's results, with Snakemake's records where it looks for them."""
    shutil.copytree(DATA / f"release_{release}", folder)
    (folder / ".snakemake").mkdir()
    (folder / "snakemake_metadata").rename(folder / ".snakemake/metadata")
    return folder


class Request:
    """`command` asks for the runs in `folder`. It must be started in `start`."""

    def __init__(self, folder, asker):
        snakefile, targets = ASKERS[asker]
        self.folder = folder
        self.start = folder / "start" if "workdir:" in snakefile else folder
        self.start.mkdir(exist_ok=True)
        (self.start / "Snakefile").write_text(snakefile)
        (folder / MISSING).unlink()
        self._before = self._stored()
        program = Path(sys.executable).with_name("snakemake")
        profile = ["--workflow-profile", CHECKOUT / "profiles/default"]
        self.command = [program, *targets, *profile, "--keep-going", "--retries=0"]

    def with_workers_that(self, code, environment=os.environ):
        """The environment in which every worker leaves a file `site/worker` and runs this code."""
        (site := self.folder / "site").mkdir()
        (site / "sitecustomize.py").write_text(_IN_A_WORKER.format(code))
        path = filter(None, [str(site), environment.get("PYTHONPATH")])
        return environment | {"PYTHONPATH": os.pathsep.join(path)}

    def a_worker_has_started(self):
        return (self.folder / "site/worker").exists()

    def left_the_stored_runs_alone(self):
        """Even a job that keeps its file changes its date."""
        return self._stored() == self._before

    def _stored(self):
        files = filter(Path.exists, (self.folder / run for run in STORED))
        return {file: (file.stat().st_mtime_ns, file.read_bytes()) for file in files}
