"""What a Gaussian misses without angles: a swimmer's steps are of even length.

So their mean square scatters far less than the quasi-likelihood expects, and pins down the speed.
And a light swimmer can have the MSD of a heavy, noisy one, but noise and mass make steps uneven:
the measured evenness, 2 − ⟨r⁴⟩/⟨r²⟩², limits them. Only a model that falls short of it pays, since
real swimmers differ in speed, and that must not pass for mass.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ....base.arrays import Floats
from ..averages import lags_up_to, mean, peakedness, two_lags
from ..model.moments import Lags
from ..model.parameters import D_TRANS, MASS_TIME, POSITION_NOISE, drift
from ..model.swimming import INSTANT
from ..recording import Recording
from .scatter import Scatter

_SURE, _MARGIN = 5, 1.5  # standard errors
_EXACT = 1e-3  # the relative error to which any mean square is trusted
# Edges of the quadrature's bins, back from a step's end: in steps, then also in translation times
_DURING = np.append(np.linspace(0, 1, 6), np.ones(11))
_BEFORE = np.append(np.zeros(5), 7 * np.linspace(0, 1, 12) ** 1.7)


@dataclass(frozen=True)
class SteadySpeed:
    """Of the steps over the lag at which they are most surely even."""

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
            shape, msd = peakedness(steps, lag), mean(np.abs(steps) ** 2, lag)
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
        """Of the mean square and of the evenness, by set and in standard errors."""
        mean_square, even = lengths(sets, self.lags)
        error = math.hypot(*self.amplitudes, _EXACT * self.mean_square)
        shortfall = (self.least_evenness - even).clip(min=0) / self.stderr
        return np.array([(mean_square - self.mean_square) / error, shortfall])

    def rise_along(self, two_sets: Floats) -> tuple[Floats, float, float]:
        """Of the rise in squared misses: amplitudes, further variance and nominal variance."""
        square, even = 2 * np.diff(self.misses(two_sets))[:, 0]
        return (
            -square * self.amplitudes / math.hypot(*self.amplitudes),
            even**2,
            square**2 + even**2,
        )


def lengths(sets: Floats, lags: Lags) -> tuple[Floats, Floats]:
    """The mean square of the model's steps, and their evenness. That errs on the high side."""
    noiseless, time = sets.copy(), float(lags.t.mean())
    noiseless[:, [D_TRANS, POSITION_NOISE]] = 0
    drifted = np.mean(lags.t**2) * np.abs(drift(sets)) ** 2
    swum, moved = lags.msd(noiseless).mean(axis=0), lags.msd(sets).mean(axis=0) + drifted
    even = np.array([_evenness_of_swimming(time, *p) for p in sets[:, MASS_TIME:].tolist()])
    return moved, (even * swum**2 + drifted**2) / moved**2


@lru_cache(maxsize=64)  # most sets differ only in other parameters
def _evenness_of_swimming(lag: float, mu: float, d_rot: float, tau: float, turn: float) -> float:
    """A step is a weighted sum of past headings, and θ is Gaussian: so ⟨r⁴⟩ is a fourfold sum."""
    tau, mu = max(tau, INSTANT), max(mu, INSTANT)
    edges = lag * _DURING + mu * _BEFORE
    ago, total = (edges[1:] + edges[:-1]) / 2, lag / mu * _DURING + np.expm1(-edges / mu)
    weight = np.diff(total - np.expm1(-_BEFORE)) * np.exp(1j * turn * ago)
    apart = np.abs(ago[:, None] - ago) / tau
    turned = apart + np.expm1(-apart)
    c = np.exp(-min(d_rot * tau, 150 / turned.max()) * turned)  # keeps products in range
    pair, across = weight[:, None] * weight / c, (c[:, None] * c).reshape(-1, len(c))
    fourth = np.vdot(pair, (across.T * pair.ravel()) @ across).real
    # The bins cannot follow fast circling, so there nothing is claimed.
    trust = 0.85 * math.exp(-((turn * (mu + lag / 3) / 3) ** 4))
    return 1 - trust * min(fourth / np.vdot(weight, c @ weight).real ** 2 - 1, 1)
