"""Fisher scoring within bounds, damped as by Levenberg and Marquardt.

SciPy's least-squares solvers cannot take the deviance's ln variance, and its general ones need
several times the evaluations.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ....base.arrays import Floats
from ..likelihood.objective import STEP, Objective, Point

_LONGEST_STEP = 2.0
_MOST_STEPS = 80
_FLAT = 1e-3  # A smaller slope may be a rounding error, so it moves no parameter off its bound.


class Penalty(NamedTuple):
    """Adds `residual(sets)`² to the deviance, to hold some quantity near a value."""

    residual: Callable[[Floats], Floats]
    best_deviance: float  # without the penalty


class _Quadratic(NamedTuple):
    point: Point
    value: float
    slope: Floats
    curvature: Floats


def descend(objective: Objective, start: Point, penalty: Penalty | None = None) -> Point:
    """The nearest minimum over the free coordinates of `start`."""
    free = np.array(sorted(start.free), dtype=np.int64)
    low, high = objective.space.low[free], objective.space.high[free]

    def expand(point: Point) -> _Quadratic:
        if penalty is None or point.deviance == np.inf:
            return _Quadratic(point, point.deviance, point.slope, point.curvature)
        residual = penalty.residual(point.sets)
        change = (residual[1:] - residual[0]) / STEP
        slope = point.slope + 2 * residual[0] * change
        curvature = point.curvature + 2 * change[:, None] * change
        return _Quadratic(point, point.deviance + residual[0] ** 2, slope, curvature)

    here, damping = expand(start), 1e-2
    for _ in range(_MOST_STEPS if len(free) and start.deviance < np.inf else 0):
        x, (_, _, slope, curvature) = here.point.x.copy(), here
        below, above = low - x[free], high - x[free]
        while (
            longest := np.abs(step := _bounded_step(slope, curvature, below, above, damping)).max()
        ) > _LONGEST_STEP:
            damping *= max(3, longest / _LONGEST_STEP)
        x[free] = np.where(step < below + 1e-9, low, np.minimum(x[free] + step, high))
        promised = -float(slope @ step + step @ curvature @ step / 2)
        enough = (
            1e-4
            if penalty is None
            else 2e-3 * (abs(here.point.deviance - penalty.best_deviance) + 0.2)
        )
        if promised < enough:
            break
        trial = expand(objective.at(x, start.free))
        gained = here.value - trial.value
        if gained > 0:
            here = trial
        if gained > promised / 2:
            damping = max(damping / 8, 1e-6)
        elif gained < promised / 4:
            length = np.sum((x - here.point.x) ** 2) + 1e-12
            damping = max(4 * damping, min(promised / length, 1e3 * damping) if gained <= 0 else 0)
    return here.point


def _bounded_step(
    slope: Floats, curvature: Floats, below: Floats, above: Floats, damping: float
) -> Floats:
    """The step to the damped quadratic's minimum. A coordinate that meets a bound stays there."""
    system = curvature + np.diag(damping + 1e-12 * curvature.diagonal())
    step = np.zeros(len(slope))
    held = (below == 0) & (slope > -_FLAT) | (above == 0) & (slope < _FLAT)
    while True:
        move, free = np.zeros(len(slope)), np.flatnonzero(~held)
        move[free] = np.linalg.solve(system[free[:, None], free], -(slope + system @ step)[free])
        room = np.abs(np.where(move > 0, above, below) - step)
        if not (blocked := np.flatnonzero(room < np.abs(move))).size:
            return step + move
        shares = room[blocked] / np.abs(move[blocked])
        step += shares.min() * move
        held[blocked[shares.argmin()]] = True
