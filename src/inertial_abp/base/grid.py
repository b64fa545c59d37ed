"""A grid of particles over β, Ū, μ and Ω. Imports no NumPy."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Self

from .particle import Number, Particle

PAIR = ["mass", "chirality"]
CELL = ["beta", "speed", *PAIR]


@dataclass(frozen=True)
class Grid:
    """Each axis is sorted. A *pair* is one μ with one Ω, and a *plane* is a grid with one pair."""

    beta: Sequence[float]
    speed: Sequence[float]
    mass: Sequence[float] = (0.0,)
    chirality: Sequence[float] = (0.0,)

    @classmethod
    def from_settings(cls, settings: Mapping[str, Any]) -> Self:
        axes = (settings[name] for name in CELL)
        return cls(*(axis if isinstance(axis, Sequence) else [axis] for axis in axes))

    @property
    def settings(self) -> dict[str, Any]:
        """The axes, in the form in which a file's header stores them."""
        pair = {name: number_if_single(getattr(self, name)) for name in PAIR}
        return {"beta": self.beta, "speed": self.speed} | pair

    def __iter__(self) -> Iterator[Particle]:
        for plane in self.planes():
            yield from itertools.starmap(plane.at, itertools.product(self.beta, self.speed))

    def __len__(self) -> int:
        return len(self.beta) * len(self.speed) * len(self.mass) * len(self.chirality)

    def plane(self, mass: float, chirality: float) -> Self:
        return replace(self, mass=[mass], chirality=[chirality])

    def planes(self) -> list[Self]:
        return [*itertools.starmap(self.plane, itertools.product(self.mass, self.chirality))]

    @property
    def swept(self) -> list[str]:
        """Which of "mass" and "chirality" have several values."""
        return [name for name in PAIR if len(getattr(self, name)) > 1]

    @property
    def default_pair(self) -> dict[str, float]:
        """The pair nearest to μ = Ω = 0, the paper's particle. A tie goes to the positive Ω."""
        return {"mass": self.mass[0], "chirality": min(reversed(self.chirality), key=abs)}

    def pair(self, named: Mapping[str, str]) -> dict[str, float]:
        """The pair that a path's wildcards name. Any spelling counts, such as "1" or "1.0"."""
        with suppress(ValueError):
            pair = {name: float(named[name]) + 0.0 for name in PAIR}
            if all(value in getattr(self, name) for name, value in pair.items()):
                return pair
        known = itertools.product(self.mass, self.chirality)
        folders = (f"mass_{mass}_chirality_{chirality}" for mass, chirality in known)
        raise ValueError(
            f"the sweep has no pair with mass = {named['mass']} and chirality = "
            f"{named['chirality']}. Its pairs' folders are {', '.join(folders)}"
        )

    def at(self, beta: Number, speed: Number) -> Particle:
        """The particle with this plane's μ and Ω. β and Ū need not be on the grid."""
        (mass,), (chirality,) = self.mass, self.chirality
        return Particle(beta, speed, mass, chirality)

    def thinned(self, most: int) -> Self:
        return replace(
            self, beta=evenly_spread(self.beta, most), speed=evenly_spread(self.speed, most)
        )


def number_if_single(axis: Sequence[float]) -> float | Sequence[float]:
    return axis[0] if len(axis) == 1 else axis


def evenly_spread(axis: Sequence[float], most: int) -> list[float]:
    """At most `most` values of the axis, evenly spread and including both ends."""
    picks = {round(index * (len(axis) - 1) / (most - 1)) for index in range(most)}
    return [axis[pick] for pick in sorted(picks)]
