"""A process that runs one script after another, and so imports and compiles only once."""

import gc
import os
import pickle
import queue
import runpy
import signal
import sys
import threading
import traceback
import warnings
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import psutil

WARNING = "Warning: "
_RETIRE_MB = 600  # a worker that a large job made grow gives its memory back


class Request(NamedTuple):
    script: Path
    arguments: dict[str, Any]
    log: Path


class Reply(NamedTuple):
    error: str | None
    reusable: bool


def serve() -> None:
    """Read requests from standard input, and answer each on standard output."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # compiled code would not notice an exception
    gc.set_threshold(100_000)  # numba and matplotlib make objects by the million, and keep most
    replies, requests = os.fdopen(os.dup(1), "wb"), queue.SimpleQueue[Request]()
    threading.Thread(target=_listen, args=[requests], daemon=True).start()
    warnings.showwarning = lambda message, *_, **__: print(f"{WARNING}{message}")
    while True:
        error = _run(requests.get())
        # Not getrusage's peak, which a process inherits from a large Snakemake.
        held_mb = psutil.Process().memory_info().rss / 2**20
        pickle.dump(Reply(error, reusable=not error and held_mb < _RETIRE_MB), replies)
        replies.flush()


def _listen(requests: queue.SimpleQueue[Request]) -> None:
    """Ends the process with its parent, even in the middle of a job."""
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    except EOFError:
        pass
    except Exception:
        traceback.print_exc()
    os._exit(0)


def _run(request: Request) -> str | None:
    try:
        with request.log.open("wb") as log:
            os.dup2(log.fileno(), 1)
            os.dup2(log.fileno(), 2)
        with warnings.catch_warnings():  # or a warning would be shown for the first job only
            _main_of(request.script)(**request.arguments)
    except Exception as error:
        # What a user can mend gets no traceback.
        mendable = isinstance(error, ValueError | OSError)
        return f"Error: {error}" if mendable else traceback.format_exc().rstrip()
    return None


@cache
def _main_of(script: Path) -> Any:
    return runpy.run_path(str(script))["main"]
