"""Correct a swimmer's values by the mean square of its steps.

The quasi-likelihood takes steps for Gaussian, so it expects the speed to wander and trusts their
mean square too little. The fitted and the measured one are therefore two estimates of one number,
and are combined by how each really scatters along the recording: a control variate.
"""

import numpy as np

from ...base.arrays import Floats
from . import moments
from .averages import two_lags
from .descent import Pull, descend
from .objective import STEP, Objective, Point
from .recording import Recording

_PROBE = 0.01  # standard errors, over which the deviance's slope is taken
_SLACK = 0.1  # standard errors, to which the combined estimate is met


def corrected(objective: Objective, recording: Recording, fitted: Point) -> Point:
    gaps = np.diff(recording.t)
    ends = np.flatnonzero((np.diff(recording.track) == 0) & (gaps < 1.5)) + 1
    squares = np.abs(recording.z[ends] - recording.z[ends - 1]) ** 2
    lags = two_lags(gaps[ends - 1])
    if not (squares.any() and lags[0] > 0):
        return fitted

    def excess(sets: Floats) -> Floats:
        """Of the model's mean square over the measured one."""
        return np.log([moments.curves(p, lags)[0].mean() / squares.mean() for p in sets])

    space, scatter, free = objective.space, objective.scatter, np.array(sorted(fitted.free), int)
    inside = (space.low[free] < fitted.x[free]) & (fitted.x[free] < space.high[free])
    here, *beside = excess(fitted.sets)
    slope = (np.array(beside) - here)[inside] / STEP
    cheapest = np.linalg.pinv(fitted.curvature[np.ix_(inside, inside)], hermitian=True) @ slope
    if not (variance := 2 * slope @ cheapest) > 0:
        return fitted

    # What each part of the recording adds to either estimate.
    stride, probe = 2 * _PROBE / np.sqrt(variance), fitted.x.copy()
    probe[free[inside]] += stride * cheapest
    other = space.parameters(probe.clip(space.low, space.high)[None])[0]
    by_fit = -objective.rise_along(np.stack([fitted.p, other]))[0] / stride
    slice_of = scatter.slice_of[ends]
    direct = scatter.amplitudes(
        np.bincount(slice_of, squares / squares.sum(), scatter.slices),
        np.bincount(slice_of, minlength=scatter.slices),
    )
    apart = by_fit - direct
    target = here * (1 - np.clip(by_fit @ apart / (apart @ apart), 0, 1))
    pull = Pull(
        lambda sets: (excess(sets) - target) / (_SLACK * np.sqrt(variance)), fitted.deviance
    )
    return descend(objective, fitted, pull)
