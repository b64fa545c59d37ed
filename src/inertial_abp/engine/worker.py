"""A process that runs one script after another, and so imports and compiles only once."""

import gc
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

import psutil

from ..base.fingerprint import PACKAGE, SOURCES, read_source

_WARNING = "Warning: "
_RETIRE_MB = 600  # a worker that a large job made grow gives its memory back


class Request(NamedTuple):
    script: Path
    arguments: dict[str, Any]
    log: Path


class Reply(NamedTuple):
    error: str | None
    reusable: bool


def serve() -> None:
    """Read the sources and then requests from standard input, and answer on standard output."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # compiled code would not notice an exception
    gc.set_threshold(100_000)  # numba and matplotlib make objects by the million, and keep most
    replies, requests = os.fdopen(os.dup(1), "wb"), queue.SimpleQueue[Request]()
    sys.meta_path.insert(0, _AsFingerprinted)
    threading.Thread(target=_listen, args=[requests], daemon=True).start()
    warnings.showwarning = lambda message, *_, **__: print(f"{_WARNING}{message}")
    while True:
        error = _run(requests.get())
        # Not getrusage's peak, which a process inherits from a large Snakemake.
        held_mb = psutil.Process().memory_info().rss / 2**20
        pickle.dump(Reply(error, reusable=not error and held_mb < _RETIRE_MB), replies)
        replies.flush()


def _listen(requests: queue.SimpleQueue[Request]) -> None:
    """Ends the process with its parent, even in the middle of a job."""
    try:
        SOURCES.update(pickle.load(sys.stdin.buffer))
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
    names: dict[str, Any] = {"__name__": script.stem, "__file__": str(script)}
    exec(compile(read_source(script), script, "exec"), names)
    return names["main"]


class _AsFingerprinted(SourceFileLoader):
    """Imports the library as it was when the run began, so an edit since then reaches no result."""

    @classmethod
    def find_spec(
        cls, name: str, path: Sequence[str] | None, _: object = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.startswith(f"{PACKAGE.name}.") else None
        if spec and spec.origin:
            spec.loader = cls(name, spec.origin)
        return spec

    def get_code(self, _: str) -> CodeType:
        return compile(read_source(Path(self.path)), self.path, "exec")


def lines_of(logs: Iterable[str]) -> list[str]:
    paths = [Path(log) for log in logs if Path(log).is_file()]
    return [line for path in paths for line in path.read_text("utf-8", "replace").splitlines()]


def warnings_in(logs: Iterable[str]) -> list[str]:
    return [line for line in lines_of(logs) if line.startswith(_WARNING)]
