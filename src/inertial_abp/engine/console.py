"""What the terminal shows: the forecast, progress, warnings and errors, and the findings.

Snakemake's own account goes to its log file, and with --verbose or --dry-run to the terminal too.
This follows its log, and decides nothing: a message that is missed costs only a tidy terminal.
"""

import logging
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import snakemake
from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

from ..output.printing import spell_out_in
from .host import Host, JobError, code_of
from .progress import Progress
from .worker import lines_of

_LOG_LINES = 60  # of each failed job's log
_INTERRUPTED = "Terminating processes on user request"
# Snakemake's remarks that change what a user should expect.
_NOTICES = (_INTERRUPTED, "Will exit after", "Trying to restart", "Report created")
_ITS_FILES = str(Path(snakemake.__file__).parent)  # and its plugins', whose names start alike

Lines = Callable[[Sequence[Any]], Iterable[str]]


class Console:
    """`forecast` gets our jobs that are to run, and `closing` all ours that the targets need."""

    def __init__(
        self, host: Host, seconds: Callable[[Any], float], forecast: Lines, closing: Lines
    ) -> None:
        self._host, self._seconds, self._forecast, self._closing = host, seconds, forecast, closing
        self._jobs: dict[int, Any] | None = None
        self._progress: Progress | None = None
        self._terse = self._interrupted = False

    @contextmanager
    def __call__(self, terse: bool) -> Iterator[None]:
        self._terse, self._jobs, self._progress = terse, None, None
        for terminal in self._host.terminals():
            terminal.removeFilter(self._follow)
            terminal.filters.insert(0, self._follow)  # before --quiet's, so it sees everything
        try:
            yield
            self._start()  # if there was nothing to do
            self._close_bar()
            if not self._host.only_pretends():
                logger.info("\n".join(["", *self._closing(_ours(self._host.jobs()))]))
        finally:
            self._close_bar()
            if terse and self._jobs:
                for log in self._host.log_files():
                    logger.info(f"Log:      {os.path.relpath(log)} (--verbose shows it)")

    def _start(self) -> None:
        if self._jobs is not None:
            return
        self._jobs = {job.jobid: job for job in self._host.jobs(planned=True)}
        logger.info("\n".join(self._forecast(_ours(self._jobs.values()))))
        if self._terse and self._jobs and not self._host.hides_progress():
            seconds = dict.fromkeys(self._jobs, 1.0)  # a guess, for another's job
            seconds |= {job.jobid: self._seconds(job) for job in _ours(self._jobs.values())}
            self._progress = Progress(seconds, sys.stderr)

    def _close_bar(self) -> None:
        if self._progress:
            self._progress.close()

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
        """Of our jobs, Snakemake's report would list every input, and a group's thirty twice."""
        reports = getattr(record, "job_error_info", [vars(record)])
        jobs = [(self._jobs or {}).get(report["jobid"]) for report in reports]
        if len(_ours(filter(None, jobs))) < len(jobs):
            return False
        if getattr(record, "indent", False):
            return True
        heading = f"{record.msg.partition(',')[0]}. {getattr(record, 'rule_msg', None) or ''}"
        lines = [heading.rstrip()]
        own = [log for job in filter(None, jobs) for log in job.log]
        named = getattr(record, "aux_logs", None) or reports[0]["log"]  # with the scheduler's
        for log in dict.fromkeys([*named, *own]):
            content = lines_of([log])
            if content and (len(jobs) == 1 or log not in own or "Error" in content[-1]):
                lines += [f"{log}:", *(f"  {line}" for line in content[-_LOG_LINES:])]
        logger.error("\n".join(lines))
        return True


def print_in_any_encoding() -> None:
    spell_out_in(sys.stdout, *(getattr(handler, "stream", None) for handler in logger.handlers))


def _ours(jobs: Iterable[Any]) -> list[Any]:
    return [job for job in jobs if code_of(job.rule)]
