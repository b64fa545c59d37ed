"""Explicit Euler–Maruyama: every increment comes from the old state. Weak order 1.

dr = v dt    μ dv = (Ū u(θ) − v) dt    dθ = ω dt    β dω = √2 dW − ω dt
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ....base.arrays import Floats
from ...simd.lanes import Lanes, inlined, load
from ..swimmer import Translation

NORMALS = 1  # random numbers drawn per step
END_WEIGHT = 0.0  # the weight of the new heading in a step's displacement, without mass


@inlined
def massive_move(x: Lanes, v: Lanes, heading: Lanes, c: Any) -> tuple[Lanes, Lanes]:
    return x + v, v + c.drag * (heading - v)


@inlined
def inertial_turn(
    theta: Lanes, omega: Lanes, c: Any, normals: Any, row: int
) -> tuple[Lanes, Lanes]:
    # The brackets matter: subtracted from ω on its own, a tiny friction would be rounded away.
    return theta + c.turn * omega, omega - (c.friction * omega - c.kick * load(normals, row))


@inlined
def overdamped_turn(
    theta: Lanes, omega: Lanes, c: Any, normals: Any, row: int
) -> tuple[Lanes, Lanes]:
    return theta + c.kick * load(normals, row), omega


def turn_for(beta: float) -> Callable[..., tuple[Lanes, Lanes]]:
    return inertial_turn if beta else overdamped_turn


def coefficients(dt: Floats, beta: float) -> dict[str, Floats]:
    if beta == 0:
        return {"kick": np.sqrt(2 * dt) / math.tau}
    turn = dt / math.sqrt(beta) / math.tau
    return {"turn": turn, "friction": dt / beta, "kick": np.sqrt(2 * dt / beta)}


def relaxation(dt: Floats, beta: float) -> tuple[Floats, Floats]:
    """The share of ω lost in a step, and the relative excess of ω's stationary variance."""
    if beta == 0:
        return np.ones_like(dt), np.zeros_like(dt)
    return dt / beta, dt / (2 * beta - dt)


def translation(dt: Floats, mass: float) -> Translation:
    none, drag = np.zeros_like(dt), dt / mass
    return Translation(
        coast=none + 1, old_push=none, new_push=none, old_drive=drag, new_drive=none, drag=drag
    )
