"""The averages by which a fit is checked, computed in the same way for data and replica."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....base.arrays import Floats, Integers
from .. import averages
from ..averages import Measured
from ..recording import Recording

_LONGEST_SHAPE_LAG = 64


class Observed(NamedTuple):
    measured: Measured
    terms: int
    lags: Floats  # Two lags with the mean and variance of the real ones, if times are uneven.
    by_track: tuple[np.ndarray, Integers] | None = None  # each track's sum of terms, and how many


Observations = dict[tuple[str, float], Observed]
_Found = Iterator[tuple[str, float, Observed | None]]


def observe(recording: Recording, longest: float) -> Observations:
    """All averages, by kind and lag.

    The kinds are "msd", "correlation", the mean square of bends as "bending", and the kurtosis of
    "step_spread" and "turn_spread". A bend is the change from one step to the next; without angles
    it stands for the turn.
    """
    found = (*_curves(recording, longest), *_shapes(recording, longest))
    return {(kind, lag): observed for kind, lag, observed in found if observed}


def _mean(
    terms: Floats, lag: float, gaps: Floats, track: Integers | None = None
) -> Observed | None:
    if not (terms.any() and (measured := averages.mean(terms, lag))):
        return None
    by_track = None if track is None else (np.bincount(track, terms), np.bincount(track))
    return Observed(measured, len(terms), averages.two_lags(gaps), by_track)


def _curves(recording: Recording, longest: float) -> _Found:
    for lag in averages.lags_up_to(longest, growth=1.25):
        earlier, later = recording.pairs(lag, within=0.5)
        steps = recording.z[later] - recording.z[earlier]
        gaps = recording.t[later] - recording.t[earlier]
        yield "msd", lag, _mean(np.abs(steps) ** 2, lag, gaps, recording.particle[earlier])
        if recording.has_angles:
            cosines = np.cos(recording.theta[later] - recording.theta[earlier])
            with_heading = recording.heading_known[later] & recording.heading_known[earlier]
            joined = with_heading | (recording.segment[later] == recording.segment[earlier])
            known = np.isfinite(cosines) & joined
            yield "correlation", lag, _mean(cosines[known], lag, gaps[known])


def _shapes(recording: Recording, longest: float) -> _Found:
    for lag in averages.lags_up_to(min(longest, _LONGEST_SHAPE_LAG), growth=2):
        before, after, middle = recording.successive_steps(lag)
        lags, turns = np.full(2, lag), after - before
        yield "bending", lag, _mean(np.abs(turns) ** 2, lag, lags, recording.particle[middle])
        if recording.has_angles and len(turns := recording.angles.steps(lag)):
            turns -= turns.mean()
        for kind, terms in ("step_spread", recording.steps(lag)), ("turn_spread", turns):
            if shape := averages.kurtosis(terms, lag):
                yield kind, lag, Observed(shape, len(terms), lags)
