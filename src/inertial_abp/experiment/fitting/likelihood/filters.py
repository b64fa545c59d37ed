"""For each group of steps, the linear filter that predicts them best under given parameters.

It comes from the model's exact second moments, averaged over the lags that really occur in the
group. So the true parameters predict best on average, whatever the gaps and although the steps are
not Gaussian. The last axis of every array runs over sets of parameters, and is vectorised.
"""

import math

import numpy as np

from ....base.arrays import Complexes, Floats, Integers
from ..kernels import jitable, kernel
from ..model.moments import Lags
from .predictors import Group

_TICK = 0.25  # frames between the tabulated lags, if times are uneven


class Filters:
    def __init__(self, t: Floats, groups: list[Group]) -> None:
        self.shapes = np.array([(g.angles, g.points.shape[1] - 1) for g in groups])
        ends = [t[g.points[:, [*range(g.angles + 1), -1]]] for g in groups]
        tick = 1.0 if np.array_equal(t, np.round(t)) else _TICK
        span = int(max(np.ptp(times, axis=1).max() for times in ends) / tick) + 4
        pairs = [
            _histogram(times[i] - times[j], span) if i > j else ([2 * span], [1.0])
            for times in (t[g.points.T] / tick for g in groups)
            for i in range(len(times))
            for j in range(i + 1)
        ]
        slots, shares = (np.concatenate(column) for column in zip(*pairs, strict=True))
        used, lag = np.unique(slots, return_inverse=True)
        self._lags = Lags(tick * np.where(used < span, used, span - used)[:-1])
        self._histograms = np.cumsum([len(own) for own, _ in pairs]), lag, shares

    def under(self, sets: Floats) -> tuple[Complexes, Floats]:
        """Each group's weights for its angles and steps, and the variance of the error."""
        return _best_filters(self._lags.products(sets), self.shapes, *self._histograms)


@kernel
def _histogram(lags: Floats, span: int) -> tuple[Integers, Floats]:
    """A lag between two ticks is shared among four, so as to interpolate by a cubic.

    Slots from `span` on are negative lags, and slot 2·span pairs a point with itself.
    """
    tally = np.zeros(2 * span)
    for lag in lags:
        first = max(int(abs(lag)) - 1, 0)
        x, slot = abs(lag) - first, first + span if lag < 0 else first
        tally[slot] -= (x - 1) * (x - 2) * (x - 3) / 6
        tally[slot + 1] += x * (x - 2) * (x - 3) / 2
        tally[slot + 2] -= x * (x - 1) * (x - 3) / 2
        tally[slot + 3] += x * (x - 1) * (x - 2) / 6
    slots = np.flatnonzero(tally)
    return slots, tally[slots] / len(lags)


@kernel
def _best_filters(
    products: Complexes, shapes: Integers, ends: Integers, lag: Integers, share: Floats
) -> tuple[Complexes, Floats]:
    widest, sets = shapes[:, 1].max(), products.shape[2]
    filters = np.zeros((len(shapes), widest, sets), np.complex128)
    variances = np.empty((len(shapes), sets))
    matrix = np.empty((widest + 1, widest + 1, sets), np.complex128)
    sums, terms = matrix.view(np.float64), products.view(np.float64)
    pair, entry = 0, 0
    for g in range(len(shapes)):
        angles, size = shapes[g, 0], shapes[g, 1]
        for i in range(size + 1):
            for j in range(i + 1):
                kind = (i >= angles) + (j >= angles)  # UU, ZU or ZZ, by the number of positions
                for k in range(2 * sets):
                    sums[i, j, k] = 0
                while entry < ends[pair]:
                    weight, at = share[entry], lag[entry]
                    for k in range(2 * sets):
                        sums[i, j, k] += weight * terms[kind, at, k]
                    entry += 1
                pair += 1
        _positions_to_steps(matrix, angles, size)
        _predict_last(matrix, size, filters[g], variances[g])
    return filters, variances


@jitable
def _positions_to_steps(matrix: Complexes, angles: int, size: int) -> None:
    """Difference the rows and columns of positions, within the lower triangle."""
    sets = matrix.shape[2]
    for i in range(angles, size):
        for k in range(sets):
            matrix[i, i + 1, k] = matrix[i + 1, i, k].conjugate()
        for j in range(i + 2):
            for k in range(sets):
                matrix[i, j, k] = matrix[i + 1, j, k] - matrix[i, j, k]
        for j in range(angles, i + 1):
            for k in range(sets):
                matrix[i, j, k] = matrix[i, j + 1, k] - matrix[i, j, k]


@jitable
def _predict_last(matrix: Complexes, size: int, weights: Complexes, left: Floats) -> None:
    """Regress the last variable on the others, by Cholesky: the weights, and the variance left."""
    sets = matrix.shape[2]
    re, im = np.empty((size, size, sets)), np.empty((size, size, sets))
    real, imaginary = np.empty(sets), np.empty(sets)
    for i in range(size):
        for j in range(i + 1):
            for k in range(sets):
                real[k], imaginary[k] = matrix[i, j, k].real, matrix[i, j, k].imag
            for m in range(j):
                for k in range(sets):
                    real[k] -= re[i, m, k] * re[j, m, k] + im[i, m, k] * im[j, m, k]
                    imaginary[k] -= im[i, m, k] * re[j, m, k] - re[i, m, k] * im[j, m, k]
            if j < i:
                for k in range(sets):
                    re[i, j, k], im[i, j, k] = real[k] * re[j, j, k], imaginary[k] * re[j, j, k]
        for k in range(sets):
            re[i, i, k] = 1 / math.sqrt(real[k])  # NaN if the matrix is not positive
    for k in range(sets):
        left[k], weights[size - 1, k] = real[k], 1
    for j in range(size - 2, -1, -1):
        for i in range(j + 1, size):
            for k in range(sets):
                weights[j, k] -= weights[i, k] * complex(re[i, j, k], im[i, j, k])
        for k in range(sets):
            weights[j, k] *= re[j, j, k]
