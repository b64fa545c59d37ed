"""The delay: the lag at which the velocity correlates best with the earlier heading.

It is negative if the velocity leads the heading.
"""

import math
from collections.abc import Callable

import numpy as np

from ....base.arrays import Floats, Integers
from ..averages import Measured
from ..model.moments import ZU, Lags
from ..recording import Recording

_PARTS = 20  # Jackknife errors leave out each of this many parts of the recording in turn.
_SPACINGS = (1, 2, 4, 8, 16)  # frames between three lags; noise or even turning needs wider ones
_SHARP = 5  # standard errors by which a peak must stand out
_MOST_MOVES = 100

# Takes three lags from the heading to a step's end, and returns a row of correlations for each.
_Alike = Callable[[Integers], Floats]


def delay(recording: Recording, p: Floats) -> tuple[Measured | None, float]:
    """The measured delay, and the one that `p` predicts. A steady circler shows no delay."""

    def fitted(lags: Integers) -> Floats:
        moved = Lags(np.append(lags, lags - 1.0)).products(p[None])[ZU]
        return np.abs(moved[:3] - moved[3:6])

    if not (measured := _measured(recording)):
        return None, math.nan
    for spacing in _SPACINGS:
        peaks, heights = _peak(measured, spacing)
        stderr, noise = (own.std() * math.sqrt(_PARTS - 1) for own in (peaks, heights))
        if heights[0] > _SHARP * noise:
            return Measured(peaks[0], stderr, _PARTS - 1), _peak(fitted, spacing)[0][0]
    return None, math.nan


def _measured(recording: Recording) -> _Alike | None:
    """The first column of the correlation uses all steps. Each further one leaves out one part."""
    start, end = recording.pairs(1, within=0.5)
    if not (recording.heading_known.any() and len(end) > 5 * _PARTS):
        return None
    moves, parts = recording.z[end] - recording.z[start], np.arange(_PARTS) * len(end) // _PARTS

    def alike(lags: Integers) -> Floats:
        at = np.array([recording.after(end, -lag, within=0.5) for lag in lags])
        is_own = (at >= 0) & (recording.track[at] == recording.track[end])
        known = (is_own & recording.heading_known[at]).all(axis=0)
        terms = np.where(known, moves * np.exp(-1j * recording.theta[at]), 0)
        sums = np.add.reduceat(terms, parts, axis=1)
        return np.abs(sums.sum(axis=1, keepdims=True) - np.c_[np.zeros(3), sums])

    return alike


def _peak(alike: _Alike, spacing: int) -> tuple[Floats, Floats]:
    """Climb from lag 0 to a peak and fit a parabola. Return the peak's lag and relative height."""
    lag = 0
    for _ in range(_MOST_MOVES):
        before, here, after = alike(lag + spacing * np.array([-1, 0, 1]))
        if not here.all():
            break
        if here[0] > max(before[0], after[0]):
            height = (2 * here - before - after).clip(min=1e-300)
            # A step's middle is half a frame before its end.
            beside = ((after - before) / (2 * height)).clip(-9, 9)
            return lag - 0.5 + spacing * beside, height / here
        lag += spacing if after[0] > before[0] else -spacing
    return np.array([math.nan]), np.zeros(1)
