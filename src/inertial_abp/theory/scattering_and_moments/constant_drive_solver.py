"""One component of p(t) under dp/dt = M·p, for a large sparse M under which |p| never grows."""

import math
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ...base.arrays import Floats
from ..matrix_exponential import evolve
from . import reach

_PROBES = 24


class Solver:
    """Solves systems of growing size at the same increasing times, each by the cheapest method."""

    def __init__(self, times: Floats, rate: float, error: float, seconds: float) -> None:
        """`rate` is roughly how fast p₀ changes, and `error` is the absolute error allowed.

        `seconds` is the budget for all solves together.
        """
        self.times, self.error, self.budget = times, error, reach.Budget(seconds)
        self.rate = rate
        self.dimension = 8  # that of the last projection; the next one needs about the same

    def first_component(self, generator: Any, damping: float) -> Floats | None:
        """p₀ from p = (1, 0, …, 0), for M = generator − damping; None if over the budget."""
        first = np.eye(1, generator.shape[0])[0]
        return self.overlap(generator, damping, self.times, first, first)

    def overlap(
        self, generator: Any, damping: float, times: Floats, start: Floats, end: Floats
    ) -> Floats | None:
        """end·p from p = start, or None if over the budget. Both vectors have a norm ≤ 1."""
        size, latest = generator.shape[0], times[-1]
        length = np.linalg.norm(start)
        start, end = start / length, end * length
        norm = abs(generator).sum(axis=0).max()
        dense = reach.dense_seconds(size, norm, latest)
        stepped = reach.stepped_seconds(size, norm, latest)
        direct = min(dense, stepped)
        if not self.budget.spend(reach.SETUP_SECONDS):
            return None
        seconds = min(direct, reach.LONGEST_SOLVE) / 2
        projected = self._by_projection(generator, damping, times, start, end, seconds)
        if projected is not None:
            return projected
        if direct > reach.LONGEST_SOLVE or not self.budget.spend(direct):
            return None
        if dense < stepped:
            return _damped(generator.toarray(), damping, times, start, end)
        shifted = generator - damping * sparse.eye_array(size, format="csr")
        return by_taylor_steps(shifted, norm + damping, times, start, end, self.error)

    def _by_projection(
        self,
        generator: Any,
        damping: float,
        times: Floats,
        start: Floats,
        end: Floats,
        seconds: float,
    ) -> Floats | None:
        """Project onto more and more Krylov vectors of (shift − M)⁻¹, until p₀ stops changing.

        Few are needed unless p₀ oscillates many times. None if it takes more than `seconds`.
        """
        size, seconds = generator.shape[0], min(seconds, self.budget.left)
        dimensions, dimension = [], self.dimension
        while dimension < size / 2 and reach.projected_seconds(size, dimension) <= seconds:
            dimensions.append(dimension)
            dimension = math.ceil(1.25 * dimension) + 2
        if len(dimensions) < 2:
            return None

        shift = 0.7 * self.rate + 1 / max(times[-1], 1e-100)
        # At only a few times, two projections may agree by chance and both be wrong.
        times = np.append(times, np.geomspace(1 / shift, times[-1], _PROBES))
        krylov = _Krylov(generator, shift, start, dimensions[-1])
        previous = np.full_like(times, np.nan)
        for dimension in dimensions:
            with np.errstate(all="ignore"):  # a projection that fails gives NaN, and never agrees
                projection, ends = krylov.projection(dimension), krylov.basis[:dimension] @ end
                values = _damped(projection, damping, times, np.eye(1, dimension)[0], ends)
                if agreed := np.abs(values - previous).max() <= self.error:
                    break
            previous, self.dimension = values, dimension
        self.budget.spend(reach.projected_seconds(size, dimension))
        # Subtracting the shift rounds the slowest rates. That error is the same in every
        # projection, so their agreement cannot reveal it.
        if not agreed or 1e-15 * shift * np.abs(times * values).max() > self.error:
            return None
        return values[:-_PROBES]


class _Krylov:
    """Arnoldi's orthonormal basis for the powers of (shift − M)⁻¹ applied to a unit vector."""

    def __init__(self, generator: Any, shift: float, start: Floats, most: int) -> None:
        size = generator.shape[0]
        # Its symmetric part is positive definite, so the diagonal gives good pivots.
        self.solve = splu(
            sparse.csc_array(shift * sparse.eye_array(size) - generator),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0.01,
            options={"SymmetricMode": True},
        ).solve
        self.shift, self.dimension = shift, 0
        self.basis, self.inverse = np.eye(most + 1, size), np.zeros((most + 1, most))
        self.basis[0] = start

    def projection(self, dimension: int) -> Floats:
        """M on the first `dimension` vectors."""
        for column in range(self.dimension, dimension):
            known, vector = self.basis[: column + 1], self.solve(self.basis[column])
            for _ in range(2):  # once leaves too much rounding
                overlaps = known @ vector
                vector -= overlaps @ known
                self.inverse[: column + 1, column] += overlaps
            self.inverse[column + 1, column] = length = np.linalg.norm(vector)
            self.basis[column + 1] = vector / length
        self.dimension = dimension
        return self.shift * np.eye(dimension) - np.linalg.inv(self.inverse[:dimension, :dimension])


def _damped(generator: Floats, damping: float, times: Floats, start: Floats, end: Floats) -> Floats:
    if not np.isfinite(generator).all():
        return np.full_like(times, np.nan)
    starts = np.broadcast_to(start[:, None], (1, len(start), len(times)))
    return np.exp(-damping * times) * (end @ evolve(generator[None], times[None], starts)[0])


def by_taylor_steps(
    generator: Any, norm: float, times: Floats, start: Floats, end: Floats, negligible: float
) -> Floats:
    """Not SciPy's `expm_multiply`: that draws random numbers, so its last digits vary."""
    state, now = start, 0.0
    values = np.zeros_like(times)
    for index, time in enumerate(times):
        steps = int(np.ceil((time - now) * norm / reach.STEP_NORM))
        for _ in range(steps):
            term = state
            for order in range(1, reach.STEP_TERMS + 1):
                term = generator @ term * ((time - now) / steps / order)
                state = state + term
            if state @ state < negligible**2:
                return values
        values[index], now = end @ state, time
    return values
