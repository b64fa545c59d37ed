"""Solve dp/dt = M·p, for matrices whose rates span many decades.

scipy's `expm` squares exp(Mh) itself, and so rounds a slow rate away beside a fast one: at
β = 1e-6 it keeps about eight digits. Squaring exp(Mh) − 1 keeps them all. No eigenvectors are
involved, so rates may coincide.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats

Array = NDArray[Any]  # real or complex

_TAYLOR_TERMS = 13  # for a norm of 1/4, the remainder is below 1e-19
_SPARSE_NORM, _SPARSE_TERMS = 4.0, 28  # the same for longer steps: 1e-13


def evolve(generators: Array, times: Floats, start: Array | None = None) -> Array:
    """p[batch, component, time], from generators[batch, :, :] and times[batch, time].

    `start` has the result's shape, and is (1, 0, …, 0) by default.
    """
    identity = np.eye(generators.shape[-1])
    norms = np.abs(generators).sum(axis=1).max(axis=1)[:, None, None]
    h = 2.0 ** np.floor(np.log2(0.25 / np.maximum(norms, 1)))
    whole, rest = np.divmod(times[:, None, :], h)

    if start is None:
        start = np.broadcast_to(identity[:, :1], (*generators.shape[:2], times.shape[1]))
    state = start
    for order in range(_TAYLOR_TERMS, 0, -1):
        state = start + generators @ state * (rest / order)
    change = np.zeros_like(generators)
    for order in range(_TAYLOR_TERMS, 0, -1):
        change = generators @ (identity + change) * (h / order)

    # The propagator over h, 2h, 4h, … is kept·identity + change. It is applied bit by bit of t/h.
    kept = np.ones_like(h)
    while whole.any():
        whole, odd = np.divmod(whole, 2)
        state = np.where(odd == 1, kept * state + change @ state, state)
        change = 2 * kept * change + change @ change
        # Once p₀ has decayed, it is the small remainder whose digits matter.
        decayed = (kept == 1) & (change[:, :1, :1].real < -0.5)
        if decayed.any():
            change, kept = change + decayed * identity, kept * ~decayed
    return state


def dense_cost(size: int, norm: float, latest: float) -> float:
    """Rough seconds for `evolve` on one matrix."""
    return 6e-11 * size**3 * (_TAYLOR_TERMS + np.log2(2 + 8 * norm * latest))


def evolve_sparse(generator: Any, norm: float, times: Floats, negligible: float) -> Floats:
    """p₀ at increasing `times`, by Taylor steps, for a large generator that only ever shrinks p.

    scipy's `expm_multiply` draws random numbers, so its last digits would differ between runs.
    """
    state, now = np.eye(1, generator.shape[0])[0], 0.0
    first = np.zeros_like(times)
    for index, time in enumerate(times):
        steps = int(np.ceil((time - now) * norm / _SPARSE_NORM))
        for _ in range(steps):
            term = state
            for order in range(1, _SPARSE_TERMS + 1):
                term = generator @ term * ((time - now) / steps / order)
                state = state + term
            if state @ state < negligible**2:
                return first
        first[index], now = state[0], time
    return first


def sparse_cost(size: int, norm: float, latest: float) -> float:
    """Rough seconds for `evolve_sparse`, if p does not die out early."""
    return (6e-6 + 6e-9 * size) * _SPARSE_TERMS * (1 + norm * latest / _SPARSE_NORM)
