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
    recording: Recording, headings: Headings | None, p: Floats
) -> tuple[pd.DataFrame, tuple[Misfit, ...]]:
    """The curves and the misfits, in the user's units."""
    rows, of_msd, of_correlation = [], [], []
    for t, msd, msd_fit, correlation, correlation_fit in _curves(recording, headings, p):
        rows.append([t, *msd[:2], msd_fit, *(correlation or [math.nan] * 2)[:2], correlation_fit])
        of_msd.append(_ratio(t, msd, msd_fit))
        if correlation:
            of_correlation.append(
                _Departure(t, correlation.value - correlation_fit, *correlation[1:])
            )
    names = ["t", "msd", "msd_stderr", "msd_fit"]
    names += ["correlation", "correlation_stderr", "correlation_fit"]
    units = [recording.time_unit, *[recording.length_unit**2] * 3, 1, 1, 1]
    table = pd.DataFrame(np.reshape(rows, (-1, 7)) * units, columns=names)

    of_steps, of_turns = _shapes(recording, headings, p)
    checks = {
        "MSD": of_msd,
        "orientation correlation": of_correlation,
        "spread of step lengths": of_steps,
        "spread of turns": of_turns,
    }
    misfits = []
    for quantity, departures in checks.items():
        if departures:
            worst = max(departures, key=lambda departure: departure.beyond_chance)
            size = worst.size if departures is of_correlation else math.expm1(worst.size)
            stderr = worst.stderr * (1 if departures is of_correlation else 1 + size)
            t, poor = worst.lag * recording.time_unit, worst.beyond_chance > POOR
            misfits.append(Misfit(quantity, 100 * size, 100 * stderr, t, poor))
    return table if headings else table[names[:4]], tuple(misfits)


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


def _shapes(
    recording: Recording, headings: Headings | None, p: Floats
) -> tuple[list[_Departure], list[_Departure]]:
    lags = curves.lags_up_to(min(recording.longest, _LONGEST_SHAPE_LAG), growth=2)
    frames = int(8 * lags[-1]) + 200
    model = replica(p, _REPLICA_POINTS // frames, frames)
    of_steps: list[_Departure] = []
    of_turns: list[_Departure] = []
    for lag in lags:
        for moves, departures in (curves.steps_over, of_steps), (curves.bends_over, of_turns):
            if departures is of_turns and headings:
                measured = curves.peakedness(_turns_over(recording, headings, lag), lag)
                expected: Measured | None = Measured(3, 0, 0)
            else:
                measured = curves.peakedness(moves(recording, lag), lag)
                expected = measured and curves.peakedness(moves(model, lag), lag)
            if measured and expected:
                departures.append(_ratio(lag, measured, expected.value, expected.stderr))
    return of_steps, of_turns


def _turns_over(recording: Recording, headings: Headings, lag: float) -> Floats:
    turns, gaps = headings.turns(int(lag))
    usual = np.abs(gaps - lag) <= 0.1 * lag
    turns = turns[usual][:: curves.stride_for(recording, lag)]
    return turns - turns.mean() if len(turns) else turns


def _ratio(lag: float, measured: Measured, expected: float, its_stderr: float = 0) -> _Departure:
    stderr = math.hypot(measured.stderr / measured.value, its_stderr / expected)
    return _Departure(lag, math.log(measured.value / expected), stderr, measured.freedom)
