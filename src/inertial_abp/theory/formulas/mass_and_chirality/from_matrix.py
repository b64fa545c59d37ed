"""The MSD with mass and chirality, when C is the first component of a solution of dp/dt = M·p.

This is the formula of `from_modes` with −M for λ. It needs no eigenvectors, so rates may coincide
with each other and with 1/μ. The velocity's correlation y follows p₀ with the lag μ,

    μ dy/dt = p₀ − y,    from y = p₀ and p = (1 − μM)⁻¹p(0),

and the MSD at unit speed is twice its double integral.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ....base.arrays import Complexes, Floats, Integers
from ...matrix_exponential import evolve
from .from_modes import passive_msd

System = Callable[[Floats, Floats], tuple[Floats, Floats, Floats]]
"""From β and Ω: M[particle, :, :] and p(0)[particle, :] at Ω = 0, and the persistence time at Ω."""

_BATCH_ELEMENTS = 200_000
NEGLIGIBLE_MASS = 1e-20  # changes no digit, and keeps 1/μ finite
_DOUBLE_INTEGRAL, _INTEGRAL, _LAGGED, _FIRST = range(4)  # the state's components; then p₁, p₂, …


def active_msd(
    system: System, size: int, t: Floats, beta: Floats, mass: Floats, chirality: Floats
) -> Floats:
    """At unit speed. Arrays are flat and equally long, and equal particles are neighbours."""
    result = np.empty_like(t)
    for points in batches(size + _FIRST, beta, mass, chirality):
        first = points[:, 0]
        described = system(beta[first], chirality[first])
        result[points] = _of_batch(*described, t[points], mass[first], chirality[first])
    return result


def batches(size: int, *parameters: Floats) -> Iterator[Integers]:
    """Group adjacent points with equal parameters, which share a matrix: as [particle, time]."""
    starts = np.flatnonzero(np.diff(parameters, prepend=np.nan).any(axis=0))
    counts = np.diff(starts, append=len(parameters[0]))
    for count in np.unique(counts):
        groups = starts[counts == count, None] + np.arange(count)
        elements = len(groups) * size * (size + count)
        yield from np.array_split(groups, min(len(groups), 1 + elements // _BATCH_ELEMENTS))


def _of_batch(
    generators: Floats,
    starts: Floats,
    persistence: Floats,
    times: Floats,
    mass: Floats,
    chirality: Floats,
) -> Floats:
    identity = np.eye(generators.shape[-1])
    turning = generators + 1j * np.abs(chirality)[:, None, None] * identity
    early_start = np.linalg.solve(identity - mass[:, None, None] * turning, starts[..., None])
    # As in `from_modes`, the part that grows is taken out at late times. Without it, the double
    # integral of a solution is the solution that starts from M⁻²p.
    late_start = np.linalg.solve(turning, np.linalg.solve(turning, early_start))
    memory = np.linalg.norm(np.linalg.solve(turning, starts[..., None]), axis=1)
    late = times * np.linalg.norm(starts, axis=1, keepdims=True) > 2 * memory

    start = np.pad(np.where(late[:, None], late_start, early_start), [(0, 0), (_FIRST, 0), (0, 0)])
    start[:, _LAGGED] = np.where(late, 0, start[:, _FIRST])
    velocity = np.where(mass > NEGLIGIBLE_MASS, _LAGGED, _FIRST)
    state = evolve(_with_velocity(turning, mass, velocity), times, start).real

    relaxed = -np.expm1(-times / np.maximum(mass, NEGLIGIBLE_MASS)[:, None])
    bounded = state[np.arange(len(mass)), velocity] - relaxed * start[:, _FIRST].real
    growing = persistence[:, None] * passive_msd(times, mass[:, None]) / 4
    return 2 * np.where(late, growing + bounded, state[:, _DOUBLE_INTEGRAL])


def _with_velocity(turning: Complexes, mass: Floats, velocity: Integers) -> Complexes:
    generators = np.pad(turning, [(0, 0), (_FIRST, 0), (_FIRST, 0)])
    rate = np.divide(1, mass, out=np.zeros_like(mass), where=velocity == _LAGGED)
    generators[:, _LAGGED, _FIRST], generators[:, _LAGGED, _LAGGED] = rate, -rate
    generators[np.arange(len(mass)), _INTEGRAL, velocity] = 1
    generators[:, _DOUBLE_INTEGRAL, _INTEGRAL] = 1
    return generators
