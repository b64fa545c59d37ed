"""A Gaussian quasi-likelihood of the steps, each given its predictors (a Vecchia approximation).

The filter of a group of steps comes from the model's exact second moments, averaged over the lags
that really occur in the group. So the true parameters predict best on average, whatever the gaps
and although the steps are not Gaussian. The data enter through one small matrix a group, and an
evaluation costs the same for any number of points.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Complexes, Floats, Integers
from . import moments
from .innovations import Innovations
from .kernels import jitable, kernel
from .model import ANGLE_NOISE, D_TRANS, OFFSET, POSITION_NOISE, VELOCITY
from .moments import ACTIVE, AHEAD, BEHIND, HEADING, THERMAL
from .predictors import Group, group_steps
from .recording import Recording

_TICK = 0.25  # frames between the tabulated lags, if times are uneven
_CHUNK = 20_000  # steps
_NUGGET = 1e-11  # keeps the covariance of noiseless, smooth data positive


class _Lags(NamedTuple):
    """For each pair of points in each group, which lags occur and how often."""

    nodes: Floats
    ends: Integers  # of each pair's entries
    node: Integers  # counted on past the last node for a negative lag
    share: Floats


class PositionLikelihood:
    def __init__(self, recording: Recording, theta: Floats) -> None:
        self._groups = group_steps(recording, theta)
        self._z, self._u = recording.z, np.exp(1j * np.nan_to_num(theta))
        self._shapes = np.array([(g.angles, g.points.shape[1] - 1) for g in self._groups])
        self._lags = _count_lags(recording.t, self._groups)
        widest = self._shapes[:, 1].max()
        self._roots = np.zeros((len(self._groups), widest, widest), complex)
        for root, group in zip(self._roots, self._groups, strict=True):
            factor = self._root_of_products(group)
            root[: len(factor), : factor.shape[1]] = factor
        sizes = np.array([len(group.points) for group in self._groups])
        self._counts = np.repeat(sizes / self._shapes[:, 1], 2 * self._shapes[:, 1])
        self.uses_angles = bool(self._shapes[:, 0].any())
        # The point that each error of `step_by_step` belongs to.
        self.points = np.concatenate([group.points[:, -1] for group in self._groups]).repeat(2)

    def innovations(self, sets: Floats) -> Innovations:
        """In few terms, with the sums of squares and products that all the steps would give."""
        errors, variances = _condensed_errors(*self._filters(sets), self._shapes, self._roots)
        return Innovations(errors, variances, self._counts)

    def step_by_step(self, sets: Floats) -> tuple[Floats, Floats]:
        """The error and variance of each coordinate of each step, for two sets of parameters."""
        filters, variances = self._filters(sets)
        errors, start = np.empty((len(self.points), len(sets))), 0
        for group, weights in zip(self._groups, filters, strict=True):
            end = start + 2 * len(group.points)
            _step_errors(group.points, group.angles, weights, self._u, self._z, errors[start:end])
            start = end
        return errors, variances.repeat([2 * len(g.points) for g in self._groups], axis=0)

    def _filters(self, sets: Floats) -> tuple[Complexes, Floats]:
        return _best_filters(sets, self._shapes, *self._lags)

    def _root_of_products(self, group: Group) -> Complexes:
        """Triangular R with |Ra|² the sum of squared errors of the filter a."""
        root = np.empty((0, group.points.shape[1] - 1), complex)
        for start in range(0, len(group.points), _CHUNK):
            angles, positions = np.hsplit(group.points[start : start + _CHUNK], [group.angles])
            rows = np.hstack([self._u[angles], np.diff(self._z[positions])])
            root = np.asarray(np.linalg.qr(np.vstack([root, rows]), mode="r"))
        return root


def _count_lags(t: Floats, groups: list[Group]) -> _Lags:
    longest = max(np.ptp(t[g.points[:, [*range(g.angles + 1), -1]]], axis=1).max() for g in groups)
    tick = 1.0 if np.array_equal(t, np.round(t)) else _TICK
    span, ticks = int(longest / tick) + 4, t / tick
    counted = [_histograms(ticks, g.points, span) for g in groups]
    sizes, lags, shares = (np.concatenate(column) for column in zip(*counted, strict=True))
    distance = lags % span * tick
    nodes = moments.nodes_through(distance)
    node = np.searchsorted(nodes, distance) + len(nodes) * (lags >= span)
    return _Lags(nodes, np.cumsum(sizes), node, shares)


@kernel
def _histograms(t: Floats, points: Integers, span: int) -> tuple[Integers, Integers, Floats]:
    """A lag between two ticks is shared among four, so as to interpolate by a cubic."""
    width = points.shape[1]
    sizes, tally = np.zeros(width * (width - 1) // 2, np.int64), np.zeros(2 * span)
    times = np.empty((width, len(points)))
    for n in range(len(points)):
        for i in range(width):
            times[i, n] = t[points[n, i]]
    lags, shares, pair = [0][:0], [0.0][:0], 0
    for i in range(width):
        for j in range(i):
            low, high = 2 * span, 0
            for n in range(len(points)):
                lag = times[i, n] - times[j, n]
                k = int(abs(lag))
                x, slot = abs(lag) - k, k + span * (lag < 0)
                if x == 0:
                    tally[slot] += 1
                else:
                    x, slot = (x + 1, slot - 1) if k else (x, slot)
                    tally[slot] -= (x - 1) * (x - 2) * (x - 3) / 6
                    tally[slot + 1] += x * (x - 2) * (x - 3) / 2
                    tally[slot + 2] -= x * (x - 1) * (x - 3) / 2
                    tally[slot + 3] += x * (x - 1) * (x - 2) / 6
                low, high = min(low, slot), max(high, slot + 4)
            for slot in range(low, high):
                if tally[slot]:
                    lags.append(slot)
                    shares.append(tally[slot] / len(points))
                    sizes[pair] += 1
                    tally[slot] = 0
            pair += 1
    return sizes, np.array(lags), np.array(shares)


@kernel
def _best_filters(
    sets: Floats, shapes: Integers, nodes: Floats, ends: Integers, node: Integers, share: Floats
) -> tuple[Complexes, Floats]:
    """Each group's weights for its angles and steps, and one coordinate's error variance."""
    widest, count = shapes[:, 1].max(), len(nodes)
    filters = np.zeros((len(shapes), len(sets), widest), np.complex128)
    variances = np.empty((len(shapes), len(sets)))
    table, products = np.empty((5, count), np.complex128), np.empty((3, 2 * count), np.complex128)
    matrix = np.empty((widest + 1, widest + 1), np.complex128)
    for k in range(len(sets)):
        p = sets[k]
        if moments.needs_new_table(sets, k):
            moments.fill_table(p, nodes, table)
        _fill_products(p, table, products)
        pair, entry = 0, 0
        for g in range(len(shapes)):
            angles, size = shapes[g, 0], shapes[g, 1]
            for i in range(size + 1):
                for j in range(i):
                    kind, total = (i >= angles) + (j >= angles), 0j
                    while entry < ends[pair]:
                        product = products[kind, node[entry]]
                        total += complex(share[entry] * product.real, share[entry] * product.imag)
                        entry += 1
                    matrix[i, j] = total
                    pair += 1
                matrix[i, i] = _NUGGET + (1 if i < angles else 2 * p[POSITION_NOISE] ** 2)
            _positions_to_steps(matrix, angles, size)
            variances[g, k] = _predict_last(matrix, size, filters[g, k]) / 2
    return filters, variances


@jitable
def _fill_products(p: Floats, table: Complexes, products: Complexes) -> None:
    """⟨uu*⟩, ⟨zu*⟩ and ⟨zz*⟩ at each lag, but for terms that cancel between positions."""
    count, blur = table.shape[1], math.exp(-(p[ANGLE_NOISE] ** 2) / 2)
    drive = cmath.rect(p[VELOCITY] * blur, p[OFFSET])
    for i in range(count):
        products[0, i] = blur * blur * table[HEADING, i]
        products[0, count + i] = products[0, i].conjugate()
        products[1, i], products[1, count + i] = drive * table[AHEAD, i], drive * table[BEHIND, i]
        products[2, i] = -(p[VELOCITY] ** 2) * table[ACTIVE, i] - p[D_TRANS] * table[THERMAL, i]


@jitable
def _positions_to_steps(matrix: Complexes, angles: int, size: int) -> None:
    """Difference the rows and columns of positions, within the lower triangle."""
    for i in range(angles, size):
        matrix[i, i + 1] = matrix[i + 1, i].conjugate()
        for j in range(i + 2):
            matrix[i, j] = matrix[i + 1, j] - matrix[i, j]
        for j in range(angles, i + 1):
            matrix[i, j] = matrix[i, j + 1] - matrix[i, j]


@jitable
def _predict_last(matrix: Complexes, size: int, weights: Complexes) -> float:
    """The weights that leave the least of the last variable, by Cholesky, and the variance left."""
    left = 0.0
    for i in range(size):
        left = matrix[i, i].real
        for j in range(i):
            total = matrix[i, j]
            for m in range(j):
                total -= matrix[i, m] * matrix[j, m].conjugate()
            matrix[i, j] = total * matrix[j, j].real
            left -= matrix[i, j].real ** 2 + matrix[i, j].imag ** 2
        matrix[i, i] = 1 / math.sqrt(left)  # NaN if the matrix is not positive
    weights[size - 1] = 1
    for j in range(size - 2, -1, -1):
        total = 0j
        for i in range(j + 1, size):
            total -= weights[i] * matrix[i, j]
        weights[j] = total * matrix[j, j].real
    return left


@kernel
def _condensed_errors(
    filters: Complexes, group_variances: Floats, shapes: Integers, roots: Complexes
) -> tuple[Floats, Floats]:
    errors = np.empty((2 * shapes[:, 1].sum(), filters.shape[1]))
    variances, n = np.empty_like(errors), 0
    for g in range(len(shapes)):
        for i in range(shapes[g, 1]):
            for k in range(filters.shape[1]):
                total = 0j
                for j in range(i, shapes[g, 1]):
                    total += roots[g, i, j] * filters[g, k, j]
                errors[n, k], errors[n + 1, k] = total.real, total.imag
                variances[n, k] = variances[n + 1, k] = group_variances[g, k]
            n += 2
    return errors, variances


@kernel
def _step_errors(
    points: Integers, angles: int, filters: Complexes, u: Complexes, z: Complexes, errors: Floats
) -> None:
    """Of two filters at once, since fetching the points takes most of the time."""
    for n in range(len(points)):
        one = other = 0j
        for j in range(angles):
            value = u[np.uint32(points[n, j])]
            one, other = one + filters[0, j] * value, other + filters[1, j] * value
        before = z[points[n, angles]]
        for j in range(angles, points.shape[1] - 1):
            after = z[np.uint32(points[n, j + 1])]
            value, before = after - before, after
            one, other = one + filters[0, j] * value, other + filters[1, j] * value
        errors[2 * n, 0], errors[2 * n + 1, 0] = one.real, one.imag
        errors[2 * n, 1], errors[2 * n + 1, 1] = other.real, other.imag
