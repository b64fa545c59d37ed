"""The best fit with any parameters held, starting from the best of all minima seen so far."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

import numpy as np

from ....base.arrays import Floats
from ..likelihood.objective import Objective, Point
from ..model.parameters import NAMES
from .descent import descend

Held: TypeAlias = Mapping[str, float]
_TRIED = 2  # The best few starts are tried, because holding a parameter can reorder them.


class Minima:
    def __init__(self, objective: Objective) -> None:
        self.objective = objective
        self.seen: list[Point] = []
        # Without swimming, these have no effect.
        heading = {"d_rot": 0.1, "rotation_time": 0.0, "angular_velocity": 0.0}
        idle = heading if objective.space.positions_only else {"marker_offset": 0.0}
        self.passive: Held = {"velocity": 0.0} | idle
        self._always = self.passive if objective.space.fixed.get("velocity") == 0 else {}

    def best(self, held: Held) -> Point:
        x, free = self._coordinates((point.p for point in self.seen), held)
        deviances = self.objective.deviances(x, free)
        # Starts of the same deviance are the same minimum, found twice.
        _, distinct = np.unique(np.round(deviances, 1), return_index=True)
        return self._lowest(x[distinct[:_TRIED]], free)

    def reached(self, starts: Iterable[Floats], held: Held) -> Point:
        return self._lowest(*self._coordinates(starts, held))

    def _coordinates(self, starts: Iterable[Floats], held: Held) -> tuple[Floats, frozenset[int]]:
        held, space = {**held, **self._always}, self.objective.space
        columns = [NAMES.index(name) for name in held]
        free, sets = space.free.difference(columns), np.array(list(starts))
        sets[:, columns] = list(held.values())
        return np.array(list(dict.fromkeys(tuple(space.coordinates(p, free)) for p in sets))), free

    def _lowest(self, starts: Floats, free: frozenset[int]) -> Point:
        """The lowest minimum that is reached. In a tie the first wins, whatever the rounding."""
        found = [descend(self.objective, self.objective.at(x, free)) for x in starts]
        self.seen += [point for point in found if np.isfinite(point.p).all()]
        least = min(point.deviance for point in found)
        return next(point for point in found if point.deviance <= least + 1e-3)
