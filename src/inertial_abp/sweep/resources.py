"""What a job asks of a scheduler. Every retry asks for twice as much."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from . import cost
from .ensemble import Ensemble

_SAFETY = 3  # for a slower or busier node
_SLACK_SECONDS = 40  # for a cold start and a compilation
_BASE_MB = 600
_SHORT_SECONDS = 120

Resource = Callable[[Any, int], int]


def runtime(seconds: float | Callable[[Any], float]) -> Resource:
    """Minutes, from the estimated seconds or from a function of the wildcards that gives them."""

    def minutes(wildcards: Any, attempt: int) -> int:
        estimate = seconds(wildcards) if callable(seconds) else seconds
        return math.ceil((_SLACK_SECONDS + _SAFETY * estimate) / 60) * 2 ** (attempt - 1)

    return minutes


def memory(data_bytes: float) -> Resource:
    """Megabytes, for Python with its libraries and a few copies of the data."""
    return lambda wildcards, attempt: (
        math.ceil(_BASE_MB + 6 * data_bytes / 1e6) * 2 ** (attempt - 1)
    )


def simulation_seconds(ensemble: Ensemble) -> Callable[[Any], float]:
    seconds = cache(lambda beta, speed: cost.job_seconds(ensemble, float(beta), float(speed)))
    return lambda wildcards: seconds(wildcards.beta, wildcards.speed)


def simulation_group(ensemble: Ensemble) -> Callable[[Any], str | None]:
    """A scheduler's overhead would outweigh a short job, so those are submitted together."""
    seconds = simulation_seconds(ensemble)
    return lambda wildcards: "short" if seconds(wildcards) < _SHORT_SECONDS else None
