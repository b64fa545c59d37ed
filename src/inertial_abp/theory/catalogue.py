"""Look a theory up by name, and evaluate it on arrays that broadcast."""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats
from ..base.particle import Particle
from .formulas import exact, first_order, overdamped
from .formulas.hermite import Hermite
from .formulas.mass_and_chirality import exact_modes, from_modes
from .names import hermite_order

_CHUNK = 20_000  # points at a time, to bound the memory of intermediate arrays


class Theory(Protocol):
    """A formula for C(t) = ⟨cos(θ(t) − θ(0))⟩, and what follows from it.

    All arguments are one-dimensional arrays of the same length.
    """

    def correlation(self, t: Floats, beta: Floats) -> Floats: ...

    def active_msd(self, t: Floats, beta: Floats) -> Floats:
        """2∫₀ᵗ(t − s)C(s)ds."""

    def persistence_time(self, beta: Floats) -> Floats:
        """∫₀^∞ C(s)ds."""

    def general_msd(self, t: Floats, beta: Floats, mass: Floats, chirality: Floats) -> Floats:
        """`active_msd` with mass and chirality."""

    def chiral_persistence_time(self, beta: Floats, chirality: Floats) -> Floats:
        """∫₀^∞ C(s)·cos Ωs ds."""


class _Exact:
    correlation = staticmethod(exact.correlation)
    active_msd = staticmethod(exact.active_msd)
    persistence_time = staticmethod(exact.persistence_time)
    general_msd = staticmethod(exact_modes.general_msd)
    chiral_persistence_time = staticmethod(exact_modes.chiral_persistence_time)


_NAMED: dict[str, Theory] = {
    "overdamped": overdamped,
    "first_order": first_order,
    # The paper's formula equals this truncation, which avoids its singularities at β = 0 and 1/4.
    "resummed": Hermite(1),
    "exact": _Exact(),
}


def _theory(name: str) -> Theory:
    order = hermite_order(name)
    return _NAMED[name] if order is None else Hermite(order)


def active_msd(t: ArrayLike, particle: Particle, theory: str) -> Floats:
    """The part of the MSD that is due to swimming, at unit speed."""
    chosen = _theory(theory)
    arguments = (t, particle.beta), (particle.mass, particle.chirality)
    return _simple_or_general(chosen.active_msd, chosen.general_msd, *arguments)


def passive_msd(t: ArrayLike, particle: Particle) -> Floats:
    """The part of the MSD that is due to translational noise. It is the same in every theory."""
    if np.ndim(particle.mass) or particle.mass:
        return from_modes.passive_msd(t, particle.mass)
    return 4 * np.asarray(t, float)


def msd(t: ArrayLike, particle: Particle, theory: str) -> Floats:
    return passive_msd(t, particle) + np.square(particle.speed) * active_msd(t, particle, theory)


def msd_cancellation(particle: Particle) -> Floats:
    """A bound on the MSD's relative rounding error at any time, in units of 1e-15.

    When a circling particle returns to its start, the terms of the active part cancel. This
    matters only if the passive part is small too.
    """
    turn = np.abs(particle.chirality)
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        limit_from_noise = np.square(particle.speed) / turn
    return np.fmin(turn * (1 + particle.mass + particle.beta * turn), limit_from_noise)


def relative_error(
    t: ArrayLike, particle: Particle, theory: str, true: Floats | None = None
) -> Floats:
    """theory/exact − 1 of the MSD, and 0 at t = 0. An infinite speed stands for D_t = 0.

    Pass the exact `active_msd` as `true` if it is already computed.
    """
    true = active_msd(t, particle, "exact") if true is None else true
    excess = (true if theory == "exact" else active_msd(t, particle, theory)) - true
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        passive = passive_msd(t, particle) / np.square(particle.speed)
        return np.where(excess == 0, 0, excess / (passive + true))[()]


def correlation(t: ArrayLike, particle: Particle, theory: str) -> Floats:
    straight = _on_distinct_points(_theory(theory).correlation, t, particle.beta)
    if np.ndim(particle.chirality) or particle.chirality:
        return straight * _cosine_of_product(particle.chirality, t)
    return straight


def persistence_time(particle: Particle, theory: str) -> Floats:
    chosen = _theory(theory)
    arguments = (particle.beta,), (particle.chirality,)
    return _simple_or_general(chosen.persistence_time, chosen.chiral_persistence_time, *arguments)


def effective_diffusion(particle: Particle, theory: str) -> Floats:
    return 1 + np.square(particle.speed) / 2 * persistence_time(particle, theory)


def _cosine_of_product(a: ArrayLike, b: ArrayLike) -> Floats:
    """cos(ab) without rounding ab, which would lose digits near a zero or after many turns."""
    a, b = np.asarray(a, float), np.asarray(b, float)
    short_a, short_b = (x.astype(np.float32).astype(float) for x in (a, b))
    head, tail = short_a * short_b, short_a * (b - short_b) + (a - short_a) * b
    return np.cos(head) * np.cos(tail) - np.sin(head) * np.sin(tail)


def _simple_or_general(
    simple: Callable[..., Floats],
    general: Callable[..., Floats],
    arguments: Sequence[ArrayLike],
    extras: Sequence[ArrayLike],
) -> Floats:
    """`simple(*arguments)` wherever all `extras` are 0, and `general` with them elsewhere."""
    columns = np.broadcast_arrays(*arguments, *extras)
    if not any(np.any(extra) for extra in extras):
        return _on_distinct_points(simple, *columns[: len(arguments)])
    has_extras = np.any(columns[len(arguments) :], axis=0)
    result = np.empty(has_extras.shape)
    result[has_extras] = _on_distinct_points(general, *(c[has_extras] for c in columns))
    result[~has_extras] = _on_distinct_points(
        simple, *(c[~has_extras] for c in columns[: len(arguments)])
    )
    return result


def _on_distinct_points(function: Callable[..., Floats], *arguments: ArrayLike) -> Floats:
    """Evaluate each distinct point only once. The points are sorted by the last argument first."""
    arrays = np.broadcast_arrays(*(np.asarray(argument, float) for argument in arguments))
    columns = np.array([array.ravel() for array in arrays])
    order = np.lexsort(columns)
    columns = columns[:, order]
    is_new = np.diff(columns, prepend=np.nan).any(axis=0)
    distinct = columns[:, is_new]
    values = np.empty(distinct.shape[1])
    for start in range(0, len(values), _CHUNK):
        values[start : start + _CHUNK] = function(*distinct[:, start : start + _CHUNK].copy())
    result = np.empty(len(order))
    result[order] = values[np.cumsum(is_new) - 1]
    return result.reshape(arrays[0].shape)
