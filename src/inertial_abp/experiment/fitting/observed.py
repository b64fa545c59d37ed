"""The averages by which a fit is checked, taken alike from the recording and from its replica."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Integers
from . import averages
from .averages import Measured
from .headings import Headings
from .recording import Recording

_LONGEST_SHAPE_LAG = 256


class Observed(NamedTuple):
    measured: Measured
    terms: int
    lags: Floats  # two, with the mean and variance of the terms' own, which uneven times scatter
    by_track: tuple[np.ndarray, Integers] | None = None  # each track's sum of terms, and how many


Observations = dict[tuple[str, float], Observed]
_Found = Iterator[tuple[str, float, Observed | None]]


def observe(recording: Recording, headings: Headings | None, longest: float) -> Observations:
    """By kind and lag.

    The kinds are "msd", "correlation", the mean square of bends as "bending", and the peakedness of
    "steps", "bends" and "turns". A bend is the change from one step to the next.
    """
    found = (*_curves(recording, headings, longest), *_shapes(recording, headings, longest))
    return {(kind, lag): observed for kind, lag, observed in found if observed}


def _mean(
    terms: Floats, lag: float, gaps: Floats, track: Integers | None = None
) -> Observed | None:
    if not (terms.any() and (measured := averages.mean(terms, lag))):
        return None
    by_track = None if track is None else (np.bincount(track, terms), np.bincount(track))
    return Observed(measured, len(terms), averages.two_lags(gaps), by_track)


def _curves(recording: Recording, headings: Headings | None, longest: float) -> _Found:
    theta, segment = np.full(len(recording.t), np.nan), np.zeros(len(recording.t), int)
    if headings:
        theta[headings.points] = headings.theta
        # Across a long gap, an axis may have lost half a turn.
        segment[headings.points] = headings.segment * headings.is_axis
    for lag in averages.lags_up_to(longest, growth=1.25):
        earlier, later = recording.pairs(lag, within=0.5)
        steps = recording.z[later] - recording.z[earlier]
        gaps = recording.t[later] - recording.t[earlier]
        yield "msd", lag, _mean(np.abs(steps) ** 2, lag, gaps, recording.track[earlier])
        if headings:
            cosines = np.cos(theta[later] - theta[earlier])
            known = np.isfinite(cosines) & (segment[later] == segment[earlier])
            yield "correlation", lag, _mean(cosines[known], lag, gaps[known])


def _shapes(recording: Recording, headings: Headings | None, longest: float) -> _Found:
    for lag in averages.lags_up_to(min(longest, _LONGEST_SHAPE_LAG), growth=2):
        before, after, track = recording.successive_steps(lag)
        lags = np.full(2, lag)
        yield "bending", lag, _mean(np.abs(after - before) ** 2, lag, lags, track)
        moves: dict[str, np.ndarray] = {"steps": recording.steps(lag), "bends": after - before}
        if headings:
            turns, gaps = headings.turns(int(lag))
            turns = turns[np.abs(gaps - lag) <= 0.04 * lag][:: recording.stride(lag)]
            moves["turns"] = turns - turns.mean() if len(turns) else turns
        for kind, terms in moves.items():
            if shape := averages.peakedness(terms, lag):
                yield kind, lag, Observed(shape, len(terms), lags)
