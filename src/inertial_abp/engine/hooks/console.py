"""What the terminal shows: the forecast, progress, warnings and errors, and the findings.

Snakemake's full log goes to its log file, and with --verbose or --dry-run to the terminal too.
This module only filters Snakemake's log. If it misreads a message, the terminal is less tidy.
"""

import logging
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import snakemake
from snakemake.logging import logger
from snakemake.settings.enums import Quietness
from snakemake_interface_logger_plugins.common import LogEvent

from ...output.printing import spell_out_in
from ..script import JobError, is_ours
from ..worker import WARNING
from .misfit import stepping_aside
from .progress import Progress

_LOG_LINES = 60  # of each failed job's log
_INTERRUPTED = "Terminating processes on user request"
# Snakemake's remarks that change what a user should expect.
_NOTICES = (
    *(_INTERRUPTED, "Will exit after", "Trying to restart"),
    *("Removing output files", "Report created"),
)
_ITS_FILES = str(Path(snakemake.__file__).parent)  # Its plugins' folders start with this too.


class Console:
    """The `narrator` supplies the text: see sweep/reporting/narrator.py."""

    def __init__(self, workflow: Any, narrator: Any, executor_kind: Any) -> None:
        output = workflow.output_settings
        self._workflow, self._narrator, self._is_dry = workflow, narrator, executor_kind.dryrun_exec
        self._terse = narrator and not (self._is_dry or output.verbose or output.debug_dag)
        self._has_bar = self._terse and not {Quietness.ALL, Quietness.PROGRESS} & {
            *(output.quiet or ())
        }
        self._pretends = self._is_dry or executor_kind.touch_exec
        self._jobs: dict[int, Any] | None = None
        self._progress: Progress | None = None
        self._fits, self._interrupted = True, False

    @contextmanager
    def shown(self) -> Iterator[None]:
        spell_out_in(*(getattr(handler, "stream", None) for handler in logger.handlers))
        for terminal in (each for each in logger.handlers if each.name == "DefaultStreamHandler"):
            terminal.filters.insert(
                0, self._filter
            )  # First, so that --quiet hides nothing from it.
        succeeded = False
        try:
            yield
            succeeded = True
        finally:
            with stepping_aside("the findings on the terminal"):
                self._close(succeeded)

    def _start(self) -> None:
        if self._jobs is not None:
            return
        self._jobs = {
            job.jobid: job for job in self._workflow.dag.needrun_jobs() if not job.is_norun
        }
        if not self._narrator:
            return
        planned = _ours(self._jobs.values())
        logger.info("\n".join(self._narrator.forecast(planned, _ours(self._workflow.dag.jobs))))
        if self._has_bar and self._jobs:
            seconds = dict.fromkeys(self._jobs, 1.0)  # This is a guess for the user's own jobs.
            seconds |= {job.jobid: self._narrator.seconds(job) for job in planned}
            self._progress = Progress(seconds, sys.stderr)

    def _close(self, succeeded: bool) -> None:
        if succeeded:
            self._start()  # With nothing to do, the forecast has not been printed yet.
        if self._progress:
            self._progress.close()
        if self._jobs and not self._pretends:
            # Warnings of single simulations are left out, since the tables' jobs sum them up.
            done = [job for job in _ours(self._workflow.dag.finished_jobs) if not job.wildcards]
            lines = _lines_of(sorted(log for job in done for log in job.log))
            for warning in dict.fromkeys(line for line in lines if line.startswith(WARNING)):
                logger.warning(warning)
        if self._narrator and succeeded and not self._pretends:
            logger.info("\n".join(["", *self._narrator.closing(_ours(self._workflow.dag.jobs))]))
        elif self._narrator and self._jobs and not self._pretends:
            # Some results may be new by now, and they stand beside the old ones.
            for line in self._narrator.left_over(made=set()):
                logger.info(line)
        if self._terse and self._jobs:
            for file in (each for each in logger.handlers if isinstance(each, logging.FileHandler)):
                logger.info(f"Log:      {os.path.relpath(file.baseFilename)} (--verbose shows it)")

    def _filter(self, record: Any) -> bool:
        if self._fits:
            with stepping_aside("the short log"):
                return self._follow(record)
            self._fits = False
        return True

    def _follow(self, record: Any) -> bool:
        """Whether the terminal shows this record."""
        event, text = getattr(record, "event", None), str(record.msg)
        self._interrupted |= text.startswith(_INTERRUPTED)
        if event == LogEvent.RUN_INFO:
            self._start()
        elif event == LogEvent.JOB_FINISHED and self._progress:
            self._progress.finish(record.job_id)

        if not self._terse or not record.pathname.startswith(_ITS_FILES):
            shown = True
        elif event in (LogEvent.JOB_ERROR, LogEvent.GROUP_ERROR):
            shown = not (self._interrupted or self._explained(record))
        elif record.levelno >= logging.WARNING:
            shown = not (self._interrupted or JobError.__name__ in text)
        else:  # also what --printshellcmds or a rule's `message:` asks for
            asked = event == LogEvent.SHELLCMD or getattr(record, "rule_msg", None)
            shown = bool(asked) or text.startswith(_NOTICES)
        if shown and self._progress:
            self._progress.make_room()
        return shown

    def _explained(self, record: Any) -> bool:
        """Print a short error report if the failed jobs are ours, and return whether they are.

        Snakemake's report would list every input, and each of a group's thirty jobs twice.
        """
        reports = getattr(record, "job_error_info", [vars(record)])
        jobs = [(self._jobs or {}).get(report["jobid"]) for report in reports]
        if len(_ours(filter(None, jobs))) < len(jobs):
            return False
        if getattr(record, "indent", False):
            return True
        heading = f"{record.msg.partition(',')[0]}. {getattr(record, 'rule_msg', None) or ''}"
        lines = [heading.rstrip()]
        own = [log for job in filter(None, jobs) for log in job.log]
        named = getattr(record, "aux_logs", None) or reports[0]["log"]
        for log in dict.fromkeys([*named, *own]):
            content = _lines_of([log])
            if content and (len(jobs) == 1 or log not in own or "Error" in content[-1]):
                lines += [f"{log}:", *(f"  {line}" for line in content[-_LOG_LINES:])]
        logger.error("\n".join(lines))
        return True


def _ours(jobs: Iterable[Any]) -> list[Any]:
    return list(filter(is_ours, jobs))


def _lines_of(logs: Iterable[str]) -> list[str]:
    paths = [Path(log) for log in logs if Path(log).is_file()]
    return [line for path in paths for line in path.read_text("utf-8", "replace").splitlines()]
