"""A Gaussian quasi-likelihood of the steps, each given its predictors (a Vecchia approximation).

It serves positions, which are complex, and unwrapped angles, which are real. The data enter through
one small matrix a group, so an evaluation costs the same for any number of points.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ....base.arrays import Complexes, Floats, Integers
from ..kernels import kernel
from ..model.parameters import drift
from ..recording import Recording
from .filters import Filters
from .predictors import Group, group_steps

_CHUNK = 20_000  # steps
_WORST = 10  # the largest `excess` that is reported
_STEPS_A_WEIGHT = 5  # A group with fewer steps for each weight cannot fit a filter of its own.


class Score(NamedTuple):
    """The first set's deviance, −2 ln L, and its slope and Fisher curvature towards the others."""

    deviance: float
    slope: Floats
    curvature: Floats


class StepLikelihood:
    def __init__(self, recording: Recording, dense: bool = False) -> None:
        self._groups = groups = group_steps(recording, dense)
        self._filters = Filters(recording.t, groups)
        self._series = np.exp(1j * np.nan_to_num(recording.theta)), recording.z + 0j, recording.t
        self._coordinates = 1 if np.isrealobj(recording.z) else 2
        self._counts = np.array([len(group.points) for group in groups])
        self._roots = roots = [self._root_of_products(group) for group in groups]
        self._group = np.repeat(np.arange(len(groups)), [2 * len(root) for root in roots])
        self._least_squares = np.array([abs(root[-1, -1]) ** 2 for root in roots])
        self.rows = recording.row[np.concatenate([group.points[:, -1] for group in groups])]

    def deviances(self, sets: Floats) -> Floats:
        errors, variances, group = self._errors(sets)
        logarithms = self._coordinates * self._counts @ np.log(variances)
        return np.sum(errors**2 / variances[group], axis=0) + logarithms

    def score(self, sets: Floats) -> Score:
        errors, variances, group = self._errors(sets)
        errors /= np.sqrt(variances[group, :1])
        base, counts = errors[:, 0], self._coordinates * self._counts
        squares = np.bincount(group, base**2)
        shift, stretch = errors[:, 1:] - errors[:, :1], variances[:, 1:] / variances[:, :1] - 1
        return Score(
            squares.sum() + counts @ np.log(variances[:, 0]),
            2 * base @ shift + (counts - squares) @ stretch,
            2 * shift.T @ shift + (counts * stretch.T) @ stretch,
        )

    def rises(self, two_sets: Floats) -> tuple[Floats, float]:
        """Each step's rise in deviance between two sets, and their sum's variance if Gaussian."""
        filters, variances = self._filters.under(two_sets)
        drifts, rises, gaussian = drift(two_sets), [], 0.0
        for group, weights, (one, other) in zip(self._groups, filters, variances / 2, strict=True):
            first, second = _each_error(group.points, group.angles, weights, drifts, self._series)
            squares = np.abs(second) ** 2 / other - np.abs(first) ** 2 / one
            rises.append(squares + self._coordinates * math.log(other / one))
            gaussian += 2 * self._coordinates * len(first) * (one / other - 1) ** 2
            gaussian += 4 * np.vdot(second - first, second - first).real * one / other**2
        return np.concatenate(rises), gaussian

    def excess(self, p: Floats) -> tuple[float, float]:
        """How much worse `p` predicts the steps than a least-squares filter without a model.

        Returns the ratio of their error variances minus 1, and the standard error of that.
        """
        errors, _, group = self._errors(p[None])
        angles, sizes = self._filters.shapes.T
        weights = 2 * sizes - angles - 1
        ample = (self._counts > _STEPS_A_WEIGHT * weights) & (self._least_squares > 0)
        if not ample.any():
            return 0.0, math.inf
        counts, weights = self._counts[ample], weights[ample]
        ratios = np.bincount(group, errors[:, 0] ** 2)[ample] / self._least_squares[ample]
        excess = math.expm1(np.average(np.log(ratios * (1 - weights / counts)), weights=counts))
        excess = float(np.nan_to_num(excess, nan=_WORST).clip(0, _WORST))
        return excess, 2 * math.sqrt(weights.sum()) / counts.sum()

    def _errors(self, sets: Floats) -> tuple[Floats, Floats, Integers]:
        """Compressed prediction errors, each group's variance a coordinate, and each error's group.

        These few errors have the same sums of squares and products as the errors of all steps.
        """
        filters, variances = self._filters.under(sets)
        errors, drifts, shapes = list[Floats](), drift(sets), self._filters.shapes
        for root, weights, (angles, size) in zip(self._roots, filters, shapes, strict=True):
            own = root @ np.concatenate([-drifts * weights[angles:size], weights[:size]])
            errors += own.real, own.imag
        return np.concatenate(errors), variances / 2, self._group

    def _root_of_products(self, group: Group) -> Complexes:
        """Triangular R with |Ra|² the squared errors, for weights a of gaps, angles and steps."""
        u, z, t = self._series
        width = 2 * (group.points.shape[1] - 1) - group.angles
        root = np.zeros((width, width), complex)
        for start in range(0, len(group.points), _CHUNK):
            angles, positions = np.hsplit(group.points[start : start + _CHUNK], [group.angles])
            rows = np.hstack([np.diff(t[positions]), u[angles], np.diff(z[positions])])
            root = np.asarray(np.linalg.qr(np.vstack([root, rows]), mode="r"))
        return root


@kernel
def _each_error(
    points: Integers, angles: int, filters: Complexes, drifts: Complexes, series: tuple[Any, ...]
) -> Complexes:
    """The prediction error of each step, under each of two filters."""
    (u, z, t), errors = series, np.empty((2, len(points)), np.complex128)
    for n in range(len(points)):
        one = other = 0j
        for j in range(angles):
            value = u[np.uint32(points[n, j])]
            one, other = one + filters[j, 0] * value, other + filters[j, 1] * value
        for j in range(angles, points.shape[1] - 1):
            before, after = np.uint32(points[n, j]), np.uint32(points[n, j + 1])
            step, gap = z[after] - z[before], t[after] - t[before]
            one += filters[j, 0] * (step - complex(drifts[0].real * gap, drifts[0].imag * gap))
            other += filters[j, 1] * (step - complex(drifts[1].real * gap, drifts[1].imag * gap))
        errors[0, n], errors[1, n] = one, other
    return errors
