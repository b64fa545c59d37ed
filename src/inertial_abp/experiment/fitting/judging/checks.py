"""Compare measured with fitted averages, for each check and each lag.

Run-and-tumble swimmers and mixed populations can have exactly the model's MSD, so the spreads
of steps and turns are checked as well. The standard errors come from a replica, which is a
simulation of the fitted model. Data that do not fit the model scatter more, so their own errors
would hide the misfit.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from ....base.arrays import Floats
from .. import averages
from ..averages import Measured
from ..model.moments import Lags
from ..model.parameters import D_ROT, SPIN_TIME, TURN, VELOCITY, Parameters, drift
from ..recording import Recording, first_of_each
from ..search.frame_rate import Sampled
from . import direct, unlike
from .delay import delay
from .force import pull
from .observed import Observations, observe
from .replica import replica

DIRECT = ("speed", "turning_rate", "delay")
LABELS = {
    "speed": "mean speed",
    "turning_rate": "turning rate",
    "delay": "delay of the velocity",
    "msd": "MSD",
    "correlation": "orientation correlation",
    "force": "pull towards the middle",
    "step_spread": "spread of step lengths",
    "turn_spread": "spread of turns",
    "unlike_moves": "moves, from track to track",
    "unlike_turning": "turning, from track to track",
    "predictability": "predictability of steps",
    "step_in_pixels": "step in pixels",
}
_CHANCE = 5e-4  # the significance level of each comparison, on each side
SURE = -special.ndtri(_CHANCE)  # standard errors
_SPREADS = ("step_spread", "turn_spread")
_FEWEST_FOR_A_SPREAD = 400  # With fewer terms, the distribution of its estimate is too skewed.
_NEARLY = 0.9  # The speed is measured at the first lag with this share of the highest correlation.
# Lags are judged up to this share of a typical piece of track. Longer windows are biased: they
# exist only where a particle stayed in view and away from the walls.
_JUDGED_SHARE = 1 / 5


class Row(NamedTuple):
    name: str
    t: float
    measured: float
    stderr: float
    fitted: float
    scale: float  # what a misfit is relative to


def compare(sampled: Sampled, p: Floats) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The curves, and a row for each check and lag."""
    recording = sampled.recording
    twin, steady = replica(Parameters(*p), recording), recording.without_drift(drift(p))
    durations = np.maximum.reduceat(recording.t, first_of_each(recording.track))
    judged = np.clip(_JUDGED_SHARE * np.median(durations[recording.track]), 2, 1000)
    observed = observe(steady, recording.longest)
    fitted = _fitted(observed, p)
    lag = None if recording.has_angles else direct.clear_lag(steady, 1)
    turns = direct.turns(steady, lag)

    over = direct.clear_lag(recording, _NEARLY) or 1
    speed, simulated = (direct.mean_speed(own, over) for own in (recording, twin))
    rows = [_direct("speed", speed, simulated.value if simulated else math.nan, 0, over)]
    # A turning rate or a delay may be near 0. Their misfits are then taken relative to the rate at
    # which the heading is lost, and to two frames.
    decorrelation = p[D_ROT] / math.sqrt(1 + p[D_ROT] * p[SPIN_TIME])
    rate = turns and averages.mean(turns.rates, 1)
    rows.append(_direct("turning_rate", rate, direct.fitted_turning_rate(p, lag), decorrelation))
    if recording.has_angles:
        rows.append(_direct("delay", *delay(steady, p), 2))
    rows += _against_replica(observed, observe(twin.without_drift(drift(p)), judged), fitted)
    # A circler's velocity depends on its position on the circle, which would look like a force.
    if (abs(p[TURN]) < 2 * decorrelation or not p[VELOCITY]) and (force := pull(recording)):
        # The size is roughly the share of the MSD that the force removes over a typical track.
        time = np.median(np.bincount(recording.particle)[recording.particle])
        scale = max(force[0], 0) + 2 / time
        rows.append(Row("force", math.nan, max(force[0], 0) / scale, force[1] / scale, 0, 1))
    has_heading = recording.has_angles or p[VELOCITY] > 0
    if rates := unlike.in_turning(turns, _CHANCE) if turns and has_heading else None:
        rows.append(Row("unlike_turning", math.nan, rates.size, rates.stderr, 0, 1))
    for stride, (size, stderr) in sampled.excess.items():
        if stride <= sampled.stride and math.isfinite(stderr):
            rows.append(Row("predictability", stride / sampled.stride, size, stderr, 0, 1))
    if not sampled.for_pixels:
        rows.append(Row("step_in_pixels", 1, 0.5**0.5 / recording.pixel, 0, 1, 1))
    return _curves(observed, fitted, recording), _table(rows, recording)


def _direct(
    name: str, seen: Measured | None, fitted: float, least: float, t: float = math.nan
) -> Row:
    value, stderr, _ = seen or (math.nan, math.nan, 0)
    return Row(name, t, value, stderr, fitted, math.hypot(fitted, least))


def _against_replica(
    observed: Observations, simulated: Observations, fitted: dict[tuple[str, float], float]
) -> Iterator[Row]:
    # A circler's curves return to their start, so a misfit is relative to the maximum so far.
    reached = {"msd": 0.0, "correlation": 0.0}
    for (kind, lag), seen in observed.items():
        if not (twin := simulated.get((kind, lag))):
            continue
        value, typical, t = seen.measured.value, twin.measured.value, float(seen.lags.mean())
        variances = twin.terms / seen.terms
        if kind in _SPREADS:  # A spread is compared with the replica's, which has an error too.
            variances += 1
        stderr = twin.measured.stderr * math.sqrt(variances)
        stderr *= special.stdtrit(twin.measured.freedom, _CHANCE) / -SURE
        if kind in reached:
            model, start = fitted[kind, lag], float(kind == "correlation")
            scale = reached[kind] = max(reached[kind], abs(model - start))
            is_further = abs(value - start) > abs(model - start)
            yield Row(kind, t, value, _skewed(stderr, scale, is_further), model, scale)
        elif kind in _SPREADS and seen.terms >= _FEWEST_FOR_A_SPREAD:
            yield Row(kind, t, value, _skewed(stderr, typical, value > typical), typical, typical)
        if scatter := unlike.in_moves(seen, twin, _CHANCE):
            yield Row("unlike_moves", t, scatter.size, scatter.stderr, 0, 1)


def _skewed(stderr: float, mean: float, upwards: bool) -> float:
    """The standard error on one side of a positive mean whose logarithm is normal."""
    reach = min(SURE * stderr / mean, 10)
    return mean * abs(math.expm1(reach if upwards else -reach)) / SURE


def _fitted(observed: Observations, p: Floats) -> dict[tuple[str, float], float]:
    keys = [key for key in observed if key[0] in ("msd", "correlation")]
    lags = Lags(np.array([observed[key].lags for key in keys]).ravel())
    curves = {"msd": lags.msd(p[None]), "correlation": lags.correlation(p[None])}
    return {key: float(curves[key[0]][2 * i : 2 * i + 2].mean()) for i, key in enumerate(keys)}


def _curves(
    observed: Observations, fitted: dict[tuple[str, float], float], recording: Recording
) -> pd.DataFrame:
    rows: dict[float, dict[str, float]] = {}
    for (kind, lag), model in fitted.items():
        (value, stderr, _), _, lags, _ = observed[kind, lag]
        unit = recording.length_unit**2 if kind == "msd" else 1
        row = rows.setdefault(lag, {"t": lags.mean() * recording.time_unit})
        row |= {kind: value * unit, f"{kind}_stderr": stderr * unit, f"{kind}_fit": model * unit}
    kinds = dict.fromkeys(["msd", *(kind for kind, _ in fitted)])
    columns = ["t", *(kind + suffix for kind in kinds for suffix in ("", "_stderr", "_fit"))]
    return pd.DataFrame(list(rows.values()), columns=columns, dtype=float)


def _table(rows: list[Row], recording: Recording) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=Row._fields)
    scale = table.pop("scale")
    table["misfit"] = (table["measured"] - table["fitted"]) / scale
    table["misfit_stderr"] = table["stderr"] / scale
    length, time = recording.length_unit, recording.time_unit
    units = {"speed": length / time, "turning_rate": 1 / time, "delay": time, "msd": length**2}
    unit = table["name"].map(units).fillna(1)
    return table.assign(
        t=table["t"] * time, **{c: table[c] * unit for c in ("measured", "stderr", "fitted")}
    )
