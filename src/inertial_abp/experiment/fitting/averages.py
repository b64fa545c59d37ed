"""Time averages at a lag. Their errors come from the scatter among stretches of the recording."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from .recording import Recording

_STRETCHES = (5, 48)  # fewest and most
_LAGS_A_STRETCH = 3


class Measured(NamedTuple):
    value: float
    stderr: float
    freedom: int  # the degrees of freedom of `stderr`


class Likeness(NamedTuple):
    lag: float
    product: complex  # of a step and the conjugate of the one before
    share: float  # of their mean square
    independent: float  # pairs of steps

    @property
    def sureness(self) -> float:
        return self.share * self.independent**0.5


def lags_up_to(longest: float, growth: float) -> list[float]:
    count = int(np.log(max(longest, 1)) / np.log(growth) + 1e-9) + 1
    return np.unique(np.round(growth ** np.arange(count))).tolist()


def two_lags(gaps: Floats) -> Floats:
    """With the mean and variance of the `gaps`, so that they can stand in for all of them."""
    return gaps.mean() + gaps.std() * np.array([-1, 1])


def mean(terms: Floats, lag: float) -> Measured | None:
    """None if the terms, which are in order of time, are too few for an error."""
    stretches = min(int(len(terms) / (_LAGS_A_STRETCH * min(lag + 2, 6))), _STRETCHES[1])
    if stretches < _STRETCHES[0]:
        return None
    value = terms.mean()
    sums = np.add.reduceat(terms - value, np.arange(stretches) * len(terms) // stretches)
    stderr = np.sqrt(sums @ sums * stretches / (stretches - 1)) / len(terms)
    return Measured(float(value), float(stderr), stretches - 1)


def peakedness(steps: np.ndarray, lag: float) -> Measured | None:
    """⟨r⁴⟩/⟨r²⟩²: 1 for steps of one length, 2 for Gaussian ones in the plane, 3 on a line."""
    if not np.any(steps):
        return None
    squares = np.abs(steps) ** 2 / np.mean(np.abs(steps) ** 2)
    ratio = np.mean(squares**2)
    return mean(squares**2 - 2 * ratio * (squares - 1), lag)  # linearised, for its error


def likenesses(recording: Recording) -> list[Likeness]:
    """How much a step resembles the one before, at growing lags."""
    found = []
    for lag in lags_up_to(recording.longest / 2, growth=2):
        before, after, _ = recording.successive_steps(lag)
        if np.any(before):
            product = complex(np.mean(after * before.conj()))
            # Noise makes steps undo each other.
            share = abs(complex(max(product.real, 0.0), product.imag)) / np.mean(
                np.abs(before) ** 2
            )
            found.append(Likeness(lag, product, share, len(before) / min(lag, 4)))
    return found
