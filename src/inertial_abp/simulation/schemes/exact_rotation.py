"""(θ, ω) by its exact joint Gaussian law, the position by the trapezoid rule. Weak order 2."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import Floats
from ..simd.elementary import cos_sin
from ..simd.lanes import inlined, load
from .swimmer import Swimmer

NORMALS = 2  # drawn a step
# The trapezoid rule. Between steps its halves add up, so the kernel corrects only the two ends.
END_WEIGHT = 0.5


@inlined
def step(old: Swimmer, c: Any, normals: Any, row: int) -> Swimmer:
    cos, sin = cos_sin(old.theta)
    omega = old.omega - (c.friction * old.omega - c.kick * load(normals, row))
    # Given ω at both ends of the step, θ is normal about a multiple of their sum.
    theta = old.theta + (c.turn * (old.omega + omega) + c.wobble * load(normals, row + 1))
    return Swimmer(old.x + cos, old.y + sin, theta, omega)


def step_for(beta: float) -> Callable[..., Swimmer]:
    return step


def coefficients(dt: Floats, beta: float) -> dict[str, Floats]:
    ratio = _relaxation_times(dt, beta)
    return {
        "friction": -np.expm1(-ratio),
        "kick": np.sqrt(-np.expm1(-2 * ratio)),
        "turn": math.sqrt(beta) * np.tanh(ratio / 2) / math.tau,
        "wobble": np.sqrt(2 * dt * _tanh_deficit(ratio / 2)) / math.tau,
    }


def relaxation(dt: Floats, beta: float) -> tuple[Floats, Floats]:
    """The share of ω lost in a step, and the relative excess of ω's stationary variance."""
    return -np.expm1(-_relaxation_times(dt, beta)), np.zeros_like(dt)


def _relaxation_times(dt: Floats, beta: float) -> Floats:
    return dt / max(beta, 1e-100)  # finite at β = 0, which is then an ordinary case


def _tanh_deficit(x: Floats) -> Floats:
    """1 − tanh(x)/x. For small x it is (x·cosh x − sinh x)/(x·cosh x), a positive series."""
    small, large = np.minimum(x, 1), np.maximum(x, 1)
    series = sum(2 * k * small ** (2 * k) / math.factorial(2 * k + 1) for k in range(1, 11))
    return np.where(x < 1, series / np.cosh(small), 1 - np.tanh(large) / large)
