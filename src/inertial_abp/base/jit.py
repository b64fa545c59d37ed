"""Compile a function once a machine, and never run stale code.

numba's own cache overlooks edits to a callee in another file, raises where nothing is writable and
can race between machines that share a disk. So each function gets a folder named after the source,
the argument types, the versions and the CPU, which is filled aside and then renamed. Any failure of
the cache only costs a compilation.
"""

import contextlib
import fcntl
import os
import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite.binding
import numba

from .fingerprint import PACKAGE, settings_fingerprint, source_fingerprint

_OPTIONS = {"nogil": True, "error_model": "numpy"}
_PATIENCE_SECONDS = 30  # with another process's compilation; a cluster job has at least 60
_CONFIG_LOCK = threading.RLock()


def compiled(function: Callable[..., Any], *arguments: object) -> Any:
    """`function` in machine code, for arguments of these types."""
    if numba.config.DISABLE_JIT:
        raise ValueError("NUMBA_DISABLE_JIT is set, but this code only runs compiled. Unset it.")
    return _compile(function, tuple(numba.typeof(argument) for argument in arguments))


def cpu_features() -> str:
    """Those that numba compiles for, as in "+avx2,-avx512f"."""
    chosen = numba.config.CPU_FEATURES
    return str(llvmlite.binding.get_host_cpu_features().flatten() if chosen is None else chosen)


@cache
def _compile(function: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    if root := _writable_root():
        folder = root / f"{function.__qualname__}-{_build_fingerprint(function, signature)}"
        try:
            if not folder.exists():
                with _taking_turns(Path(f"{folder}.lock")):
                    if not folder.exists():
                        return _fill(folder, function, signature)
            return _cached_in(folder, function, signature)
        except Exception:
            # A damaged cache or a full disk. A fault in the function itself recurs below.
            shutil.rmtree(folder, ignore_errors=True)
    return numba.njit([signature], **_OPTIONS)(function)


def _fill(folder: Path, function: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    with tempfile.TemporaryDirectory(dir=folder.parent, ignore_cleanup_errors=True) as scratch:
        machine_code = _cached_in(aside := Path(scratch, "cache"), function, signature)
        with contextlib.suppress(OSError):  # another process was quicker
            aside.rename(folder)
    return machine_code


def _cached_in(folder: Path, function: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    with _CONFIG_LOCK:
        before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            return numba.njit([signature], cache=True, **_OPTIONS)(function)
        finally:
            numba.config.CACHE_DIR = before


@contextlib.contextmanager
def _taking_turns(lock: Path) -> Iterator[None]:
    """Only to save work, so it gives way on a disk without flock and to a holder that hangs.

    A lock that consists in a file's existence would outlive a job that is killed.
    """
    deadline = time.monotonic() + _PATIENCE_SECONDS
    with lock.open("a") as file:
        with contextlib.suppress(OSError):
            while time.monotonic() < deadline:
                with contextlib.suppress(BlockingIOError):
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(0.05)
        yield


def _build_fingerprint(function: Callable[..., Any], signature: tuple[Any, ...]) -> str:
    # Compiled code calls nothing outside its own subpackage.
    source = source_fingerprint(function.__module__.split(".")[1])
    cpu = numba.config.CPU_NAME or llvmlite.binding.get_host_cpu_name()
    versions = [sys.version, numba.__version__, llvmlite.__version__]
    target = [cpu, cpu_features()]
    return settings_fingerprint([source, str(signature), str(PACKAGE), versions, *target])


def _candidate_roots() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "inertial-abp")
    with contextlib.suppress(RuntimeError):  # no home
        yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "inertial-abp")
    with contextlib.suppress(OSError):  # no temporary folder
        yield Path(tempfile.gettempdir(), f"inertial-abp-{os.getuid()}")


def _writable_root() -> Path | None:
    for root in _candidate_roots():
        with contextlib.suppress(OSError):
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # The cache holds code, so a folder that somebody else made is not to be trusted.
            if root.lstat().st_uid == os.getuid() and os.access(root, os.W_OK):
                return root
    return None
