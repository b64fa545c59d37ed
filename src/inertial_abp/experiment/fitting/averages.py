"""Time averages at a given lag, with standard errors from block averaging."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from .recording import Recording

_STRETCHES = (5, 48)  # the fewest and the most blocks
_LAGS_A_STRETCH = 3


class Measured(NamedTuple):
    value: float
    stderr: float
    freedom: int  # the degrees of freedom of `stderr`


class StepCorrelation(NamedTuple):
    lag: float
    product: complex  # the mean of step × conj(previous step)
    share: float  # the size of that product, relative to the mean square step
    independent: float  # the number of independent pairs of steps

    @property
    def significance(self) -> float:
        return self.share * self.independent**0.5


def lags_up_to(longest: float, growth: float) -> list[float]:
    count = int(np.log(max(longest, 1)) / np.log(growth) + 1e-9) + 1
    return np.unique(np.round(growth ** np.arange(count))).tolist()


def two_lags(gaps: Floats) -> Floats:
    """Two lags with the mean and variance of the `gaps`, to be used in place of all of them."""
    return gaps.mean() + gaps.std() * np.array([-1, 1])


def mean(terms: Floats, lag: float) -> Measured | None:
    """The mean of `terms`, which are in order of time, or None if they are too few."""
    stretches = min(int(len(terms) / (_LAGS_A_STRETCH * min(lag + 2, 6))), _STRETCHES[1])
    if stretches < _STRETCHES[0]:
        return None
    value = terms.mean()
    sums = np.add.reduceat(terms - value, np.arange(stretches) * len(terms) // stretches)
    stderr = np.sqrt(sums @ sums * stretches / (stretches - 1)) / len(terms)
    return Measured(float(value), float(stderr), stretches - 1)


def kurtosis(steps: np.ndarray, lag: float) -> Measured | None:
    """⟨r⁴⟩/⟨r²⟩²: 1 for steps of one length, 2 for Gaussian ones in the plane, 3 on a line."""
    if not np.any(steps):
        return None
    squares = np.abs(steps) ** 2 / np.mean(np.abs(steps) ** 2)
    ratio = np.mean(squares**2)
    # The ratio is linearised, so that its error is that of a mean.
    return mean(squares**2 - 2 * ratio * (squares - 1), lag)


def step_correlations(recording: Recording) -> list[StepCorrelation]:
    """How much a step resembles the one before, at growing lags."""
    found = []
    for lag in lags_up_to(recording.longest / 2, growth=2):
        before, after, _ = recording.successive_steps(lag)
        if np.any(before):
            product = complex(np.mean(after * before.conj()))
            # The camera's noise gives a negative correlation, which is ignored.
            share = abs(complex(max(product.real, 0.0), product.imag)) / np.mean(
                np.abs(before) ** 2
            )
            found.append(StepCorrelation(lag, product, share, len(before) / min(lag, 4)))
    return found
