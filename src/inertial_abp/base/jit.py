"""Compile a function once on each machine, and never run outdated code.

numba's own cache is not enough. It overlooks edits to a called function in another file, and
settings such as NUMBA_OPT. It raises an error if no folder is writable, and machines that share a
disk can overwrite each other's entries.

So each function gets its own cache folder, named after everything that its machine code depends on.
The folder is filled under a temporary name and then renamed. If the cache fails in any way, the
function is just compiled again.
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

import llvmlite
import numba
import numpy as np

from .fingerprint import PACKAGE, settings_fingerprint, source_fingerprint
from .numba_settings import code_settings

_OPTIONS = {"nogil": True, "error_model": "numpy"}
# How long to wait for another process's compilation. A cluster job has at least 60 s in all.
_PATIENCE_SECONDS = 30
_CONFIG_LOCK = threading.RLock()
# A program may change numba's settings while it runs. Earlier settings then still affect new code,
# because numba keeps its code generator and the helper functions that it has compiled.
_SETTINGS_SO_FAR = {code_settings()}


def compiled(function: Callable[..., Any], *arguments: object) -> Any:
    """`function` in machine code, for arguments of these types."""
    numba.config.reload_config()  # numba does this when it compiles, which is too late for the key
    if numba.config.DISABLE_JIT:
        raise ValueError("NUMBA_DISABLE_JIT is set, but this code only runs compiled. Unset it.")
    return _compile(function, tuple(numba.typeof(argument) for argument in arguments))


@cache
def _compile(function: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    _SETTINGS_SO_FAR.add(code_settings())
    if root := _writable_root():
        folder = root / f"{function.__qualname__}-{_build_fingerprint(function, signature)}"
        try:
            if not folder.exists():
                with _taking_turns(Path(f"{folder}.lock")):
                    if not folder.exists():
                        return _fill(folder, function, signature)
            return _cached_in(folder, function, signature)
        except Exception:
            # A damaged cache or a full disk. An error in the function itself is raised again below.
            shutil.rmtree(folder, ignore_errors=True)
    return numba.njit([signature], **_OPTIONS)(function)


def _fill(folder: Path, function: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    with tempfile.TemporaryDirectory(dir=folder.parent, ignore_cleanup_errors=True) as scratch:
        machine_code = _cached_in(filled := Path(scratch, "cache"), function, signature)
        with contextlib.suppress(OSError):  # another process was quicker
            filled.rename(folder)
    return machine_code


def _cached_in(folder: Path, function: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    # Locators of the user's choice could put the code in another folder, outside our key.
    ours = {"CACHE_DIR": str(folder), "CACHE_LOCATOR_CLASSES": ""}
    with _CONFIG_LOCK:
        before = {name: getattr(numba.config, name, "") for name in ours}
        vars(numba.config).update(ours)
        try:
            return numba.njit([signature], cache=True, **_OPTIONS)(function)
        finally:
            vars(numba.config).update(before)


@contextlib.contextmanager
def _taking_turns(lock: Path) -> Iterator[None]:
    """Wait while another process compiles the same function.

    This only saves work, so it goes on without the lock if the disk has no flock or the other
    process hangs. It uses flock, because a lock file would stay behind when a job is killed.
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
    versions = [sys.version, numba.__version__, llvmlite.__version__, np.__version__]
    settings = [_OPTIONS, sorted(_SETTINGS_SO_FAR)]
    return settings_fingerprint([source, str(signature), str(PACKAGE), versions, settings])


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
