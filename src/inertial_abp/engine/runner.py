"""Run a rule's script in a warm worker, and have Snakemake redo just what is out of date."""

import atexit
from pathlib import Path
from typing import Any

from snakemake.logging import logger
from snakemake.settings.enums import RerunTrigger

from . import hooks
from .freshness import Stamps
from .pool import Pool
from .worker import Request


class JobError(Exception):
    """The job's log has the same message."""


class Runner:
    def __init__(self, workflow: Any, stamps: Stamps) -> None:
        self._workflow, self._stamps, self._pool = workflow, stamps, Pool()
        hooks.before_run(self._configure)
        hooks.on(hooks.INTERRUPTED, lambda _: self._pool.close())
        atexit.register(self._pool.close)

    def call(self, script: str, job: dict[str, Any], **more: object) -> None:
        """Call the script's `main` with the rule's named inputs, outputs and params as keywords.

        `job` is the `locals()` of a `run:` block.
        """
        files = {
            name: Path(file) if isinstance(file, str) else [*map(Path, file)]
            for name, file in (*job["input"].items(), *job["output"].items())
        }
        arguments = files | dict(job["params"].items()) | more
        request = Request(Path(self._workflow.basedir, script), arguments, Path(job["log"][0]))
        with self._stamps.renewed(job["rule"]):
            if error := self._pool.run(request):
                _record(error, request.log)
                raise JobError(error)

    def _configure(self) -> None:
        """Here rather than in a profile, which users may replace and cluster jobs do not read."""
        workflow, dag = self._workflow, self._workflow.dag_settings
        # --force-use-threads, or each `run:` block would start another Snakemake.
        workflow.execution_settings.use_threads = True
        # --rerun-triggers mtime, or a reworded rule would cost every stored run.
        dag.rerun_triggers = frozenset({RerunTrigger.MTIME})
        # --scheduler-subsample, or choosing each of 10,000 jobs would take longer than running it.
        if workflow.local_exec and not workflow.scheduling_settings.subsample:
            workflow.scheduling_settings.subsample = 256 + 2 * (
                workflow.resource_settings.cores or 1
            )
        if workflow.is_main_process and not workflow.touch:
            targets = [*(dag.targets or [workflow.default_target]), *dag.until, *dag.forcerun]
            outdated = self._stamps.outdated(targets)
            dag.forcerun = {*dag.forcerun, *outdated.intersection(dag.allowed_rules or outdated)}


def _record(error: str, log: Path) -> None:
    try:
        with log.open("a", encoding="utf-8", errors="surrogateescape") as file:
            print(error, file=file)
    except OSError:  # a full disk
        logger.error(error)
