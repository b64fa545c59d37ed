"""Solve dp/dt = M·p, for matrices whose rates span many decades.

scipy's `expm` squares exp(Mh) itself, and so rounds a slow rate away beside a fast one: at
β = 1e-6 it keeps about eight digits. Squaring exp(Mh) − 1 keeps them all. No eigenvectors are
involved, so rates may coincide.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats

Array = NDArray[Any]  # real or complex

_TAYLOR_TERMS = 13  # for a norm of 1/4, the remainder is below 1e-19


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
