"""Timing that the benchmarks share. Contenders take turns, so a busy moment hits them all alike."""

import os
import platform
import re
import time
from collections.abc import Callable, Mapping
from contextlib import contextmanager
from pathlib import Path


def best_seconds(contenders: Mapping[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    best = dict.fromkeys(contenders, float("inf"))
    for _ in range(rounds):
        for name, contender in contenders.items():
            started = time.perf_counter()
            contender()
            best[name] = min(best[name], time.perf_counter() - started)
    return best


@contextmanager
def one_core():
    """Threads started inside stay on one core, on systems that allow it."""
    if not hasattr(os, "sched_setaffinity"):
        print("Warning: this system cannot pin a process, so a peer may use several cores.")
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"
