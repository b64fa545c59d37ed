"""Two further terms of the deviance, for tracks without angles.

A swimmer's steps all have nearly the same length, which a Gaussian likelihood ignores.

1. Their mean square scatters far less than a Gaussian's, so it determines the speed well.
2. A light swimmer can have the same MSD as a heavy, noisy one. But noise and mass make the steps
   uneven, so the measured evenness, 2 − ⟨r⁴⟩/⟨r²⟩², limits both. A model is penalised only if its
   steps are less even than the measured ones. Real swimmers also differ in speed, and that must not
   be taken for mass.
"""

import math
from dataclasses import dataclass

import numpy as np

from ....base.arrays import Complexes, Floats
from ..averages import kurtosis, lags_up_to, mean, two_lags
from ..kernels import jitable, kernel
from ..model.moments import Lags
from ..model.parameters import D_ROT, D_TRANS, MASS_TIME, POSITION_NOISE, SPIN_TIME, TURN, drift
from ..model.swimming import INSTANT, ramp
from ..recording import Recording
from .scatter import Scatter

_SURE, _MARGIN = 5, 1.5  # standard errors
_EXACT = 1e-3  # the relative error to which any mean square is trusted
# The edges of the quadrature's bins, going back in time from the end of a step
_DURING = np.linspace(0, 1, 6)  # in units of the step's duration
_BEFORE = 7 * np.linspace(0, 1, 12) ** 1.7  # from the step's start, in translation times


@dataclass(frozen=True)
class SteadySpeed:
    """Statistics of the steps, at the lag where the lower bound of their evenness is highest."""

    lags: Lags  # two, with the mean and variance of the steps' durations
    mean_square: float
    amplitudes: Floats  # of that mean, as from `Scatter`
    least_evenness: float
    stderr: float

    @classmethod
    def seen_in(cls, recording: Recording, scatter: Scatter) -> "SteadySpeed | None":
        found, most = None, 0.05
        for lag in lags_up_to(min(recording.longest / 2, 512), growth=2):
            earlier, later = recording.pairs(lag)
            steps = recording.z[later] - recording.z[earlier]
            shape, msd = kurtosis(steps, lag), mean(np.abs(steps) ** 2, lag)
            longer = mean(np.abs(recording.steps(2 * lag)) ** 2, lag)
            # Walls even out the steps too, but they slow the MSD down.
            if shape and msd and longer and longer.value > 2 * msd.value:
                # A small sample that happens to be even also understates its own error.
                chance = 2 * (shape.value - 1) * math.sqrt(min(lag, 4) / len(steps))
                stderr, even = max(shape.stderr, chance, 2e-3), 2 - shape.value
                if even - _SURE * stderr > most:
                    most = even - _SURE * stderr
                    lags = Lags(two_lags(recording.t[later] - recording.t[earlier]))
                    terms = np.abs(steps) ** 2 / len(steps)
                    amplitudes = scatter.amplitudes(terms, recording.row[(earlier + later) // 2])
                    found = cls(lags, msd.value, amplitudes, even - _MARGIN * stderr, stderr)
        return found

    def misses(self, sets: Floats) -> Floats:
        """For each set, the misfit of the mean square and of the evenness, in standard errors."""
        mean_square, even = lengths(sets, self.lags)
        error = math.hypot(*self.amplitudes, _EXACT * self.mean_square)
        shortfall = (self.least_evenness - even).clip(min=0) / self.stderr
        return np.array([(mean_square - self.mean_square) / error, shortfall])

    def rise_along(self, two_sets: Floats) -> tuple[Floats, float, float]:
        """What `Objective.distance` needs to know of the rise in these terms between two sets.

        That is its amplitudes as from `Scatter`, its further variance, and its nominal variance.
        """
        square, even = 2 * np.diff(self.misses(two_sets))[:, 0]
        return (
            -square * self.amplitudes / math.hypot(*self.amplitudes),
            even**2,
            square**2 + even**2,
        )


def lengths(sets: Floats, lags: Lags) -> tuple[Floats, Floats]:
    """The mean square of the model's steps, and an upper estimate of their evenness."""
    noiseless, time = sets.copy(), float(lags.t.mean())
    noiseless[:, [D_TRANS, POSITION_NOISE]] = 0
    drifted = np.mean(lags.t**2) * np.abs(drift(sets)) ** 2
    swum, moved = lags.msd(noiseless).mean(axis=0), lags.msd(sets).mean(axis=0) + drifted
    return moved, (_evenness_of_each(sets, time) * swum**2 + drifted**2) / moved**2


@kernel
def _evenness_of_each(sets: Floats, lag: float) -> Floats:
    even = np.empty(len(sets))
    for k in range(len(sets)):
        # Most sets differ from the one before only in parameters that do not matter here.
        if k == 0 or (sets[k, MASS_TIME:] != sets[k - 1, MASS_TIME:]).any():
            even[k] = _evenness_of_swimming(sets[k], lag)
        else:
            even[k] = even[k - 1]
    return even


@jitable
def _evenness_of_swimming(p: Floats, lag: float) -> float:
    """A step is a weighted sum of past headings, and θ is Gaussian: so ⟨r⁴⟩ is a fourfold sum."""
    tau, mu = max(p[SPIN_TIME], INSTANT), max(p[MASS_TIME], INSTANT)
    ago, weight = _past_headings(lag, mu, p[TURN])
    count = len(ago)
    strength = min(p[D_ROT] * tau, 150 / ramp((ago[-1] - ago[0]) / tau))  # against overflow
    c = np.empty((count, count))  # the correlation of the headings in two bins
    for i in range(count):
        for j in range(i + 1):
            c[i, j] = c[j, i] = math.exp(-strength * ramp((ago[i] - ago[j]) / tau))
    pair, second, fourth = np.empty((count, count), np.complex128), 0.0, 0.0
    for i in range(count):
        for j in range(count):
            second += (weight[i] * weight[j].conjugate()).real * c[i, j]
            # The sums below take each pair of bins in only one of its two orders.
            pair[i, j] = weight[i] * weight[j] * ((1 if i == j else 2) / c[i, j])
    for i in range(count):
        for j in range(i + 1):
            real = imaginary = 0.0
            for k in range(count):
                for m in range(k + 1):
                    across = c[i, k] * c[j, k] * c[i, m] * c[j, m]
                    real += pair[k, m].real * across
                    imaginary += pair[k, m].imag * across
            fourth += pair[i, j].real * real + pair[i, j].imag * imaginary
    # The bins are too wide for fast circling. There the result tends to 1, which rules out nothing.
    trust = 0.85 * math.exp(-((p[TURN] * (mu + lag / 3) / 3) ** 4))
    return 1 - trust * min(fourth / second**2 - 1, 1)


@jitable
def _past_headings(lag: float, mu: float, turn: float) -> tuple[Floats, Complexes]:
    """For each bin: its time before the step's end, and the weight of its heading in the step."""
    count = len(_DURING) + len(_BEFORE) - 2
    ago, weight = np.empty(count), np.empty(count, np.complex128)
    for i in range(count):
        j = i + 1 - len(_DURING)
        if j < 0:
            near, far = lag * _DURING[i], lag * _DURING[i + 1]
            share = ramp(far / mu) - ramp(near / mu)
        else:
            near, far = lag + mu * _BEFORE[j], lag + mu * _BEFORE[j + 1]
            share = math.expm1(-lag / mu) * (math.exp(-_BEFORE[j + 1]) - math.exp(-_BEFORE[j]))
        ago[i] = (near + far) / 2
        weight[i] = mu * share * np.exp(1j * turn * ago[i])
    return ago, weight
