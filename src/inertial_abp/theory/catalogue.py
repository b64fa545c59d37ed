"""Look a theory up by name, and evaluate it on arrays that broadcast."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..particle import Particle
from . import exact, first_order, overdamped
from .hermite import Hermite
from .names import hermite_order

_CHUNK = 20_000  # points at a time, to bound the memory of intermediate arrays


class Theory(Protocol):
    """A theory is a statement about C(t) = ⟨cos(θ(t) − θ(0))⟩. Arrays are flat and equally long."""

    def correlation(self, t: Floats, beta: Floats) -> Floats: ...

    def active_msd(self, t: Floats, beta: Floats) -> Floats:
        """2∫₀ᵗ(t − s)C(s)ds."""

    def persistence_time(self, beta: Floats) -> Floats:
        """∫₀^∞ C(s)ds."""


_NAMED: dict[str, Theory] = {
    "overdamped": overdamped,
    "first_order": first_order,
    # The paper's formula is this truncation, and as printed it is singular at β = 0 and 1/4.
    "resummed": Hermite(1),
    "exact": exact,
}


def _theory(name: str) -> Theory:
    order = hermite_order(name)
    return _NAMED[name] if order is None else Hermite(order)


def active_msd(t: ArrayLike, particle: Particle, theory: str) -> Floats:
    return _on_distinct_pairs(_theory(theory).active_msd, t, particle.beta)


def msd(t: ArrayLike, particle: Particle, theory: str) -> Floats:
    return 4 * np.asarray(t, float) + np.square(particle.speed) * active_msd(t, particle, theory)


def relative_error(t: ArrayLike, particle: Particle, theory: str) -> Floats:
    """theory/exact − 1 of the MSD at t > 0. An infinite speed stands for D_t = 0."""
    true = active_msd(t, particle, "exact")
    with np.errstate(divide="ignore", over="ignore"):
        passive = 4 * np.asarray(t, float) / np.square(particle.speed)
    return (active_msd(t, particle, theory) - true) / (passive + true)


def correlation(t: ArrayLike, particle: Particle, theory: str) -> Floats:
    return _on_distinct_pairs(_theory(theory).correlation, t, particle.beta)


def persistence_time(particle: Particle, theory: str) -> Floats:
    return _on_distinct_pairs(
        lambda _, beta: _theory(theory).persistence_time(beta), 0, particle.beta
    )


def effective_diffusion(particle: Particle, theory: str) -> Floats:
    return 1 + np.square(particle.speed) / 2 * persistence_time(particle, theory)


def _on_distinct_pairs(
    function: Callable[[Floats, Floats], Floats], t: ArrayLike, beta: ArrayLike
) -> Floats:
    """Evaluate each (β, t) once, sorted by β, however often a grid repeats it."""
    pairs = np.asarray(beta, float) + 1j * np.asarray(t, float)
    distinct, positions = np.unique(pairs.ravel(), return_inverse=True)
    values = np.empty(len(distinct))
    for start in range(0, len(distinct), _CHUNK):
        chunk = distinct[start : start + _CHUNK]
        values[start : start + _CHUNK] = function(chunk.imag.copy(), chunk.real.copy())
    return values[positions].reshape(pairs.shape)
