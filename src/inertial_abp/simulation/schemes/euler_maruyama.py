"""Explicit Euler–Maruyama: every increment comes from the old state. Weak order 1.

dx = Ū cos θ dt    dy = Ū sin θ dt    dθ = ω dt    β dω = √2 dW − ω dt
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import Floats
from ..simd.elementary import cos_sin
from ..simd.lanes import inlined, load
from .swimmer import Swimmer

NORMALS = 1  # drawn a step
END_WEIGHT = 0.0  # of the new heading in a step's displacement


@inlined
def inertial_step(old: Swimmer, c: Any, normals: Any, row: int) -> Swimmer:
    theta = old.theta + c.turn * old.omega
    # Bracketed: by itself, a tiny friction would be lost in the rounding of ω.
    omega = old.omega - (c.friction * old.omega - c.kick * load(normals, row))
    cos, sin = cos_sin(old.theta)
    return Swimmer(old.x + cos, old.y + sin, theta, omega)


@inlined
def overdamped_step(old: Swimmer, c: Any, normals: Any, row: int) -> Swimmer:
    cos, sin = cos_sin(old.theta)
    theta = old.theta + c.kick * load(normals, row)
    return Swimmer(old.x + cos, old.y + sin, theta, old.omega)


def step_for(beta: float) -> Callable[..., Swimmer]:
    return inertial_step if beta else overdamped_step


def coefficients(dt: Floats, beta: float) -> dict[str, Floats]:
    if beta == 0:
        return {"kick": np.sqrt(2 * dt) / math.tau}
    turn = dt / math.sqrt(beta) / math.tau
    return {"turn": turn, "friction": dt / beta, "kick": np.sqrt(2 * dt / beta)}


def relaxation(dt: Floats, beta: float) -> tuple[Floats, Floats]:
    """The share of ω lost in a step, and the relative excess of ω's stationary variance."""
    return dt / beta, dt / (2 * beta - dt)
