"""The compiled loop: trajectories, a tile of LANES at a time, up to the last output time.

Steps are taken in float32, in short stretches that each start at the origin, at rest and facing
along x. A stretch is then rotated into place and added to a float64 position, velocity and angle,
so rounding does not build up however many steps there are.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ..arrays import Floats, Integers
from ..particle import Particle
from .coefficients import STRETCH
from .observables import observe
from .schemes import Scheme
from .schemes.swimmer import Swimmer, massless_move
from .simd.elementary import cos_sin, cos_sin_64
from .simd.lanes import (
    LANES,
    Lanes,
    convert,
    full,
    inlined,
    keep_separate,
    load,
    nearest_integer,
    separate,
    store,
)
from .simd.streams import States, fill_bits, fill_normals, uniform_turns

BLOCKS = 64  # trajectory i is summed in block i mod BLOCKS
TRACK_COLUMNS = ("x", "y", "theta", "omega")
_TILES_PER_ROW = BLOCKS // LANES


def kernel_for(scheme: Scheme, particle: Particle) -> Callable[..., None]:
    """The kernel with this scheme's step inside it, ready to compile."""
    module, massive, chiral = scheme.module, bool(particle.mass), bool(particle.chirality)
    turn, move = module.turn_for(particle.beta), module.massive_move if massive else massless_move
    kernel = _kernel(turn, move, module.NORMALS, module.END_WEIGHT, massive, chiral)
    # This names its cache.
    kernel.__qualname__ = "_".join([scheme.module_name, turn.__name__, *particle.extras])
    return kernel


@cache
def _kernel(
    turn: Any, move: Any, normals_per_step: int, end_weight: float, massive: bool, chiral: bool
) -> Callable[..., None]:
    # What it closes over is part of numba's cache key, so `turn` and `move` must be top-level
    # functions. A branch on one of these constants is compiled only if it is taken.
    run_in = int(massive)  # gaps before t = 0
    first_noise, noise_per_gap = (3, 4) if massive else (1, 2)

    def kernel(
        all_states: States,  # [tile, word, lane]
        trajectories: int,
        speed: float,
        gaps: Floats,
        step_counts: Integers,
        all_steps: int,
        coefficients: Any,  # a record for each gap
        wavenumbers: Floats,
        sums: Floats,  # out: [time, observable, block]
        tracks: Floats,  # out: [tile, time, column, lane], for as many tiles as it has
        steps_done: Integers,  # out: one counter, for the progress report
        stop: Integers,  # one flag, which another thread may raise
    ) -> None:
        normals = np.empty((STRETCH * normals_per_step, LANES), np.float32)
        gap_normals = np.empty((noise_per_gap * len(sums) + 4, LANES), np.float32)
        words = np.empty((max(len(normals), len(gap_normals)), LANES), np.uint32)
        values = np.empty((sums.shape[1], LANES))
        in_use = np.empty(LANES)
        for tile in range(len(all_states)):
            states = all_states[tile].copy()  # numba's own arrays are aligned
            for lane in range(LANES):
                in_use[lane] = tile * LANES + lane < trajectories
            lanes_in_use = min(LANES, trajectories - tile * LANES)

            x = y = vx = vy = full(0.0)  # v is the swimming's share of the velocity, over Ū
            fill_bits(states, words, 1)
            theta = theta_0 = _widen(uniform_turns(load(words, 0)))
            fill_normals(states, words, gap_normals, first_noise + noise_per_gap * len(sums))
            omega = load(gap_normals, 0)
            if massive:  # the noise's share has a stationary law, so it needs no run-in
                noise_vx, noise_vy = _widen(load(gap_normals, 1)), _widen(load(gap_normals, 2))

            used, undrawn = STRETCH, all_steps  # normals are drawn ahead, across output times
            for gap in range(len(gaps)):
                c, left = coefficients[gap], step_counts[gap]
                circled = c.circled if chiral else None
                stride = speed * gaps[gap] / max(left, 1)
                while left:
                    if used == STRETCH:
                        if stop[0]:
                            return
                        drawn = min(STRETCH, undrawn)
                        fill_normals(states, words, normals, drawn * normals_per_step)
                        used, undrawn = 0, undrawn - drawn
                        steps_done[0] += drawn * lanes_in_use
                    steps = min(left, STRETCH - used)
                    moved = _stretch(
                        turn, move, normals_per_step, c, circled, normals, used, steps, omega
                    )
                    used, left = used + steps, left - steps

                    cos, sin = cos_sin_64(theta)
                    if end_weight:
                        last = moved.theta + c.circled[steps] if chiral else moved.theta
                        if massive:
                            moved = _weigh_end(moved, last, c.new_push, c.new_drive)
                            vx, vy = vx - c.new_drive * cos, vy - c.new_drive * sin
                        else:
                            moved = _weigh_end(moved, last, end_weight, 0.0)
                    if massive:  # the equation is linear, so the old velocity coasts by itself
                        coasted, kept = stride * c.coasted[steps], c.kept[steps]
                        x, y = x + coasted * vx, y + coasted * vy
                        vx, vy = _add_turned(kept * vx, kept * vy, moved.vx, moved.vy, cos, sin, 1)
                    x, y = _add_turned(x, y, moved.x, moved.y, cos, sin, stride)
                    theta, omega = theta + _widen(moved.theta), moved.omega
                    if chiral:
                        theta += c.circling * steps

                time = gap - run_in
                if massive and time < 0:
                    x = y = full(0.0)
                    theta = theta_0 = theta - nearest_integer(theta)
                    continue

                # Additive noise that nothing depends on: one draw has the law of one a step.
                row = first_noise + noise_per_gap * time
                if massive:
                    x, noise_vx = _add_lagging_noise(x, noise_vx, c, gap_normals, row)
                    y, noise_vy = _add_lagging_noise(y, noise_vy, c, gap_normals, row + 2)
                else:
                    x += math.sqrt(2 * gaps[gap]) * _widen(load(gap_normals, row))
                    y += math.sqrt(2 * gaps[gap]) * _widen(load(gap_normals, row + 1))

                observe(x, y, theta - theta_0, wavenumbers, values)
                for index in range(len(values)):
                    row = (time * len(values) + index) * _TILES_PER_ROW + tile % _TILES_PER_ROW
                    store(sums, row, load(sums, row) + load(in_use, 0) * load(values, index))
                if tile < len(tracks):
                    for column, value in enumerate((x, y, math.tau * theta, _widen(omega))):
                        store(tracks[tile, time], column, value)

    return kernel


@inlined
def _widen(value: Lanes) -> Lanes:
    return convert(value, np.float64)


@separate
def _stretch(
    turn: Any,
    move: Any,
    per_step: int,
    c: Any,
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
def _weigh_end(moved: Swimmer, last_angle: Lanes, push: float, drive: float) -> Swimmer:
    """Move the weight of a step's new heading from the stretch's first heading to its last.

    The first heading's share of the velocity is left to the caller, since it coasts.
    """
    cos, sin = cos_sin(last_angle)
    x, y = moved.x + push * (cos - 1), moved.y + push * sin
    return Swimmer(x, y, moved.vx + drive * cos, moved.vy + drive * sin, moved.theta, moved.omega)


@inlined
def _add_turned(
    x: Lanes, y: Lanes, forward: Lanes, left: Lanes, cos: Lanes, sin: Lanes, unit: float
) -> tuple[Lanes, Lanes]:
    """Add a vector of the stretch's frame, in which the heading at its start lay along x."""
    forward, left = unit * _widen(forward), unit * _widen(left)
    return x + (cos * forward - sin * left), y + (sin * forward + cos * left)


@inlined
def _add_lagging_noise(x: Lanes, v: Lanes, c: Any, normals: Any, row: int) -> tuple[Lanes, Lanes]:
    """The step of `ornstein_uhlenbeck`, over a whole gap."""
    new_v = v - (c.noise_friction * v - c.noise_kick * _widen(load(normals, row)))
    wobble = c.noise_wobble * _widen(load(normals, row + 1))
    return x + (c.noise_advance * (v + new_v) + wobble), new_v
