"""The deviance of angles and positions together, and what a rise in it is in standard errors."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from ...base.arrays import Floats
from .angle_likelihood import AngleLikelihood
from .innovations import contrast
from .model import OF_ANGLES
from .position_likelihood import PositionLikelihood
from .scatter import Scatter
from .space import Space
from .steady_speed import SteadySpeed

STEP = 1e-5  # of the finite differences


@dataclass(frozen=True, eq=False)
class Point:
    x: Floats
    free: frozenset[int]  # the coordinates that may move from here
    sets: Floats  # the parameters at x, then a STEP along each free coordinate
    deviance: float
    slope: Floats
    curvature: Floats

    @property
    def p(self) -> Floats:
        return self.sets[0]


@dataclass(frozen=True)
class Objective:
    space: Space
    angles: AngleLikelihood | None
    positions: PositionLikelihood | None
    steady_speed: SteadySpeed | None
    scatter: Scatter
    on_evaluation: Callable[[], object]

    def at(self, x: Floats, free: frozenset[int]) -> Point:
        self.on_evaluation()
        sets = self.space.parameters(x + _steps(free))
        deviance, slope, curvature = 0.0, np.zeros(len(free)), np.zeros((len(free), len(free)))
        for part in self.positions, self.steady_speed:
            if part and (innovations := part.innovations(sets)):
                value, own_slope, own_curvature = innovations.score()
                deviance += value
                slope += own_slope
                curvature += own_curvature
        if self.angles:
            felt = np.flatnonzero((sets[1:, OF_ANGLES] != sets[0, OF_ANGLES]).any(axis=1))
            value, own_slope, own_curvature = self.angles.score(sets[[0, *(felt + 1)]])
            deviance += value
            slope[felt] += own_slope
            curvature[felt[:, None], felt] += own_curvature
        if not np.isfinite(deviance + curvature.sum()):
            deviance = np.inf
        return Point(x, free, sets, deviance, slope / STEP, curvature / STEP**2)

    def distance(self, best: Point, other: Point) -> float:
        """How far `other` is from `best`, in standard errors.

        For an exact likelihood that is the root of the rise in deviance. But a swimmer's steps are
        not Gaussian, so the rise is scaled by how it really scatters along the recording, against
        how it would. This is a sandwich estimate, taken along the very direction that is tested.
        """
        rise = other.deviance - best.deviance
        if not 1e-6 < rise < np.inf:
            return 0.0 if rise <= 1e-6 else np.inf
        sets = np.stack([best.p, other.p])
        amplitudes, gaussian = self.rise_along(sets)
        variance = amplitudes @ amplitudes
        if self.steady_speed:  # already in standard errors
            own = 4 * np.ptp(self.steady_speed.shortfall(sets).clip(min=0)) ** 2
            variance, gaussian = variance + own, gaussian + own
        scale = variance / gaussian if gaussian > 0 else 1.0
        return float(np.sqrt(rise / max(scale, 1e-3)))

    def rise_along(self, sets: Floats) -> tuple[Floats, float]:
        """Between two sets: the rise's `Scatter.amplitudes`, and its variance if Gaussian."""
        sums, terms, gaussian = np.zeros(self.scatter.slices), np.zeros(self.scatter.slices), 0.0
        for part in self.angles, self.positions:
            if part:
                slice_of = self.scatter.slice_of[part.points]
                gaussian += contrast(*part.step_by_step(sets), slice_of, sums, terms)
        return self.scatter.amplitudes(sums, terms), gaussian

    def critical(self, tail: float) -> float:
        """The distance that chance exceeds, on one side, with probability `tail`."""
        return -float(special.stdtrit(self.scatter.waves, tail))


@cache
def _steps(free: frozenset[int]) -> Floats:
    steps = np.zeros((len(free) + 1, 9))
    steps[np.arange(1, len(steps)), sorted(free)] = STEP
    return steps
