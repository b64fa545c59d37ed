"""A short stretch of steps in float32, which starts at the origin, at rest and facing along x.

The kernel rotates it into place and adds it in float64, so rounding does not build up however many
steps there are.
"""

from typing import Any

import numpy as np

from .schemes.swimmer import Swimmer
from .simd.elementary import cos_sin
from .simd.lanes import Lanes, convert, full, inlined, keep_separate, separate


@separate
def take_steps(
    turn: Any,  # the scheme's equations for θ and ω
    move: Any,  # the scheme's equations for r and v
    per_step: int,  # the random numbers that a step uses
    c: Any,  # the gap's coefficients
    circled: Any,  # Ωt after each number of steps, or None
    normals: Any,
    first: int,
    steps: int,
    omega: Lanes,
) -> Swimmer:
    keep_separate()
    x = y = vx = vy = theta = full(np.float32(0))
    for step in range(steps):
        cos, sin = cos_sin(theta if circled is None else theta + circled[np.uint64(step)])
        x, vx = move(x, vx, cos, c)
        y, vy = move(y, vy, sin, c)
        theta, omega = turn(theta, omega, c, normals, (first + step) * per_step)
    return Swimmer(x, y, vx, vy, theta, omega)


@inlined
def weigh_end(moved: Swimmer, last_angle: Lanes, push: float, drive: float) -> Swimmer:
    """Correct the two ends of a stretch, for a scheme whose step also uses its new heading.

    The moves gave the new heading's weight to the first heading too, and never to the last. The
    caller corrects the first heading's effect on the velocity, which decays during the stretch.
    """
    cos, sin = cos_sin(last_angle)
    x, y = moved.x + push * (cos - 1), moved.y + push * sin
    return Swimmer(x, y, moved.vx + drive * cos, moved.vy + drive * sin, moved.theta, moved.omega)


@inlined
def add_turned(
    x: Lanes, y: Lanes, forward: Lanes, left: Lanes, cos: Lanes, sin: Lanes, unit: float
) -> tuple[Lanes, Lanes]:
    """Rotate a vector from the stretch's frame into the laboratory's, and add it to (x, y)."""
    forward, left = unit * widen(forward), unit * widen(left)
    return x + (cos * forward - sin * left), y + (sin * forward + cos * left)


@inlined
def widen(value: Lanes) -> Lanes:
    return convert(value, np.float64)
