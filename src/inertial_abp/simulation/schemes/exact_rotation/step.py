"""Draw (θ, ω) from its exact joint Gaussian distribution, and then move (r, v). Weak order 2.

The move is exact for a heading that changes linearly within the step. Without mass, that is the
trapezoid rule.

Each heading enters two steps: as the new heading of one, and as the old heading of the next. A move
applies both weights at once, and the kernel corrects the two ends of a stretch.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ....base.arrays import Floats
from ...ornstein_uhlenbeck import exact_step, relaxation_times
from ...simd.lanes import Lanes, inlined, load
from ..swimmer import Translation

NORMALS = 2  # random numbers drawn per step
END_WEIGHT = 0.5  # the weight of the new heading in a step's displacement, without mass


@inlined
def massive_move(x: Lanes, v: Lanes, heading: Lanes, c: Any) -> tuple[Lanes, Lanes]:
    return x + (c.coast * v + c.push * heading), v + (c.drive * heading - c.drag * v)


@inlined
def turn(theta: Lanes, omega: Lanes, c: Any, normals: Any, row: int) -> tuple[Lanes, Lanes]:
    new_omega = omega - (c.friction * omega - c.kick * load(normals, row))
    # Given ω at both ends of the step, θ is normal about a multiple of their sum.
    return theta + (c.turn * (omega + new_omega) + c.wobble * load(normals, row + 1)), new_omega


def turn_for(beta: float) -> Callable[..., tuple[Lanes, Lanes]]:
    return turn


def coefficients(dt: Floats, beta: float) -> dict[str, Floats]:
    step = exact_step(dt, beta)
    return {
        "friction": step.friction,
        "kick": step.kick,
        "turn": step.advance / math.tau,
        "wobble": step.wobble / math.tau,
    }


def relaxation(dt: Floats, beta: float) -> tuple[Floats, Floats]:
    """The share of ω lost in a step, and the relative excess of ω's stationary variance."""
    return -np.expm1(-relaxation_times(dt, beta)), np.zeros_like(dt)


def translation(dt: Floats, mass: float) -> Translation:
    ratio = relaxation_times(dt, mass)
    constant, linear, quadratic = (_lagged_power(ratio, power) for power in range(3))
    return Translation(
        coast=np.divide(constant, ratio, out=np.ones_like(dt), where=ratio > 0),
        old_push=linear - quadratic,
        new_push=quadratic,
        old_drive=constant - linear,
        new_drive=linear,
        drag=constant,
    )


def _lagged_power(ratio: Floats, power: int) -> Floats:
    """v(1), where dv/ds = ratio·(sⁿ/n! − v) from v(0) = 0, and n is the `power`."""
    small, large = np.minimum(ratio, 1), np.maximum(ratio, 1)
    series = -sum((-small) ** k / math.factorial(k + power) for k in range(1, 20))
    closed = -np.expm1(-large)
    for n in range(1, power + 1):
        closed = 1 / math.factorial(n) - closed / large
    return np.where(ratio < 1, series, closed)
