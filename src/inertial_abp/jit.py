"""Compile a function once a machine, and never run stale code.

numba's own cache overlooks edits to a callee in another file, raises where nothing is writable and
can race between machines that share a disk. So each function gets a folder named after the source,
the versions and the CPU, a cold folder is filled under a lock, and any failure of the cache only
costs a compilation.
"""

import contextlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite.binding
import numba

from .fingerprint import PACKAGE, settings_fingerprint, source_fingerprint

_OPTIONS = {"nogil": True, "error_model": "numpy"}
_LOCK_SECONDS = 120


def compiled(function: Callable[..., Any], *arguments: object) -> Any:
    """`function` in machine code, for arguments of these types."""
    return _compile(function, tuple(numba.typeof(argument) for argument in arguments))


@cache
def _compile(function: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    if root := _writable_root():
        folder = root / f"{function.__qualname__}-{_build_fingerprint(function)}"
        try:
            with _exclusive_while_cold(folder), _numba_caches_in(folder):
                return numba.njit([signature], cache=True, **_OPTIONS)(function)
        except Exception:
            # A damaged cache or a full disk. A fault in the function itself recurs below.
            shutil.rmtree(folder, ignore_errors=True)
    return numba.njit([signature], **_OPTIONS)(function)


def _build_fingerprint(function: Callable[..., Any]) -> str:
    # Compiled code calls nothing outside its own subpackage.
    source = source_fingerprint(function.__module__.split(".")[1])
    cpu = numba.config.CPU_NAME or llvmlite.binding.get_host_cpu_name()
    features = numba.config.CPU_FEATURES or llvmlite.binding.get_host_cpu_features().flatten()
    versions = [sys.version, numba.__version__, llvmlite.__version__]
    return settings_fingerprint([source, str(PACKAGE), versions, cpu, features])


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


@contextlib.contextmanager
def _exclusive_while_cold(folder: Path) -> Iterator[None]:
    if any(folder.glob("*/*.nbc")):
        yield
        return
    from filelock import FileLock  # slow to import, and a warm start has no use for it

    with FileLock(f"{folder}.lock", timeout=_LOCK_SECONDS):
        yield


@contextlib.contextmanager
def _numba_caches_in(folder: Path) -> Iterator[None]:
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        yield
    finally:
        numba.config.CACHE_DIR = before
