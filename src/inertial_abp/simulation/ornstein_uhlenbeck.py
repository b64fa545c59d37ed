"""An exact step for a velocity and its integral: τ dv = √2 dW − v dt, and dx = v dt.

With τ = β it applies to (ω, θ). With τ = μ it applies to the part of (v, r) that is due to noise.
"""

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats


class Step(NamedTuple):
    """With v in units of its standard deviation 1/√τ, and standard normal numbers N₁ and N₂:

    v′ = v − friction·v + kick·N₁        x′ = x + advance·(v + v′) + wobble·N₂
    """

    friction: Floats
    kick: Floats
    advance: Floats
    wobble: Floats


def exact_step(dt: Floats, tau: float) -> Step:
    ratio = relaxation_times(dt, tau)
    return Step(
        friction=-np.expm1(-ratio),
        kick=np.sqrt(-np.expm1(-2 * ratio)),
        advance=math.sqrt(tau) * np.tanh(ratio / 2),
        wobble=np.sqrt(2 * dt * _tanh_deficit(ratio / 2)),
    )


def relaxation_times(dt: Floats, tau: float) -> Floats:
    return dt / max(tau, 1e-100)  # finite at τ = 0, which so needs no special case


def _tanh_deficit(x: Floats) -> Floats:
    """1 − tanh(x)/x. For small x it is (x·cosh x − sinh x)/(x·cosh x), a positive series."""
    small, large = np.minimum(x, 1), np.maximum(x, 1)
    series = sum(2 * k * small ** (2 * k) / math.factorial(2 * k + 1) for k in range(1, 11))
    return np.where(x < 1, series / np.cosh(small), 1 - np.tanh(large) / large)
