"""Worker processes that stay alive between jobs, one for each job that runs at a time.

Threads would not do: a crash would end them all, and matplotlib is not safe in threads. The pool of
concurrent.futures fails every job when one process dies, and would import Snakemake in each.
"""

import atexit
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

from .worker import Request

_ENVIRONMENT = {
    # With one thread each, workers keep to --cores, and BLAS always rounds the same way.
    **dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1"),
    "PYTHONIOENCODING": "utf-8:surrogateescape",  # This is the logs' encoding.
}


class _Worker:
    def __init__(self) -> None:
        # Requests cannot go through stdin and stdout: some sites' Python prints as it starts.
        self.channel, its_end = multiprocessing.Pipe()
        with its_end:
            serve = f"from inertial_abp.engine.worker import serve; serve({its_end.fileno()})"
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-u", "-c", serve],  # -P: no imports from the user's folder
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                pass_fds=[its_end.fileno()],
                env=os.environ | _ENVIRONMENT,
            )


class Pool:
    def __init__(self) -> None:
        self._lock, self._closed = threading.Lock(), False
        self._idle: list[_Worker] = []
        self._all: set[_Worker] = set()

    def run(self, request: Request) -> str | None:
        """Wait for the job; return its error, if any, which is also added to its log."""
        worker = self._take()
        try:
            worker.channel.send(request)
            error, reusable = worker.channel.recv()
        except (EOFError, OSError):
            error, reusable = _cause_of_death(worker.process.wait()), False
        if reusable:
            self._idle.append(worker)
        else:
            self._retire(worker)
        if error:
            _record(error, request.log)
        return error

    def close(self) -> None:
        """End every worker now, and start no more."""
        with self._lock:
            self._closed = True
            for worker in list(self._all):
                worker.process.kill()
        while self._idle:
            self._retire(self._idle.pop())

    def reset(self) -> None:
        self.close()
        self._closed = False

    def _take(self) -> _Worker:
        with self._lock:
            if self._closed:
                raise InterruptedError("the workflow is stopping")
            while self._idle:
                if (worker := self._idle.pop()).process.poll() is None:
                    return worker
                self._retire(worker)
            self._all.add(worker := _Worker())
            return worker

    def _retire(self, worker: _Worker) -> None:
        self._all.discard(worker)
        with worker.channel, worker.process:
            worker.process.kill()


POOL = Pool()
atexit.register(POOL.close)


def _record(error: str, log: Path) -> None:
    try:
        with log.open("a", encoding="utf-8", errors="surrogateescape") as file:
            print(error, file=file)
    except OSError:  # The disk may be full.
        print(error, file=sys.stderr)


def _cause_of_death(status: int) -> str:
    if status >= 0:
        return f"Error: the job's process ended with status {status}"
    hint = ", perhaps because memory ran out" if status == -signal.SIGKILL else ""
    return f"Error: the job's process was killed by {signal.Signals(-status).name}{hint}"
