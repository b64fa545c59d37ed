"""Measured against fitted curves, and by how many percent they part.

Run-and-tumble swimmers and mixed populations can have exactly the model's MSD, so the spread of
steps and turns is checked as well.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ..arrays import Floats
from . import curves, moments
from .curves import Measured
from .headings import Headings
from .recording import Recording
from .replica import replica

POOR = 0.05  # beyond what chance explains
_CHANCE = 1e-3  # at each lag, on each side
_LONGEST_SHAPE_LAG = 128
_REPLICA_POINTS = 60_000
_CORRELATION, _STEPS, _TURNS = (
    "orientation correlation",
    "spread of step lengths",
    "spread of turns",
)


@dataclass(frozen=True)
class Misfit:
    quantity: str
    percent: float  # measured against fitted, where that stands out most beyond its error
    stderr: float  # in percent too
    t: float
    poor: bool


@dataclass(frozen=True)
class _Departure:
    lag: float
    size: float  # a logarithm of a ratio, or for a correlation a difference
    stderr: float
    freedom: int

    @property
    def beyond_chance(self) -> float:
        return abs(self.size) + self.stderr * float(special.stdtrit(self.freedom, _CHANCE))


def compare(
    recording: Recording, headings: Headings | None, p: Floats, rivals: list[Floats]
) -> tuple[pd.DataFrame, tuple[Misfit, ...]]:
    """The curves and the misfits, in the user's units. `rivals` fit about as well as `p`."""
    rows, of_msd, of_correlation = [], [], []
    for t, msd, msd_fit, correlation, correlation_fit in _curves(recording, headings, p):
        rows.append([t, *msd[:2], msd_fit, *(correlation or [math.nan] * 2)[:2], correlation_fit])
        of_msd.append(
            _Departure(t, math.log(msd.value / msd_fit), msd.stderr / msd.value, msd.freedom)
        )
        if correlation:
            of_correlation.append(
                _Departure(t, correlation.value - correlation_fit, *correlation[1:])
            )
    names = ["t", "msd", "msd_stderr", "msd_fit"]
    names += ["correlation", "correlation_stderr", "correlation_fit"]
    units = [recording.time_unit, *[recording.length_unit**2] * 3, 1, 1, 1]
    table = pd.DataFrame(np.reshape(rows, (-1, 7)) * units, columns=names)

    checks = {"MSD": _worst(of_msd), _CORRELATION: _worst(of_correlation)}
    checks |= _shape_checks(recording, headings, [p, *rivals])
    misfits = []
    for quantity, worst in checks.items():
        if worst:
            size = worst.size if quantity == _CORRELATION else math.expm1(worst.size)
            stderr = worst.stderr * (1 if quantity == _CORRELATION else 1 + size)
            t = worst.lag * recording.time_unit
            misfits.append(
                Misfit(quantity, 100 * size, 100 * stderr, t, worst.beyond_chance > POOR)
            )
    return table if headings else table[names[:4]], tuple(misfits)


def _worst(departures: list[_Departure]) -> _Departure | None:
    return max(departures, key=lambda departure: departure.beyond_chance, default=None)


def _curves(
    recording: Recording, headings: Headings | None, p: Floats
) -> Iterator[tuple[float, Measured, float, Measured | None, float]]:
    theta, segment = np.full(len(recording.t), np.nan), np.zeros(len(recording.t), int)
    if headings:
        theta[headings.points] = headings.theta
        # Across a long gap, an axis may have lost half a turn.
        segment[headings.points] = headings.segment * headings.is_axis
    for lag in curves.lags_up_to(recording.longest, growth=1.25):
        earlier, later = recording.pairs(lag, curves.stride_for(recording, lag))
        msd = curves.mean_square(recording.z[later] - recording.z[earlier], lag)
        if not msd or not msd.value:
            continue
        cosines = np.cos(theta[later] - theta[earlier])
        correlation = curves.mean(
            cosines[np.isfinite(cosines) & (segment[later] == segment[earlier])], lag
        )
        # Uneven times scatter the lags, which two nodes with their mean and variance allow for.
        gaps = recording.t[later] - recording.t[earlier]
        nodes = gaps.mean() + gaps.std() * np.array([-1, 1])
        msd_fit, correlation_fit = (float(curve.mean()) for curve in moments.curves(p, nodes))
        yield float(gaps.mean()), msd, msd_fit, correlation, correlation_fit


def _shape_checks(
    recording: Recording, headings: Headings | None, candidates: list[Floats]
) -> dict[str, _Departure | None]:
    """Against the first of the `candidates` that passes, or else the very first.

    The fit did not see these shapes, so they may well favour other parameters within its intervals.
    """
    lags = curves.lags_up_to(min(recording.longest, _LONGEST_SHAPE_LAG), growth=2)
    measured = _shapes(recording, headings, lags)
    frames, tried = int(8 * lags[-1]) + 200, []
    for p in {tuple(p): p for p in candidates}.values():
        model = replica(p, _REPLICA_POINTS // frames, frames)
        points = np.arange(len(model.t))
        expected = _shapes(
            model, headings and Headings(points, model.track, model.t, model.theta), lags
        )
        departures: dict[str, list[_Departure]] = {_STEPS: [], _TURNS: []}
        for quantity, lag in (key for key in measured if key in expected):
            (seen, terms), (due, its_terms) = measured[quantity, lag], expected[quantity, lag]
            # A small sample that lacks the rare large moves also understates its own error.
            own = max(
                seen.stderr / seen.value, due.stderr / due.value * math.sqrt(its_terms / terms)
            )
            stderr, size = math.hypot(own, due.stderr / due.value), math.log(seen.value / due.value)
            departures[quantity].append(_Departure(lag, size, stderr, seen.freedom))
        tried.append({quantity: _worst(found) for quantity, found in departures.items()})
        if all(worst.beyond_chance <= POOR for worst in tried[-1].values() if worst):
            return tried[-1]
    return tried[0]


def _shapes(
    recording: Recording, headings: Headings | None, lags: list[float]
) -> dict[tuple[str, float], tuple[Measured, int]]:
    """The peakedness of steps and of turns at each lag, and the number of terms in it."""
    shapes = {}
    for lag in lags:
        turns = (
            _turns_over(recording, headings, lag) if headings else curves.bends_over(recording, lag)
        )
        for quantity, moves in (_STEPS, curves.steps_over(recording, lag)), (_TURNS, turns):
            if shape := curves.peakedness(moves, lag):
                shapes[quantity, lag] = shape, len(moves)
    return shapes


def _turns_over(recording: Recording, headings: Headings, lag: float) -> Floats:
    turns, gaps = headings.turns(int(lag))
    usual = np.abs(gaps - lag) <= 0.1 * lag
    turns = turns[usual][:: curves.stride_for(recording, lag)]
    return turns - turns.mean() if len(turns) else turns
