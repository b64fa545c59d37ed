"""The mean speed and the turning rate, measured without a model. See also `delay.py`."""

from typing import NamedTuple

import numpy as np

from ....base.arrays import Floats, Integers
from .. import averages
from ..averages import Measured
from ..model.moments import ZZ, Lags
from ..model.parameters import TURN
from ..recording import Recording

_FAINTEST = 0.05  # a correlation that is weaker shows no direction of motion


class Turns(NamedTuple):
    rates: Floats
    particle: Integers
    duration: float  # of each turn, without its overlap with the next


def mean_speed(recording: Recording, lag: float) -> Measured | None:
    earlier, later = recording.pairs(lag, within=0.5)
    steps, gaps = (series[later] - series[earlier] for series in (recording.z, recording.t))
    return averages.mean(np.abs(steps) / gaps, lag)


def clear_lag(recording: Recording, share: float) -> float | None:
    """The first lag at which successive steps reach that `share` of their highest correlation.

    Shorter steps are more noise and diffusion than swimming. None if no step resembles the last.
    """
    alike = [
        row
        for row in averages.step_correlations(recording)
        if row.share > _FAINTEST and row.significance > 5
    ]
    most = max((row.share for row in alike), default=0)
    return next((row.lag for row in alike if row.share >= share * most), None)


def turns(recording: Recording, lag: float | None) -> Turns | None:
    """The turning rates of the angle or, without one, of the direction of steps over `lag`."""
    if recording.has_angles:
        angles = recording.angles
        gaps, changes = (np.diff(series)[angles.linked] for series in (angles.t, angles.z))
        rate = angles.mean_velocity.real
        rates = rate + (changes - rate * gaps) / gaps.mean()
        return Turns(rates, angles.particle[1:][angles.linked], gaps.mean())
    before, after, middle = recording.successive_steps(lag or 1)
    if not (lag and (products := after * before.conj()).any()):
        return None
    rates = (np.angle(products.mean()) + (products / products.mean()).imag) / lag
    return Turns(rates, recording.particle[middle], recording.stride(lag))


def fitted_turning_rate(p: Floats, lag: float | None) -> float:
    if lag is None:
        return p[TURN]
    once, twice, itself = Lags(np.array([lag, 2 * lag])).products(p[None])[ZZ, :, 0]
    return float(np.angle(2 * once - twice - itself)) / lag
