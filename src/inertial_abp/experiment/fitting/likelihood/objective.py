"""The deviance, −2 ln L, of angles and positions together, and the significance of a rise in it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from ....base.arrays import Floats
from ..model.parameters import NAMES, Parameters, of_angle
from ..recording import Recording
from .scatter import Scatter
from .space import Space
from .steady_speed import SteadySpeed
from .steps import StepLikelihood

STEP = 3e-4  # of the finite differences; along ridges, rounding spoils shorter ones


@dataclass(frozen=True, eq=False)
class Point:
    """A point of the search space, with the deviance and its derivatives there."""

    x: Floats
    free: frozenset[int]  # the coordinates that may move from here
    sets: Floats  # the parameters at x, then a STEP along each free coordinate
    deviance: float
    slope: Floats
    curvature: Floats

    @property
    def p(self) -> Floats:
        return self.sets[0]

    @property
    def named(self) -> Parameters:
        return Parameters(*self.p)

    def varies(self, *names: str) -> bool:
        return any(NAMES.index(name) in self.free for name in names)


@dataclass(frozen=True)
class Objective:
    recording: Recording
    space: Space
    angles: StepLikelihood | None
    positions: StepLikelihood | None
    steady_speed: SteadySpeed | None
    scatter: Scatter
    on_evaluation: Callable[[], object]

    @classmethod
    def of(
        cls, recording: Recording, fixed: Mapping[str, float], on_evaluation: Callable[[], object]
    ) -> "Objective":
        """`fixed` is in the user's units."""
        space = Space(recording, fixed)
        angles = StepLikelihood(recording.angles) if recording.has_angles else None
        positions, scatter = StepLikelihood(recording), Scatter.along(recording)
        may_swim = not angles and fixed.get("velocity") != 0
        steady_speed = SteadySpeed.seen_in(recording, scatter) if may_swim else None
        return cls(recording, space, angles, positions, steady_speed, scatter, on_evaluation)

    @np.errstate(all="ignore")  # impossible parameters get an infinite deviance
    def at(self, x: Floats, free: frozenset[int]) -> Point:
        self.on_evaluation()
        sets = self.space.parameters(x + _steps(free), free)
        deviance, slope, curvature = 0.0, np.zeros(len(free)), np.zeros((len(free), len(free)))
        for part, own in self._parts(sets):
            felt = np.flatnonzero((own[1:] != own[0]).any(axis=1))
            score = part.score(own[[0, *(felt + 1)]])
            deviance += score.deviance
            slope[felt] += score.slope
            curvature[felt[:, None], felt] += score.curvature
        if self.steady_speed:
            misses = self.steady_speed.misses(sets)
            base, change = misses[:, 0], misses[:, 1:] - misses[:, :1]
            deviance += float(base @ base)
            slope += 2 * base @ change
            curvature += 2 * change.T @ change
        if not np.isfinite(deviance + curvature.sum()):
            deviance = np.inf
        return Point(x, free, sets, deviance, slope / STEP, curvature / STEP**2)

    @np.errstate(all="ignore")
    def deviances(self, x: Floats, free: frozenset[int]) -> Floats:
        """Of each row of coordinates."""
        sets = self.space.parameters(x, free)
        deviances = sum(part.deviances(own) for part, own in self._parts(sets))
        if self.steady_speed:
            deviances += np.sum(self.steady_speed.misses(sets) ** 2, axis=0)
        return np.nan_to_num(deviances, nan=np.inf)

    def distance(self, best: Point, other: Point) -> float:
        """How far `other` is from `best`, in standard errors.

        For an exact likelihood that is the square root of the rise in deviance. A swimmer's steps
        are not Gaussian, so a sandwich correction is applied: the rise is divided by the ratio of
        its measured variance to the variance that Gaussian steps would give it.
        """
        rise = other.deviance - best.deviance
        if not 1e-6 < rise < np.inf:
            return 0.0 if rise <= 1e-6 else np.inf
        sets = np.stack([best.p, other.p])
        amplitudes, further, nominal = np.zeros(self.scatter.waves), 0.0, 0.0
        if self.steady_speed:
            amplitudes, further, nominal = self.steady_speed.rise_along(sets)
        for part, own in self._parts(sets):
            rises, if_gaussian = part.rises(own)
            amplitudes += self.scatter.amplitudes(rises, part.rows)
            nominal += if_gaussian
        scale = (amplitudes @ amplitudes + further) / nominal if nominal > 0 else 1.0
        return float(np.sqrt(rise / max(scale, 1e-3)))

    def critical(self, tail: float) -> float:
        """The distance that chance exceeds, on one side, with probability `tail`."""
        return -float(special.stdtrit(self.scatter.waves, tail))

    def _parts(self, sets: Floats) -> list[tuple[StepLikelihood, Floats]]:
        parts = [(self.positions, sets), (self.angles, of_angle(sets))]
        return [(part, own) for part, own in parts if part]


@cache
def _steps(free: frozenset[int]) -> Floats:
    steps = np.zeros((len(free) + 1, len(NAMES)))
    steps[np.arange(1, len(steps)), sorted(free)] = STEP
    return steps
