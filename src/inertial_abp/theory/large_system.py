"""p₀(t) under dp/dt = M·p from p = (1, 0, …, 0), for a large sparse M that only ever shrinks p."""

import math
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..base.arrays import Floats
from . import reach
from .evolution import evolve

_SETUP_SECONDS = 2e-3
_PROBES = 24


class Solver:
    """Solves systems of growing size at the same increasing times, each by the cheapest method."""

    def __init__(self, times: Floats, rate: float, error: float, seconds: float) -> None:
        """`rate` is about how fast p₀ changes; `error` is absolute; `seconds` is for all solves."""
        self.times, self.error, self.budget = times, error, reach.Budget(seconds)
        self.shift = 0.7 * rate + 1 / max(times[-1], 1e-100)
        self.dimension = 8  # of the last projection, since the next one needs about as many

    def first_component(self, generator: Any, damping: float) -> Floats | None:
        """For M = generator − damping, or None if the budget does not allow it."""
        size, latest = generator.shape[0], self.times[-1]
        norm = abs(generator).sum(axis=0).max()
        dense = reach.dense_seconds(size, norm, latest)
        stepped = reach.stepped_seconds(size, norm, latest)
        direct = min(dense, stepped)
        if not self.budget.spend(_SETUP_SECONDS):
            return None
        projected = self._by_projection(generator, damping, min(direct, reach.LONGEST_SOLVE) / 2)
        if projected is not None:
            return projected
        if direct > reach.LONGEST_SOLVE or not self.budget.spend(direct):
            return None
        if dense < stepped:
            return _damped(generator.toarray(), damping, self.times)
        shifted = generator - damping * sparse.eye_array(size, format="csr")
        return by_taylor_steps(shifted, norm + damping, self.times, self.error)

    def _by_projection(self, generator: Any, damping: float, seconds: float) -> Floats | None:
        """Onto more and more Krylov vectors of (shift − M)⁻¹, until p₀ stops changing.

        Few are needed unless p₀ swings many times. None if that takes more than `seconds`.
        """
        size, seconds = generator.shape[0], min(seconds, self.budget.left)
        dimensions, dimension = [], self.dimension
        while dimension < size / 2 and reach.projected_seconds(size, dimension) <= seconds:
            dimensions.append(dimension)
            dimension = math.ceil(1.25 * dimension) + 2
        if len(dimensions) < 2:
            return None

        # At only a few times, two projections may agree by chance and both be wrong.
        times = np.append(self.times, np.geomspace(1 / self.shift, self.times[-1], _PROBES))
        krylov = _Krylov(generator, self.shift, dimensions[-1])
        previous = np.full_like(times, np.nan)
        for dimension in dimensions:
            with np.errstate(all="ignore"):  # a projection that fails gives NaN, and never agrees
                values = _damped(krylov.projection(dimension), damping, times)
                if agreed := np.abs(values - previous).max() <= self.error:
                    break
            previous, self.dimension = values, dimension
        self.budget.spend(reach.projected_seconds(size, dimension))
        # Subtracting the shift again rounds the slowest rates, alike in every projection.
        if not agreed or 1e-15 * self.shift * np.abs(times * values).max() > self.error:
            return None
        return values[: len(self.times)]


class _Krylov:
    """Arnoldi's orthonormal basis for the powers of (shift − M)⁻¹ applied to (1, 0, …, 0)."""

    def __init__(self, generator: Any, shift: float, most: int) -> None:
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


def _damped(generator: Floats, damping: float, times: Floats) -> Floats:
    if not np.isfinite(generator).all():
        return np.full_like(times, np.nan)
    return np.exp(-damping * times) * evolve(generator[None], times[None])[0, 0]


def by_taylor_steps(generator: Any, norm: float, times: Floats, negligible: float) -> Floats:
    """scipy's `expm_multiply` draws random numbers, so its last digits differ between runs."""
    state, now = np.eye(1, generator.shape[0])[0], 0.0
    first = np.zeros_like(times)
    for index, time in enumerate(times):
        steps = int(np.ceil((time - now) * norm / reach.STEP_NORM))
        for _ in range(steps):
            term = state
            for order in range(1, reach.STEP_TERMS + 1):
                term = generator @ term * ((time - now) / steps / order)
                state = state + term
            if state @ state < negligible**2:
                return first
        first[index], now = state[0], time
    return first
