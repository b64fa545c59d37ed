"""Call functions at moments of a run, which Snakemake announces through its log.

Its own `onstart` comes too late to change a plan, and is skipped in dry runs and cluster jobs.
"""

import logging
from collections.abc import Callable
from typing import Any

from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

# Moments that have no event of their own go by the start of their message.
NOTHING_TO_DO = "Nothing to be done"
INTERRUPTED = "Terminating processes on user request"


def is_about(record: logging.LogRecord, *moments: str) -> bool:
    return getattr(record, "event", None) in moments or str(record.msg).startswith(moments)


def on(moment: str, callback: Callable[[Any], object]) -> None:
    """`callback` gets the log record, whatever --quiet says."""
    logger.addHandler(_Listener(moment, callback))


def before_run(callback: Callable[[], object]) -> None:
    """When all of Snakemake's settings exist, and it has not yet planned or started a job."""
    on(LogEvent.WORKFLOW_STARTED, lambda _: callback())


class _Listener(logging.Handler):
    def __init__(self, moment: str, callback: Callable[[Any], object]) -> None:
        super().__init__()
        self._callback = callback
        self.addFilter(lambda record: is_about(record, moment))

    def emit(self, record: logging.LogRecord) -> None:
        self._callback(record)
