"""What a job asks of a scheduler. Every retry asks for twice as much."""

import math
from collections.abc import Callable
from typing import Any

from ...simulation.cost import job_seconds
from ..config.sweep import Sweep
from ..storage.layout import Layout
from . import cost

_SAFETY = 3  # for a slower or busier node
_SLACK_SECONDS = 40  # for a cold start and a compilation
_BASE_MB = 900  # two Snakemakes and a worker that compiles take 580
_SHORT_SECONDS = 120
_MOST_SEEDS_IN_A_GROUP = 100

Seconds = Callable[[Any], float]  # of a job, from its wildcards
Group = Callable[[Any], str | None]


def needs(seconds: float | Seconds, data_bytes: float = 0) -> dict[str, Any]:
    """A rule's resources, from its estimated time and the size of its data."""
    estimate = seconds if callable(seconds) else lambda _: seconds
    megabytes = math.ceil(_BASE_MB + 6 * data_bytes / 1e6)  # Python, and a few copies of the data

    def minutes(wildcards: Any) -> int:
        return math.ceil((_SLACK_SECONDS + _SAFETY * estimate(wildcards)) / 60)

    return {
        "runtime": lambda wildcards, attempt: minutes(wildcards) * 2 ** (attempt - 1),
        "mem_mb": lambda wildcards, attempt: megabytes * 2 ** (attempt - 1),
        "forecast_ms": lambda wildcards: round(1000 * estimate(wildcards)),
    }


def simulation_seconds(layout: Layout) -> Seconds:
    known: dict[tuple[str, ...], float] = {}

    def seconds(wildcards: Any) -> float:  # Snakemake asks anew at every choice of a job
        if (cell := (wildcards.get("folder"), wildcards.beta, wildcards.speed)) not in known:
            known[cell] = job_seconds(layout.job(wildcards))
        return known[cell]

    return seconds


def cell_seconds(layout: Layout, resamples: int) -> Seconds:
    return lambda wildcards: cost.cell_seconds(layout.sweep, int(wildcards.seeds), resamples)


def simulation_group(layout: Layout) -> Group:
    """A scheduler's overhead would outweigh a short job, so those are submitted together."""
    seconds = simulation_seconds(layout)
    return lambda wildcards: "short" if seconds(wildcards) < _SHORT_SECONDS else None


def cell_group(seconds: Seconds) -> Group:
    """Likewise, unless the cell has many seeds. Snakemake goes through all the inputs of a grouped
    job whenever one of them is finished, which takes a time that grows as their number squared."""

    def group(wildcards: Any) -> str | None:
        is_small = int(wildcards.seeds) <= _MOST_SEEDS_IN_A_GROUP
        return "cells" if is_small and seconds(wildcards) < _SHORT_SECONDS else None

    return group


def simulation_threads(sweep: Sweep, cores: int | None) -> int:
    """One, unless there are fewer jobs than cores."""
    return max(1, (cores or 1) // len(sweep))
