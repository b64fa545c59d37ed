"""The compiled loop. It takes one tile of trajectories at a time to the last output time.

Position, velocity and angle are held in float64, and advance by one `stretch` of steps at a time.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ..base.arrays import Floats, Integers
from ..base.particle import Particle
from .coefficients import STRETCH
from .observables import observe
from .schemes import Scheme
from .schemes.swimmer import massless_move
from .simd.elementary import cos_sin_64
from .simd.lanes import LANES, Lanes, full, inlined, load, nearest_integer, store
from .simd.streams import States, fill_bits, fill_normals, uniform_turns
from .stretch import add_turned, take_steps, weigh_end, widen

BLOCKS = 64  # trajectory i is summed in block i mod BLOCKS
TRACK_COLUMNS = ("x", "y", "theta", "omega")


def kernel_for(scheme: Scheme, particle: Particle) -> Callable[..., None]:
    """The kernel with this scheme's step inside it, ready to compile."""
    step, massive, chiral = scheme.step, bool(particle.mass), bool(particle.chirality)
    turn, move = step.turn_for(particle.beta), step.massive_move if massive else massless_move
    kernel = _kernel(turn, move, step.NORMALS, step.END_WEIGHT, massive, chiral)
    # The kernel's folder in the cache is named after this.
    kernel.__qualname__ = "_".join([scheme.folder_name, turn.__name__, *particle.extras])
    return kernel


@cache
def _kernel(
    turn: Any, move: Any, normals_per_step: int, end_weight: float, massive: bool, chiral: bool
) -> Callable[..., None]:
    # These arguments become part of numba's cache key, so `turn` and `move` must be top-level
    # functions. They are constants in the kernel, so an `if` on one of them costs no time.
    run_in = int(massive)  # the number of gaps before t = 0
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
        all_sums: Floats,  # out: [block // LANES, time, observable, block % LANES]
        tracks: Floats,  # out: [tile, time, column, lane], for as many tiles as it has
        steps_done: Integers,  # out: one counter, for the progress report
        stop: Integers,  # one flag, which another thread sets to stop the kernel
    ) -> None:
        normals = np.empty((STRETCH * normals_per_step, LANES), np.float32)
        gap_normals = np.empty((noise_per_gap * len(gaps) + 4, LANES), np.float32)
        words = np.empty((max(len(normals), len(gap_normals)), LANES), np.uint32)
        in_use = np.empty(LANES)
        for tile in range(len(all_states)):
            states = all_states[tile].copy()  # the copy is aligned in memory
            sums = all_sums[tile % len(all_sums)]
            for lane in range(LANES):
                in_use[lane] = tile * LANES + lane < trajectories
            lanes_in_use = min(LANES, trajectories - tile * LANES)

            x = y = vx = vy = full(0.0)  # v is the velocity due to swimming, divided by Ū
            fill_bits(states, words, 1)
            theta = theta_0 = widen(uniform_turns(load(words, 0)))
            fill_normals(states, words, gap_normals, first_noise + noise_per_gap * len(sums))
            omega = load(gap_normals, 0)
            if massive:  # the velocity due to noise is drawn directly, and needs no run-in
                noise_vx, noise_vy = widen(load(gap_normals, 1)), widen(load(gap_normals, 2))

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
                    moved = take_steps(
                        turn, move, normals_per_step, c, circled, normals, used, steps, omega
                    )
                    used, left = used + steps, left - steps

                    cos, sin = cos_sin_64(theta)
                    if end_weight:
                        last = moved.theta + c.circled[steps] if chiral else moved.theta
                        if massive:
                            moved = weigh_end(moved, last, c.new_push, c.new_drive)
                            vx, vy = vx - c.new_drive * cos, vy - c.new_drive * sin
                        else:
                            moved = weigh_end(moved, last, end_weight, 0.0)
                    if massive:  # the equation is linear, so the old velocity is added separately
                        coasted, kept = stride * c.coasted[steps], c.kept[steps]
                        x, y = x + coasted * vx, y + coasted * vy
                        vx, vy = add_turned(kept * vx, kept * vy, moved.vx, moved.vy, cos, sin, 1)
                    x, y = add_turned(x, y, moved.x, moved.y, cos, sin, stride)
                    theta, omega = theta + widen(moved.theta), moved.omega
                    if chiral:
                        theta += c.circling * steps

                time = gap - run_in
                if massive and time < 0:
                    x = y = full(0.0)
                    theta = theta_0 = theta - nearest_integer(theta)
                    continue

                # The translational noise is additive, and nothing else depends on it. So one draw
                # for the whole gap has the same distribution as a draw in every step.
                row = first_noise + noise_per_gap * time
                if massive:
                    x, noise_vx = _add_lagging_noise(x, noise_vx, c, gap_normals, row)
                    y, noise_vy = _add_lagging_noise(y, noise_vy, c, gap_normals, row + 2)
                else:
                    x += math.sqrt(2 * gaps[gap]) * widen(load(gap_normals, row))
                    y += math.sqrt(2 * gaps[gap]) * widen(load(gap_normals, row + 1))

                observe(x, y, theta - theta_0, wavenumbers, load(in_use, 0), sums[time])
                if tile < len(tracks):
                    for column, value in enumerate((x, y, math.tau * theta, widen(omega))):
                        store(tracks[tile, time], column, value)

    return kernel


@inlined
def _add_lagging_noise(x: Lanes, v: Lanes, c: Any, normals: Any, row: int) -> tuple[Lanes, Lanes]:
    """The translational noise with mass: one step of ornstein_uhlenbeck.py over the whole gap."""
    new_v = v - (c.noise_friction * v - c.noise_kick * widen(load(normals, row)))
    wobble = c.noise_wobble * widen(load(normals, row + 1))
    return x + (c.noise_advance * (v + new_v) + wobble), new_v
