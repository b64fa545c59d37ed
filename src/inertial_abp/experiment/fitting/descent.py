"""Fisher scoring within bounds, damped as by Levenberg and Marquardt.

SciPy's least-squares solvers cannot take the deviance's ln variance, and its general ones need
several times the evaluations.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Integers
from .kernels import kernel
from .objective import STEP, Objective, Point

_LONGEST_STEP = 2.0
_MOST_STEPS = 80


class Pull(NamedTuple):
    """Adds `residual(sets)`² to the deviance, to hold some quantity near a value."""

    residual: Callable[[Floats], Floats]
    floor: float  # the least deviance without it


class _Quadratic(NamedTuple):
    point: Point
    value: float
    slope: Floats
    curvature: Floats


def descend(objective: Objective, start: Point, pull: Pull | None = None) -> Point:
    """The nearest minimum over the free coordinates of `start`."""
    free = np.array(sorted(start.free), dtype=np.int64)
    low, high = objective.space.low, objective.space.high

    def expand(point: Point) -> _Quadratic:
        if pull is None or point.deviance == np.inf:
            return _Quadratic(point, point.deviance, point.slope, point.curvature)
        residual = pull.residual(point.sets)
        change = (residual[1:] - residual[0]) / STEP
        slope = point.slope + 2 * residual[0] * change
        curvature = point.curvature + 2 * change[:, None] * change
        return _Quadratic(point, point.deviance + residual[0] ** 2, slope, curvature)

    def propose(origin: _Quadratic, damping: float) -> tuple[Floats, float, float]:
        return _bounded_step(
            origin.point.x, free, origin.slope, origin.curvature, low, high, damping
        )

    here, damping = expand(start), 1e-2
    for _ in range(_MOST_STEPS if len(free) and start.deviance < np.inf else 0):
        x, promised, damping = propose(here, damping)
        enough = 1e-4 if pull is None else 2e-3 * (abs(here.point.deviance - pull.floor) + 0.2)
        if promised < enough:
            break
        trial = expand(objective.at(x, start.free))
        if here.value - promised / 4 < trial.value < np.inf:
            # A straight step leaves a curved valley; a short second one may drop back into it.
            x = propose(trial, 30 * damping + promised)[0]
            trial = min(trial, expand(objective.at(x, start.free)), key=lambda q: q.value)
        gained = here.value - trial.value
        if gained > 0:
            here = trial
        if gained > promised / 2:
            damping = max(damping / 8, 1e-6)
        elif gained < promised / 4:
            length = np.sum((x - here.point.x) ** 2) + 1e-12
            damping = max(4 * damping, min(promised / length, 1e3 * damping) if gained <= 0 else 0)
    return here.point


@kernel
def _bounded_step(
    x: Floats,
    free: Integers,
    slope: Floats,
    curvature: Floats,
    low: Floats,
    high: Floats,
    damping: float,
) -> tuple[Floats, float, float]:
    """The quadratic's minimum within the bounds, the fall it promises, and the damping used."""
    size = len(free)
    step, held, system = np.zeros(size), np.zeros(size, np.bool_), np.empty((size, size + 1))
    for _ in range(60):
        step[:], held[:] = 0, False
        for _ in range(4 * size):  # the active-set method
            for i in range(size):
                system[i, size] = 0 if held[i] else -slope[i] - damping * step[i]
                for j in range(size):
                    system[i, j] = 0 if held[i] or held[j] else curvature[i, j]
                    system[i, size] -= 0 if held[i] else curvature[i, j] * step[j]
                system[i, i] += damping + 1e-12 * curvature[i, i]
            for i in range(size):
                for j in range(size):
                    factor = system[j, i] / system[i, i] if j != i else 0
                    for k in range(i, size + 1):
                        system[j, k] -= factor * system[i, k]
            share, blocked = 1.0, -1
            for i in range(size):
                move = system[i, size] / system[i, i]
                room = (high[free[i]] if move > 0 else low[free[i]]) - x[free[i]] - step[i]
                if move and room / move < share:
                    share, blocked = max(room / move, 0), i
            for i in range(size):
                step[i] += share * system[i, size] / system[i, i]
            if blocked >= 0:
                held[blocked] = True
                continue
            released, strongest = -1, 1e-9
            for i in range(size):
                force = -slope[i] - damping * step[i]
                for j in range(size):
                    force -= curvature[i, j] * step[j]
                inwards = force if x[free[i]] + step[i] < low[free[i]] + 1e-9 else -force
                if held[i] and inwards > strongest:
                    released, strongest = i, inwards
            if released < 0:
                break
            held[released] = False
        longest = 0.0
        for i in range(size):
            longest = max(longest, abs(step[i]))
        if longest <= _LONGEST_STEP:
            break
        damping *= 3
    moved, promised = x.copy(), 0.0
    for i in range(size):
        end, floor = x[free[i]] + step[i], low[free[i]]
        moved[free[i]] = floor if end < floor + 1e-9 else min(end, high[free[i]])
        promised -= slope[i] * step[i]
        for j in range(size):
            promised -= curvature[i, j] * step[i] * step[j] / 2
    return moved, promised, damping
