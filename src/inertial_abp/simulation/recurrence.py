"""A scheme's means with mass or chirality, from a linear recurrence for its second moments.

Write the heading u = e^(iθ), the position x and the velocity v as complex numbers. A step is linear
in (u, x, v), and (θ, ω) moves by a Gaussian law, so these quantities obey a closed system:

    ⟨xx̄⟩, ⟨xv̄⟩, ⟨vv̄⟩, and g(s) = ⟨u·exp(iβs(ω − Ω))·z̄⟩ for z = u, x and v.

Each g is smooth, so its values at a few Chebyshev points s describe it. A step is then a small
matrix, and a gap is a power of that matrix. So the cost hardly grows with the number of steps or of
circles. The oscillating factors are exact.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.polynomial import chebyshev
from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

from ..base.arrays import Floats, Integers
from ..base.particle import Particle
from .schemes import Scheme

State: TypeAlias = Any  # complex [row, column]: g for u, x and v at each point, then ⟨xx̄⟩ and so on
_PRODUCTS = 3
_WIDEST = 8.0  # g is below 1e-14 where √β·s exceeds this
_MOST_POINTS = 64
_FEW_STEPS = 12  # up to this many, single steps are faster than squaring the matrix


# On a busy machine, BLAS threads make such small products a hundred times slower.
@threadpool_limits.wrap(limits=1, user_api="blas")
def scheme_means(
    scheme: Scheme, gaps: Floats, counts: Integers, particle: Particle
) -> tuple[Floats, Floats]:
    """The active MSD at unit speed, and |⟨u(t)·ū(0)⟩|, at the end of each gap.

    The particle starts from rest. The first gap is its run-in, and has no entry in the results.
    """
    dt = gaps / np.maximum(counts, 1)
    points, u_turns, turns = _turns(scheme, dt, particle)
    old_heading, new_heading = _moves(scheme, dt, particle.mass)
    size = len(points)
    identity = np.eye(3 * size + _PRODUCTS, dtype=complex)
    # Column 0 gives the MSD. Column 1 gives the correlation: it holds the constant u(0) in place of
    # x, and its u and v are 0, so no step moves it.
    state = np.zeros((len(identity), 2), complex)
    state[:size, 0] = np.exp(-particle.beta * points**2 / 2)

    means = np.empty((len(gaps), 2))
    for gap, count in enumerate(counts):
        turned = _turn(_move(identity, old_heading[gap]), u_turns[gap], turns[gap])
        state = _repeat(_move(turned, new_heading[gap]), count, state)
        if gap == 0:
            _start_clock(state, size)
        means[gap] = state[-_PRODUCTS, 0].real, abs(state[size, 1])
    return means[1:, 0], means[1:, 1]


def _turns(scheme: Scheme, dt: Floats, particle: Particle) -> tuple[Floats, Floats, Any]:
    """The points s, and two arrays [gap, point, point] of how a step of (θ, ω) acts on g.

    The first array is for z = u, and the second for z = x and v. The scheme's `relaxation` is all
    that is needed, because θ + βω is a Brownian motion.
    """
    beta = particle.beta
    loss, excess = scheme.step.relaxation(dt, beta)
    reach = min(max(1, loss.max()), _WIDEST / math.sqrt(beta or 1e-100))
    width = reach * math.sqrt(beta * (1 + excess.max()))  # in standard deviations of the Gaussian
    size = min(5 + math.ceil(10 * width**0.62), _MOST_POINTS)  # found to give nine digits
    s = reach * (1 + chebyshev.chebpts2(size)) / 2
    to_series = np.linalg.inv(chebyshev.chebvander(chebyshev.chebpts2(size), size - 1))

    def shifted(to: Floats, variance: Floats) -> Floats:
        """g(s) → g(to)·exp(−variance/2). Only the difference from the identity is rounded."""
        in_range = to <= reach * (1 + 1e-12)
        moved, own = (
            chebyshev.chebvander(2 * np.minimum(at, reach) / reach - 1, size - 1) for at in (to, s)
        )
        interpolation = np.eye(size) + (moved - own) @ to_series
        return np.where(in_range, np.exp(-variance / 2), 0)[..., None] * interpolation

    dt, loss, excess = dt[:, None], loss[:, None], excess[:, None]
    kick = beta * (1 + excess) * loss * (2 - loss)  # the variance that a step adds to βω
    turning = shifted(s + loss * (1 - s), 2 * dt + kick * (1 - s) ** 2 - 4 * beta * loss * (1 - s))
    circling = np.exp(1j * particle.chirality * dt)[..., None]
    # For u, g is even.
    return s, shifted(np.abs(s - loss * s), kick * s**2), circling * turning


def _moves(scheme: Scheme, dt: Floats, mass: float) -> Floats:
    """[before or after the turn, gap]: the matrix that acts on (u, x, v)."""
    old, new = moves = np.tile(np.eye(3), (2, len(dt), 1, 1))
    if mass:
        step = scheme.step.translation(dt, mass)
        old[:, 1, 0], new[:, 1, 0] = dt * step.old_push, dt * step.new_push
        old[:, 2, 0], new[:, 2, 0] = step.old_drive, step.new_drive
        old[:, 1, 2], old[:, 2, 2] = dt * step.coast, 1 - step.drag
    else:
        share = scheme.step.END_WEIGHT
        old[:, 1, 0], new[:, 1, 0] = dt * (1 - share), dt * share
    return moves


def _move(state: State, matrix: Floats) -> State:
    """Apply a matrix on (u, x, v) to the state.

    The first point is s = 0, where g gives the products with u. Only their real parts matter.
    """
    g = state[:-_PRODUCTS].reshape(3, -1, state.shape[1])
    (uu, ux, uv), (xx, xv, vv) = g[:, 0], state[-_PRODUCTS:]
    # Rows 4, 5 and 8 of the nine products are xx, xv and vv.
    products = np.kron(matrix, matrix)[[4, 5, 8]] @ [uu, ux, uv, ux, xx, xv, uv, xv, vv]
    return np.vstack([(matrix @ g.reshape(3, -1)).reshape(-1, state.shape[1]), products])


def _turn(state: State, u_turn: Floats, turn: Any) -> State:
    u, x, v = state[:-_PRODUCTS].reshape(3, -1, state.shape[1])
    return np.vstack([u_turn @ u, turn @ x, turn @ v, state[-_PRODUCTS:]])


def _repeat(step: State, count: int, state: State) -> State:
    """`step` to the power `count`, applied to `state`."""
    while count > _FEW_STEPS:
        if count % 2:
            state = step @ state
        step, count = step @ step, count // 2
    for _ in range(count):
        state = step @ state
    return state


def _start_clock(state: State, size: int) -> None:
    """Make this moment t = 0: displacement and angle are measured from here on."""
    state[size : 2 * size, 0], state[size : 2 * size, 1] = 0, state[:size, 0]
    state[-_PRODUCTS:-1, 0] = 0
