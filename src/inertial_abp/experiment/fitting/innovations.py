"""What both likelihoods reduce to: errors of prediction, and the variances they should have."""

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Integers
from .kernels import kernel


class Innovations(NamedTuple):
    """The deviance, −2 ln L, of each set of parameters is Σ error²/variance + count·ln variance."""

    errors: Floats  # [term, set of parameters]
    variances: Floats
    counts: Floats  # [term]

    def score(self) -> tuple[float, Floats, Floats]:
        """The first set's deviance, and its slope and expected curvature towards each other set."""
        return _score(*self)


@kernel
def _score(errors: Floats, variances: Floats, counts: Floats) -> tuple[float, Floats, Floats]:
    others = errors.shape[1] - 1
    deviance, slope, curvature = 0.0, np.zeros(others), np.zeros((others, others))
    shift, stretch = np.empty(others), np.empty(others)
    variance = logarithm = inverse = math.nan
    for n in range(len(errors)):
        if variances[n, 0] != variance:
            variance = variances[n, 0]
            logarithm, inverse = math.log(variance), 1 / variance
        error = errors[n, 0]
        square = error * error * inverse
        deviance += square + counts[n] * logarithm
        for i in range(others):
            shift[i] = errors[n, i + 1] - error
            stretch[i] = (variances[n, i + 1] - variance) * inverse
            slope[i] += 2 * error * shift[i] * inverse + (counts[n] - square) * stretch[i]
            moved, stretched = 2 * inverse * shift[i], counts[n] * stretch[i]
            for j in range(i + 1):
                curvature[i, j] += moved * shift[j] + stretched * stretch[j]
    for i in range(others):
        for j in range(i):
            curvature[j, i] = curvature[i, j]
    return deviance, slope, curvature


@kernel
def contrast(
    errors: Floats, variances: Floats, slice_of: Integers, sums: Floats, terms: Floats
) -> float:
    """Add each error's rise in deviance, from the first set to the second, to its slice's sum.

    Returns the variance that the whole rise would have, were the errors independent and normal.
    """
    expected = 0.0
    ratio = logarithm = math.nan
    for n in range(len(errors)):
        own, other = 1 / variances[n, 0], 1 / variances[n, 1]
        if variances[n, 0] * other != ratio:
            ratio = variances[n, 0] * other
            logarithm = math.log(ratio)
        sums[slice_of[n]] += errors[n, 1] ** 2 * other - errors[n, 0] ** 2 * own - logarithm
        terms[slice_of[n]] += 1
        expected += 2 * (ratio - 1) ** 2 + 4 * (errors[n, 1] - errors[n, 0]) ** 2 * ratio * other
    return expected
