"""The table of results: each quantity's value, confidence interval and status."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..likelihood.objective import Objective
from ..model.parameters import DIMENSIONS, SIGNED
from ..search.minima import Minima
from .detection import Detection
from .profiles import Profiles
from .quantities import Quantity, quantities

# For each effect, its size in the user's units and as a dimensionless number
SIZES = {
    "swimming": ("velocity", "speed"),
    "rotational": ("rotation_time", "beta"),
    "translational": ("translation_time", "mass"),
}
_OF_HEADING = {"d_rot", "rotation_time", "angular_velocity", "beta", "speed", "mass", "chirality"}
_VAGUE = 100  # A quantity is undetermined if the ends of its interval differ by this factor.

_Rows = dict[str, list[float]]  # value, low and high


def tabulate(
    minima: Minima,
    found: Detection,
    risk: float,
    sense_is_known: bool,
    fixed: Mapping[str, float],
    has_angles: bool,
) -> pd.DataFrame:
    """A row for each quantity, in the user's units: `value`, `ci_low`, `ci_high` and `status`."""
    objective, recording = minima.objective, minima.objective.recording
    frames = float(np.diff(recording.t) @ recording.linked)
    wanted = quantities(objective.space, found.full.named, frames)
    rows = {"angle_noise": [math.nan, 0, math.inf]} if has_angles else {}
    if objective.space.positions_only:
        del wanted["angle_noise"]
    rows |= {name: [quantity.value(found.simplest.p)] * 3 for name, quantity in wanted.items()}
    constant = _constant(objective, wanted)
    _profile(rows, minima, found, {n: q for n, q in wanted.items() if n not in constant}, risk)

    # If a passive particle with mass fits as well as a swimmer, these values depend on which it is.
    doubtful = {"velocity", "speed", "d_trans"} if found.alternative == "translational" else set()
    table = {}
    for name in [name for name in DIMENSIONS if name in rows]:
        value, low, high = (recording.unit(name) * float(number) for number in rows[name])
        if name in constant or name in fixed:
            table[name] = (*3 * [fixed.get(name, value)], "fixed")
            continue
        if name in SIGNED and not sense_is_known:
            if low * high > 0:  # The size is known, but the sign is not.
                doubtful.add(name)
            low, high = -max(-low, high), max(-low, high)
        status = "undetermined" if name in doubtful else _status(name, low, high)
        table[name] = value, low, high, status
    columns = ["value", "ci_low", "ci_high", "status"]
    return pd.DataFrame.from_dict(table, orient="index", columns=columns).rename_axis("name")


def _status(name: str, low: float, high: float) -> str:
    if name in SIGNED:
        near, far = sorted([abs(low), abs(high)])
        least = near if low * high > 0 else 0
        # A chirality near 0 is measured if its interval lies within ±10. A turning rate is
        # measured if its interval is finite.
        scale = max(least, 0.1 if name == "chirality" else math.inf)
        return "measured" if far < _VAGUE * scale else "undetermined"
    if high == math.inf or 0 < _VAGUE * low < high:
        return "undetermined"
    return "measured" if low else "upper bound"


def _profile(
    rows: _Rows, minima: Minima, found: Detection, varying: dict[str, Quantity], risk: float
) -> None:
    """Fill in the intervals of `rows`, from the profile likelihood."""
    objective = minima.objective
    may_vanish = {n for effect in SIZES.keys() - found.detected for n in SIZES[effect]}
    is_still = objective.space.positions_only and not found.simplest.named.velocity
    # `idle` quantities have no effect on the fit, so nothing is known about them. The intervals of
    # `special` ones are set at the end, without a profile of both sides.
    idle = _OF_HEADING & varying.keys() if is_still else set()
    special = {"velocity", "speed", "d_eff"} if found.is_passive else set()
    if found.speed_stderr:
        idle, special = varying.keys() & SIZES["translational"], {"velocity"}
    profiled = {name: varying[name] for name in varying if name not in idle | special}

    full = Profiles(objective, found.full, risk / 2, minima.seen)
    # If a true value is on a bound, such as a mass of 0, noise can move its estimate in only one
    # direction. That shifts the other intervals of the full model to one side. So each interval is
    # joined with that of the simplest model. Only one end of the latter can then miss the truth,
    # so that end may take a larger share of the risk.
    simplest = Profiles(objective, found.simplest, 0.75 * risk, [])
    rest = {name: profiled[name] for name in profiled if name not in may_vanish}
    for intervals in full.intervals(profiled), simplest.intervals(rest):
        for name, (low, high) in intervals.items():
            rows[name][1:] = min(low, rows[name][1]), max(high, rows[name][2])

    if found.is_passive:
        rows["d_eff"] = rows["d_trans"].copy()
        if "d_rot" in idle:  # U is largest if all diffusion is swimming that turns within a frame.
            rows["velocity"][2] = math.sqrt(2 * rows["d_eff"][2])
        else:
            start = minima.reached([found.full.p], {"noise_time": 0.0})
            for name in varying.keys() & {"velocity", "speed"} - idle:
                rows[name][2] = varying[name].at(1, full.walk(varying[name], 1, start))
    elif found.alternative == "translational" and "d_eff" in varying:
        rows["d_eff"][1] = min(rows["d_eff"][1], rows["d_trans"][1])
    elif found.speed_stderr:
        doubt = objective.critical(risk / 2) * found.speed_stderr / found.simplest.named.velocity
        for name, power in ("velocity", 1), ("speed", 1), ("d_eff", 2):
            rows[name][1] = rows[name][1] * (1 - doubt) ** power if doubt < 1 else 0
            rows[name][2] *= (1 + doubt) ** power
    for name in may_vanish & varying.keys():
        rows[name][1] = 0
    for name in idle:
        rows[name] = [math.nan, -math.inf if name in SIGNED else 0, math.inf]
    # If a time is at the limit of the search, an unbounded value shows only that limit.
    if objective.space.times_at_limit(found.simplest.x):
        for row in rows.values():
            row[0] = row[0] if row[2] < math.inf else math.nan


def _constant(objective: Objective, wanted: dict[str, Quantity]) -> set[str]:
    """The quantities that the user fixed, and those that depend only on fixed ones."""
    space = objective.space
    # A quantity is constant if it is the same at two arbitrary points of the search space.
    x = np.tile(space.coordinates(np.zeros(len(space.low)), space.free), (2, 1))
    x[:, sorted(space.free)] = np.outer([1, 2], np.linspace(0.5, 1, len(space.free)))
    sets = space.parameters(x, space.free)
    same = {name for name, quantity in wanted.items() if np.ptp(quantity.raised(sets)) == 0}
    return same | set(space.fixed)
