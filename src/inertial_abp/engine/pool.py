"""Warm worker processes, one for each job that runs at a time.

Threads would share a crash, and matplotlib is not safe in them. concurrent.futures' pool fails
every job when one process dies, and would import Snakemake again in each.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any, TypeAlias

from ..base.fingerprint import SOURCES
from .worker import Reply, Request

Worker: TypeAlias = Any  # a Popen whose pipes are open

_SERVE = "from inertial_abp.engine.worker import serve; serve()"
_ENVIRONMENT = {
    # One thread each: --cores then holds, and BLAS rounds the same way whatever it is.
    **dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1"),
    "PYTHONIOENCODING": "utf-8:surrogateescape",  # of the logs
}


class Pool:
    def __init__(self) -> None:
        self._lock, self._closed = threading.Lock(), False
        self._idle: list[Worker] = []
        self._all: set[Worker] = set()

    def run(self, request: Request) -> str | None:
        """Wait for the job; return its error, if any, which is also added to its log."""
        worker, is_new = self._take()
        try:
            if is_new:
                pickle.dump(SOURCES, worker.stdin)
            pickle.dump(request, worker.stdin)
            worker.stdin.flush()
            reply = pickle.load(worker.stdout)
        except (EOFError, OSError):
            reply = Reply(_obituary(worker.wait()), reusable=False)
        if reply.reusable:
            self._idle.append(worker)
        else:
            self._retire(worker)
        if reply.error:
            _record(reply.error, request.log)
        return reply.error

    def close(self) -> None:
        """End every worker now, and start no more."""
        with self._lock:
            self._closed = True
            for worker in self._all:
                worker.kill()
        while self._idle:
            self._retire(self._idle.pop())

    def _take(self) -> tuple[Worker, bool]:
        with self._lock:
            if self._closed:
                raise InterruptedError("the workflow is stopping")
            while self._idle:
                if (worker := self._idle.pop()).poll() is None:
                    return worker, False
                self._all.discard(worker)
            worker = subprocess.Popen(
                [sys.executable, "-P", "-u", "-c", _SERVE],  # -P: no imports from the user's folder
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ENVIRONMENT,
            )
            self._all.add(worker)
            return worker, True

    def _retire(self, worker: Worker) -> None:
        with self._lock, contextlib.suppress(OSError), worker:
            self._all.discard(worker)
            worker.kill()


def _record(error: str, log: Path) -> None:
    try:
        with log.open("a", encoding="utf-8", errors="surrogateescape") as file:
            print(error, file=file)
    except OSError:  # a full disk
        print(error, file=sys.stderr)


def _obituary(status: int) -> str:
    if status >= 0:
        return f"Error: the job's process ended with status {status}"
    hint = ", perhaps for want of memory" * (status == -signal.SIGKILL)
    return f"Error: the job's process was killed by {signal.Signals(-status).name}{hint}"
