"""Confidence intervals by profile likelihood.

To find one end of an interval, the quantity is held at values ever further from its best one, and
all other parameters are fitted again each time. The end is where that fit is just ruled out. Unlike
errors from the curvature at the best fit, this stays right along ridges and at bounds.

A *level* is a value of the quantity on the scale of `Quantity.level`. It is multiplied by `side`,
which is −1 for the lower end and +1 for the upper, so that it always grows away from the best fit.
A *distance* is how much worse a fit is than the best one, in standard errors.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..likelihood.objective import STEP, Objective, Point
from ..search.descent import Penalty, descend
from .quantities import Quantity

# A penalty holds the quantity at its target level. Staying at the best value instead would cost at
# least this many standard errors.
_STIFFNESS = 40
_CLOSE = 0.06  # An end is found when its distance is this close to the critical one.
_MOST_STRIDES = 24


class _Trial(NamedTuple):
    point: Point
    level: float
    distance: float


class Profiles:
    def __init__(self, objective: Objective, best: Point, tail: float, seen: list[Point]) -> None:
        self._objective, self._best = objective, best
        self._critical = objective.critical(tail)
        self._allowed: list[_Trial] = []  # every trial so far that is not ruled out
        for point in seen:  # The intervals must include other minima that fit well enough.
            if point.free <= best.free and point.deviance < best.deviance + 100:
                self._visit(point, 0)

    def intervals(self, quantities: Mapping[str, Quantity]) -> dict[str, list[float]]:
        ends = {
            (name, side): self.walk(quantity, side, self._best)
            for name, quantity in quantities.items()
            for side in (-1, 1)
        }
        # The profile of one quantity may have found a valley that the profile of another missed.
        # If an allowed point lies beyond an end, go on from that point.
        for (name, side), end in ends.items():
            quantity = quantities[name]
            if self._allowed and end < math.inf:
                levels = side * quantity.level(np.array([trial.point.p for trial in self._allowed]))
                if levels.max() > end:
                    furthest = self._allowed[levels.argmax()].point
                    start = self._fit_at(quantity, side, furthest, levels.max(), math.inf)
                    if start.distance <= self._critical:
                        ends[name, side] = max(end, self._walk_on(quantity, side, start))
        return {
            name: [quantity.at(side, ends[name, side]) for side in (-1, 1)]
            for name, quantity in quantities.items()
        }

    def walk(self, quantity: Quantity, side: int, start: Point) -> float:
        """The level of the interval's end on one side, or infinity if there is no end."""
        return self._walk_on(quantity, side, self._visit(start, _level(quantity, side, start)))

    def _walk_on(self, quantity: Quantity, side: int, start: _Trial) -> float:
        """Step outwards until a trial is ruled out, then close in on the end by interpolation.

        `inner` is the furthest trial that is allowed, and `outer` the nearest that is ruled out.
        """
        last = inner = start
        origin, outer, end = _level(quantity, side, self._best), None, side * quantity.end(side)
        stride = self._first_stride(quantity, start.point, start.distance)
        for _ in range(_MOST_STRIDES):
            if inner.level > end - 1e-3 or self._cut_short(quantity, side, inner.point):
                return math.inf
            target = min(inner.level + stride, end + 0.02)
            nearest = last if last.distance < 1.5 * self._critical else inner
            before, last = last, self._fit_at(quantity, side, nearest.point, target, stride)
            if last.distance > self._critical:
                outer = last
            elif last.level > inner.level + (target - inner.level) / 20:
                inner = last
            elif outer is None and stride > 0.1:  # The quantity has met a limit of the search.
                bounded = side < 0 and not quantity.signed and inner.level < -0.1
                return inner.level if bounded else math.inf
            if outer and outer.level <= inner.level:
                return inner.level
            crossing = self._crossing(before, last)
            if outer and not inner.level <= crossing <= outer.level:
                crossing = self._crossing(inner, outer)
            tight = outer and outer.level - inner.level < 0.01 * (outer.level - origin)
            near = abs(crossing - last.level) < 0.1 * (last.level - origin)
            if tight or (near and abs(last.distance - self._critical) < _CLOSE):
                return max(min(crossing, outer.level if outer else end), inner.level)
            if outer:
                gap = outer.level - inner.level
                stride = float(np.clip(crossing - inner.level, 0.05 * gap, 0.95 * gap))
            else:
                longest = min(max(3 * stride, inner.level - origin), 3)
                stride = min(crossing - inner.level, longest) if crossing > inner.level else longest
        return outer.level if outer else math.inf

    def _fit_at(
        self, quantity: Quantity, side: int, start: Point, target: float, stride: float
    ) -> _Trial:
        """The best point near `start` that has the quantity at the `target` level."""
        whole_way = abs(target - _level(quantity, side, self._best)) + 1e-9
        width = min(whole_way, 4 * stride + whole_way / 50) / _STIFFNESS
        penalty = Penalty(
            lambda sets: (side * quantity.level(sets) - target) / width, self._best.deviance
        )
        point = descend(self._objective, start, penalty)
        return self._visit(point, _level(quantity, side, point))

    def _visit(self, point: Point, level: float) -> _Trial:
        trial = _Trial(point, level, self._objective.distance(self._best, point))
        if trial.distance <= self._critical:
            self._allowed.append(trial)
        return trial

    def _cut_short(self, quantity: Quantity, side: int, point: Point) -> bool:
        """Whether the quantity stops only because a relaxation time is at the search's limit."""
        if not (at_limit := self._objective.space.times_at_limit(point.x) & point.free):
            return False
        levels = side * quantity.level(point.sets)
        slopes = dict(zip(sorted(point.free), (levels[1:] - levels[0]) / STEP, strict=True))
        return any(slopes[index] > 0.2 for index in at_limit)

    def _first_stride(self, quantity: Quantity, start: Point, distance: float) -> float:
        """The step that would reach the end if the deviance were quadratic."""
        levels = quantity.level(start.sets)
        change = (levels[1:] - levels[0]) / STEP
        curvature = start.curvature / 2 + np.diag(1 + 1e-10 * start.curvature.diagonal())
        stderr = math.sqrt(abs(change @ np.linalg.solve(curvature, change)))
        return float(np.clip(stderr * max(self._critical - distance, 0.2), 1e-6, 0.7))

    def _crossing(self, one: _Trial, other: _Trial) -> float:
        """The level at which the line through two trials reaches the critical distance."""
        run, rise = other.level - one.level, other.distance - one.distance
        if run * rise <= 0 or math.isinf(rise):
            return math.inf
        return one.level + (self._critical - one.distance) * run / rise


def _level(quantity: Quantity, side: int, point: Point) -> float:
    return side * float(quantity.level(point.sets[:1])[0])
