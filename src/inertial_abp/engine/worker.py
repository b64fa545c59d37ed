"""A process that runs one script after another, and so imports and compiles only once."""

import gc
import importlib
import os
import queue
import signal
import threading
import traceback
import warnings
from functools import cache
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from ..base.fingerprint import PACKAGE, read_now, read_source, source_fingerprint
from .stopping import describe

WARNING = "Warning: "
_RETIRE_MB = 600  # A worker that has grown beyond this ends, to give its memory back.


class Code(NamedTuple):
    files: tuple[Path, ...]
    """A script, and then the library's modules that it uses."""
    fingerprint: str
    """Of those files, when the workflow was started."""


class Request(NamedTuple):
    code: Code
    arguments: dict[str, Any]
    log: Path


def serve(descriptor: int) -> None:
    """Answer each request with its error, if any, and whether this process may be used again."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Compiled code would not notice an exception.
    gc.set_threshold(100_000)  # numba and matplotlib make millions of objects, and keep most.
    parent, requests = Connection(descriptor), queue.SimpleQueue[Request]()
    threading.Thread(target=_listen, args=[parent, requests], daemon=True).start()
    warnings.showwarning = lambda message, *_, **__: print(f"{WARNING}{message}")
    while True:
        error = _run(requests.get())
        # getrusage would not do: a process inherits that peak from a large Snakemake.
        held_mb = psutil.Process().memory_info().rss / 2**20
        parent.send((error, not error and held_mb < _RETIRE_MB))


def _listen(parent: Connection, requests: queue.SimpleQueue[Request]) -> None:
    """Ends the process with its parent, even in the middle of a job."""
    try:
        while True:
            requests.put(parent.recv())
    except (EOFError, ConnectionError):
        pass
    except Exception:
        traceback.print_exc()
    os._exit(0)


def _run(request: Request) -> str | None:
    try:
        with request.log.open("wb") as log:
            os.dup2(log.fileno(), 1)
            os.dup2(log.fileno(), 2)
        with warnings.catch_warnings():  # Otherwise only the first job would show a warning.
            _main_of(request.code)(**request.arguments)
    except Exception as error:
        return describe(error)
    return None


@cache
def _main_of(code: Code) -> Any:
    """Load the script and all its modules at once, so that no later edit can reach a job."""
    script, *modules = code.files
    names: dict[str, Any] = {"__name__": script.stem, "__file__": str(script)}
    _refuse_edits(code)
    exec(compile(read_source(script), script, "exec"), names)
    for file in modules:
        parts = file.relative_to(PACKAGE.parent).with_suffix("").parts
        importlib.import_module(".".join(parts).removesuffix(".__init__"))
    _refuse_edits(code)
    return names["main"]


def _refuse_edits(code: Code) -> None:
    unchanged = all(read_source(file) == read_now(file) for file in code.files)
    if not unchanged or source_fingerprint(*code.files) != code.fingerprint:
        raise ValueError(
            f"{code.files[0].name}, or code that it uses, was edited after this run began. "
            "Run again: what is finished is kept."
        )
