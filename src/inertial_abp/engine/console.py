"""What the terminal shows: the forecast, progress, warnings and errors, and the findings.

Snakemake's own account goes to its log file, and with --verbose or --dry-run to the terminal too.
"""

import logging
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

from ..output.printing import spell_out_in
from . import hooks
from .progress import Progress
from .runner import JobError
from .worker import WARNING

_LOG_LINES = 60  # of each failed job's log
# Snakemake's remarks that change what a user should expect.
_NOTICES = (hooks.INTERRUPTED, "Will exit after", "Trying to restart", "Report created")


class Console:
    """`forecast` gets the jobs to be run, and `closing` every job that the targets need."""

    def __init__(
        self,
        workflow: Any,
        seconds: Callable[[Any], float],
        forecast: Callable[[Sequence[Any]], Iterable[str]],
        closing: Callable[[Sequence[Any]], Iterable[str]],
    ) -> None:
        self._workflow, self._seconds = workflow, seconds
        self._forecast, self._closing = forecast, closing
        self._jobs: dict[int, Any] | None = None
        self._progress: Progress | None = None
        self._warned: set[str] = set()
        self._terse = self._interrupted = False
        hooks.on(LogEvent.RUN_INFO, lambda _: self._start())
        hooks.on(hooks.NOTHING_TO_DO, lambda _: self._skip())
        hooks.on(LogEvent.JOB_FINISHED, lambda record: self._finish(record.job_id))
        hooks.on(hooks.INTERRUPTED, lambda _: setattr(self, "_interrupted", True))
        for handler in logger.handlers:
            if handler.name == "DefaultStreamHandler":
                handler.addFilter(self._shows)
        hooks.on(LogEvent.JOB_ERROR, self._explain)
        hooks.on(LogEvent.GROUP_ERROR, self._explain)

    def close(self, succeeded: bool) -> None:
        if self._progress:
            self._progress.close()
        if succeeded and not self._workflow.dryrun:
            self._say("\n".join(["", *self._closing(list(self._workflow.dag.jobs))]))
        if self._terse and self._jobs:
            for log in self._workflow.logger_manager.get_logfile():
                self._say(f"Log:      {os.path.relpath(log)} (--verbose shows it)")

    def _start(self) -> None:
        if self._jobs is not None:  # a dry run lists its jobs twice
            return
        dag = self._workflow.dag
        self._jobs = {dag.jobid(job): job for job in dag.needrun_jobs() if not job.is_norun}
        self._say("\n".join(self._forecast(list(self._jobs.values()))))
        if self._terse and self._jobs and not self._workflow.output_settings.quiet:
            seconds = {number: self._seconds(job) for number, job in self._jobs.items()}
            self._progress = Progress(seconds, sys.stderr)

    def _skip(self) -> None:
        self._start()
        self.close(succeeded=True)

    def _finish(self, number: int) -> None:
        job = (self._jobs or {}).get(number)
        if self._progress:
            self._progress.finish(number)
        if job and not job.wildcards:  # the tables sum up what the simulations warn of
            for line in _lines(job.log):
                if line.startswith(WARNING) and line not in self._warned:
                    self._warned.add(line)
                    self._say(line, logging.WARNING)

    def _explain(self, record: Any) -> None:
        """Snakemake's own report would list every input, and a group's thirty jobs twice."""
        if not self._terse or self._interrupted or getattr(record, "indent", False):
            return
        jobs = getattr(record, "job_error_info", [vars(record)])
        logs = [*getattr(record, "aux_logs", []), *(log for job in jobs for log in job["log"])]
        heading = f"{record.msg.partition(',')[0]}. {getattr(record, 'rule_msg', None) or ''}"
        lines = [heading.rstrip()]
        for log in logs:
            content = _lines([log])
            if content and (len(jobs) == 1 or log in record.aux_logs or "Error" in content[-1]):
                lines += [f"{log}:", *(f"  {line}" for line in content[-_LOG_LINES:])]
        self._say("\n".join(lines), logging.ERROR)

    def _shows(self, record: logging.LogRecord) -> bool:
        """The filter on Snakemake's terminal output."""
        if hooks.is_about(record, LogEvent.WORKFLOW_STARTED):
            settings = self._workflow.output_settings
            self._terse = not (settings.verbose or settings.dryrun or settings.debug_dag)
        if not self._terse or hasattr(record, "always") or hooks.is_about(record, *_NOTICES):
            shown = True
        else:
            explained = hooks.is_about(record, LogEvent.JOB_ERROR, LogEvent.GROUP_ERROR)
            explained |= JobError.__name__ in str(record.msg)
            shown = record.levelno >= logging.WARNING and not (explained or self._interrupted)
        if shown and self._progress:
            self._progress.make_room()
        return shown

    def _say(self, text: str, level: int = logging.INFO) -> None:
        logger.log(level, text, extra={"always": True})


def print_in_any_encoding() -> None:
    spell_out_in(sys.stdout, *(getattr(handler, "stream", None) for handler in logger.handlers))


def _lines(logs: Iterable[str]) -> list[str]:
    paths = [Path(log) for log in logs if Path(log).is_file()]
    return [line for p in paths for line in p.read_text("utf-8", "replace").splitlines()]
