"""Use the finest frame rate at which the model describes a step.

Smoothed tracks are more predictable than any particle, and so are a robot's own vibrations. Taking
only every few frames hides the vibrations, and turns smoothing into an ordinary blur.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ....base.arrays import Floats
from ..cleaning.pixels import least_stride
from ..likelihood.objective import Objective
from ..likelihood.steps import StepLikelihood
from ..model.parameters import of_angle
from ..recording import Recording
from .minima import Minima
from .starts import explore

_STRIDES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64)
_FEWEST_STEPS = 100  # that thinning must leave
# Thinning starts if `StepLikelihood.excess` is above _SMOOTHED by three standard errors, and goes
# on while it is so far above _PLAUSIBLE. A moving average over three frames gives 0.3.
_SMOOTHED, _PLAUSIBLE = 0.1, 0.03


class Sampled(NamedTuple):
    minima: Minima
    stride: int
    for_pixels: int | None  # the stride that rounding to pixels needs, or None if none is enough
    excess: dict[int, tuple[float, float]]  # at each stride that was tried

    @property
    def recording(self) -> Recording:
        return self.minima.objective.recording


def search(
    pieces: Recording, fixed: Mapping[str, float], on_evaluation: Callable[[], object]
) -> Sampled:
    tracks = pieces.track[-1] + 1  # each has one step fewer than points
    steps = {stride: np.count_nonzero(pieces.t % stride < 1) - tracks for stride in _STRIDES[1:]}
    strides = [1, *(stride for stride in steps if steps[stride] >= _FEWEST_STEPS)]
    for_pixels = least_stride(pieces, strides)
    strides, excess = strides[strides.index(for_pixels or 1) :], {}

    def searched(stride: int) -> Sampled:
        minima = explore(Objective.of(pieces.thinned(stride), fixed, on_evaluation))
        if (best := minima.best({})).deviance == np.inf:
            raise ValueError("the model cannot describe these tracks with those values fixed")
        excess[stride] = _excess(minima.objective.recording, best.p)
        return Sampled(minima, stride, for_pixels, excess)

    def exceeds(stride: int, allowed: float) -> bool:
        return not excess[stride][0] - 3 * excess[stride][1] < allowed

    finest = searched(strides[0])
    if exceeds(finest.stride, _SMOOTHED):
        for stride in strides[1:]:
            # Inertia can mimic what is left of smoothing until the stride is twice as long again.
            if 2 * stride in strides and not exceeds(searched(stride).stride, _PLAUSIBLE):
                return searched(2 * stride)
    return finest


def _excess(recording: Recording, p: Floats) -> tuple[float, float]:
    """The larger excess, of positions or angles. A moving average shows only with `dense`."""
    parts = [(recording, p)]
    if recording.has_angles:
        parts.append((recording.angles, of_angle(p[None])[0]))
    return max(StepLikelihood(series, dense=True).excess(own) for series, own in parts)
