"""The intermediate scattering function, from the paper's full Fourier–Hermite recurrence."""

import math
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Floats
from ..particle import Particle
from . import evolution
from .hermite import rotation_generator

_GROWTH = 1.4
_LONGEST_SECONDS = 10  # by a cost model, so the outcome does not depend on the machine
_LARGEST_BASIS = 200_000


class ConvergenceError(ArithmeticError):
    """No affordable basis meets the tolerance."""


def scattering(times: Floats, k: float, particle: Particle, tolerance: float) -> Floats:
    """F(k, t) at increasing `times`, to within an absolute `tolerance`."""
    beta, speed = particle.beta, particle.speed
    # Translational noise contributes this factor, and the swimmer's factor is at most 1.
    diffusive = np.exp(-k * k * times)
    matters = diffusive > tolerance / 10
    if k * speed == 0 or not matters.any():
        return diffusive

    @cache
    def solve(harmonics: int, order: int) -> Floats:
        values = _solve(k, times[matters], beta, speed, harmonics, order, tolerance / 100)
        if values is None:
            raise ConvergenceError(
                f"scattering cannot reach tolerance = {tolerance:g} at k = {k:g}, beta = {beta:g}, "
                f"speed = {speed:g}, t ≤ {times[matters][-1]:g}: a basis of {harmonics + 1} "
                f"Fourier × {order + 1} Hermite modes is too costly. Use a smaller k·speed, "
                "earlier times or a looser tolerance, or measure it with simulate."
            )
        return values

    harmonics, order = 4, 4 if beta else 0
    while True:
        more_harmonics, higher_order = math.ceil(_GROWTH * harmonics), math.ceil(_GROWTH * order)
        values = solve(harmonics, order)
        by_harmonics = solve(more_harmonics, order) - values
        by_order = solve(harmonics, higher_order) - values
        changes = np.abs(by_harmonics).max(), np.abs(by_order).max()
        if max(changes) <= tolerance / 4:
            return np.pad(values + by_harmonics + by_order, (0, len(times) - len(values)))
        # Too few modes of one kind can make the other look unconverged, so the worse one grows.
        if changes[0] > changes[1]:
            harmonics = more_harmonics
        else:
            order = higher_order


def _generator(drive: float, beta: float, harmonics: int, order: int) -> Any:
    """For modes α ≥ 0, since p(−α, n) = (−1)ⁿp(α, n); phases and √2 make the couplings real."""
    alpha = np.arange(harmonics + 1.0)
    even = np.arange(order + 1) % 2 == 0  # at α = 0 the odd modes vanish
    if beta:
        damping = rotation_generator(beta, order, harmonic=0)
        turning = rotation_generator(beta, order) - damping
        rotation = sparse.kron(sparse.eye(harmonics + 1), sparse.csr_array(damping))
        rotation += sparse.kron(sparse.diags(alpha), sparse.csr_array(turning))
        # A hard cut reflects what reaches the last mode. Damping it as the rest of the continued
        # fraction would converges to the same limit, with fewer modes.
        rate = -damping[-1, -1] * (order + 1) / order
        absorption = 2 * alpha**2 / (1 + np.sqrt(1 + 4 * alpha**2 / rate))
        rotation -= sparse.diags(np.kron(absorption, np.arange(order + 1) == order))
    else:
        rotation = sparse.diags(-(alpha**2))
    links = np.concatenate([math.sqrt(2) * even, np.ones((harmonics - 1) * (order + 1))])
    ladder = sparse.diags(drive / 2 * links, -(order + 1))
    return sparse.csr_array(rotation + ladder - ladder.T)


def _solve(
    k: float, times: Floats, beta: float, speed: float, harmonics: int, order: int, small: float
) -> Floats | None:
    """F in this basis by the cheaper method, or None if both cost too much."""
    size = (harmonics + 1) * (order + 1)
    if size > _LARGEST_BASIS:
        return None
    generator = _generator(k * speed, beta, harmonics, order)
    norm = abs(generator).sum(axis=0).max()
    dense = evolution.dense_cost(size, norm, times[-1])
    stepped = evolution.sparse_cost(size, norm, times[-1])
    if min(dense, stepped) > _LONGEST_SECONDS:
        return None
    if dense < stepped:
        return (
            np.exp(-k * k * times) * evolution.evolve(generator.toarray()[None], times[None])[0, 0]
        )
    shifted = generator - k * k * sparse.eye_array(size, format="csr")
    return evolution.evolve_sparse(shifted, norm + k * k, times, small)
