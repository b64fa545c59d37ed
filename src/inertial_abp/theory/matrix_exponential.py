"""Solve dp/dt = M·p, for matrices whose rates span many decades.

SciPy's `expm` squares exp(Mh) itself, and so loses a slow rate next to a fast one: at β = 1e-6 it
keeps about eight digits. Working with exp(Mh) − 1 keeps them all. No eigenvectors are needed, so
rates may coincide.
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

    # The propagator over h, 2h, 4h, … is kept·identity + change. Each is applied where its binary
    # digit of t/h is 1.
    kept = np.ones_like(h)
    while whole.any():
        whole, odd = np.divmod(whole, 2)
        state = np.where(odd == 1, kept * state + change @ state, state)
        change = 2 * kept * change + change @ change
        # Once p₀ has decayed, the propagator is small. From then on `change` holds all of it.
        decayed = (kept == 1) & (change[:, :1, :1].real < -0.5)
        if decayed.any():
            change = np.where(decayed, change + identity, change)
            kept = np.where(decayed, 0, kept)
    return state
