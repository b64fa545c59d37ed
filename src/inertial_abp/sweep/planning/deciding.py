"""Find settings under which a sweep would decide every verdict that can be decided."""

import math
from typing import Any, NamedTuple

import numpy as np

from ...base import limits
from ...base.arrays import Flags, Floats
from ..config.model import Config
from ..config.sweep import Sweep
from . import cost
from .seeds import extra_seeds, seeds_needed

NARROWEST_MARGIN = 1e-4  # A narrower one takes over 5e9 trajectories in one cell.
BIAS_SHARE = 0.5  # A bias of this share of a margin takes four times as many trajectories as none.
_EXTRA_JOBS = 10_000  # Beyond so many, longer jobs are better than more of them.


class Remedy(NamedTuple):
    changes: dict[str, Any]
    """The config keys to set."""
    simulations: int
    """Those that the present sweep has are not counted."""
    seconds: float
    keeps_runs: bool


def remedy(config: Config, margins: Floats, undecided: Flags, bias: float) -> Remedy:
    """`margins` and `undecided` are [cell, theory], and `bias` is the present sweep's largest.

    It plans for the decided verdicts too: one that was decided by luck may not stay so.
    """
    seeds, in_reach = len(config.seeds), margins >= NARROWEST_MARGIN
    changes = _smaller_bias(config, margins[in_reach].min(), bias)

    # Chance can leave a verdict undecided although its cell has the seeds that the plan asks for.
    present = seeds + np.c_[extra_seeds(config)]
    unlucky = undecided & (seeds_needed(config, margins) <= present)
    if not changes and unlucky.any():
        most = int(present[unlucky.any(axis=1)].max())
        changes["trajectories"] = _round_up(4 * config.trajectories * most / seeds)

    jobs = len(config.sweep())
    most_jobs = min(jobs + max(jobs, _EXTRA_JOBS), limits.JOBS)
    while True:
        trial = config.model_copy(update=changes)
        needed = seeds_needed(trial, margins)
        max_seeds = max(_round_up(needed[in_reach].max()), seeds)
        if np.clip(needed.max(axis=1), seeds, max_seeds).sum() <= most_jobs:
            break
        changes["trajectories"] = _round_up(4 * trial.trajectories)

    keeps_runs = not changes
    if max_seeds > seeds or config.max_seeds:
        changes["max_seeds"] = max_seeds
    new = _planned(config.model_copy(update=changes))
    stored = _planned(config).seed_count if keeps_runs else lambda _: 0
    due = {cell: max(new.seed_count(cell) - stored(cell), 0) for cell in new.grid}
    seconds = sum(count * cost.simulation_seconds(new.job(cell, 0)) for cell, count in due.items())
    return Remedy(changes, sum(due.values()), seconds, keeps_runs)


def _smaller_bias(config: Config, margin: float, bias: float) -> dict[str, Any]:
    """The changes, if any, that keep the step's bias from taking much of this margin."""
    if bias <= config.max_bias <= BIAS_SHARE * margin:
        return {}
    # Euler–Maruyama's cost grows as 1/max_bias, and exact-rotation's only as the root of that.
    wanted = {
        "scheme": "exact-rotation",
        "dt": "auto",
        "max_bias": min(config.max_bias, float(f"{margin / 10:.0e}")),
    }
    return {key: value for key, value in wanted.items() if getattr(config, key) != value}


def _planned(config: Config) -> Sweep:
    return config.sweep().with_extra_seeds(extra_seeds(config))


def _round_up(number: float) -> int:
    """To two digits."""
    unit = 10 ** max(math.floor(math.log10(number)) - 1, 0)
    return math.ceil(number / unit) * unit
