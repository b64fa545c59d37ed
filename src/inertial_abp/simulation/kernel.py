"""The compiled loop: trajectories, a tile of LANES at a time, from t = 0 to the last output time.

Steps are taken in float32, in short stretches that each start at the origin and facing along x.
A stretch is then rotated into place and added to a float64 position and angle, so rounding does not
build up however many steps there are.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ..arrays import Floats, Integers
from .observables import observe
from .schemes import Scheme
from .schemes.swimmer import Swimmer
from .simd.elementary import cos_sin, cos_sin_64
from .simd.lanes import LANES, Lanes, convert, full, inlined, keep_separate, load, separate, store
from .simd.streams import States, fill_bits, fill_normals, uniform_turns

BLOCKS = 64  # trajectory i is summed in block i mod BLOCKS
TRACK_COLUMNS = ("x", "y", "theta", "omega")
_TILES_PER_ROW = BLOCKS // LANES
_STRETCH = 128  # steps; their normals stay in the first-level cache


def kernel_for(scheme: Scheme, beta: float) -> Callable[..., None]:
    """The kernel with this scheme's step inside it, ready to compile."""
    return _kernel(scheme.module.step_for(beta), scheme.module.NORMALS, scheme.module.END_WEIGHT)


@cache
def _kernel(step: Any, normals_per_step: int, end_weight: float) -> Callable[..., None]:
    # What it closes over is part of numba's cache key, so `step` must be a top-level function.
    def kernel(
        all_states: States,  # [tile, word, lane]
        trajectories: int,
        speed: float,
        gaps: Floats,
        step_counts: Integers,
        coefficients: Any,  # a record for each gap
        wavenumbers: Floats,
        sums: Floats,  # out: [time, observable, block]
        tracks: Floats,  # out: [tile, time, column, lane], for as many tiles as it has
        steps_done: Integers,  # out: one counter, for the progress report
        stop: Integers,  # one flag, which another thread may raise
    ) -> None:
        normals = np.empty((_STRETCH * normals_per_step, LANES), np.float32)
        gap_normals = np.empty((2 * len(gaps) + 4, LANES), np.float32)
        words = np.empty((max(len(normals), len(gap_normals)), LANES), np.uint32)
        values = np.empty((sums.shape[1], LANES))
        in_use, all_steps = np.empty(LANES), step_counts.sum()
        for tile in range(len(all_states)):
            states = all_states[tile].copy()  # numba's own arrays are aligned
            for lane in range(LANES):
                in_use[lane] = tile * LANES + lane < trajectories
            lanes_in_use = min(LANES, trajectories - tile * LANES)

            x = y = full(0.0)
            fill_bits(states, words, 1)
            theta = theta_0 = _widen(uniform_turns(load(words, 0)))
            fill_normals(states, words, gap_normals, 1 + 2 * len(gaps))
            omega = load(gap_normals, 0)

            used, undrawn = _STRETCH, all_steps  # normals are drawn ahead, across output times
            for time in range(len(gaps)):
                c, left = coefficients[time], step_counts[time]
                stride = speed * gaps[time] / max(left, 1)
                while left:
                    if used == _STRETCH:
                        if stop[0]:
                            return
                        drawn = min(_STRETCH, undrawn)
                        fill_normals(states, words, normals, drawn * normals_per_step)
                        used, undrawn = 0, undrawn - drawn
                        steps_done[0] += drawn * lanes_in_use
                    steps = min(left, _STRETCH - used)
                    moved = _stretch(step, normals_per_step, c, normals, used, steps, omega)
                    used, left = used + steps, left - steps
                    if end_weight:
                        moved = _weigh_end(moved, end_weight)
                    x, y, theta = _put_in_place(moved, x, y, theta, stride)
                    omega = moved.omega

                # Additive noise that nothing depends on: one draw has the law of one a step.
                x += math.sqrt(2 * gaps[time]) * _widen(load(gap_normals, 1 + 2 * time))
                y += math.sqrt(2 * gaps[time]) * _widen(load(gap_normals, 2 + 2 * time))

                observe(x, y, theta - theta_0, wavenumbers, values)
                for index in range(len(values)):
                    row = (time * len(values) + index) * _TILES_PER_ROW + tile % _TILES_PER_ROW
                    store(sums, row, load(sums, row) + load(in_use, 0) * load(values, index))
                if tile < len(tracks):
                    for column, value in enumerate((x, y, math.tau * theta, _widen(omega))):
                        store(tracks[tile, time], column, value)

    kernel.__qualname__ = f"{step.__module__.rpartition('.')[2]}_{step.__name__}"  # names its cache
    return kernel


@inlined
def _widen(value: Lanes) -> Lanes:
    return convert(value, np.float64)


@separate
def _stretch(
    step: Any, per_step: int, c: Any, normals: Any, first: int, steps: int, omega: Lanes
) -> Swimmer:
    keep_separate()
    zero = full(np.float32(0))
    moved = Swimmer(zero, zero, zero, omega)
    for index in range(first, first + steps):
        moved = step(moved, c, normals, index * per_step)
    return moved


@inlined
def _weigh_end(moved: Swimmer, share: float) -> Swimmer:
    """Take this share of a step along the stretch's last heading instead of its first."""
    cos, sin = cos_sin(moved.theta)
    return Swimmer(moved.x + share * (cos - 1), moved.y + share * sin, moved.theta, moved.omega)


@inlined
def _put_in_place(
    moved: Swimmer, x: Lanes, y: Lanes, theta: Lanes, stride: float
) -> tuple[Lanes, Lanes, Lanes]:
    cos, sin = cos_sin_64(theta)
    forward, left = stride * _widen(moved.x), stride * _widen(moved.y)
    return (
        x + (cos * forward - sin * left),
        y + (sin * forward + cos * left),
        theta + _widen(moved.theta),
    )
