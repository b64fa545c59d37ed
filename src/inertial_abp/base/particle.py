"""The numbers that define a particle, and a grid of such particles. Imports no NumPy."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, TypeAlias

Number: TypeAlias = Any  # a float; the theories also take arrays that broadcast


@dataclass(frozen=True)
class Particle:
    """Time is in units of 1/D_r, and length in units of √(D_t/D_r)."""

    beta: Number
    """Rotational inertia, I·D_r/γ."""
    speed: Number
    """Ū = U/√(D_t·D_r)."""
    mass: Number = 0.0
    """Translational inertia, μ = M·D_r/ξ."""
    chirality: Number = 0.0
    """Ω, the mean angular velocity over D_r; positive from x towards y."""

    def __str__(self) -> str:
        named = {"beta": self.beta, "speed": self.speed} | self.extras
        return ", ".join(f"{name} = {value:g}" for name, value in named.items())

    @property
    def extras(self) -> dict[str, float]:
        """Mass and chirality, where they are not 0. The paper's particle has neither."""
        return {name: value for name in ("mass", "chirality") if (value := getattr(self, name))}


@dataclass(frozen=True)
class Grid:
    """Particles that differ in β and Ū. Each axis is sorted."""

    beta: Sequence[float]
    speed: Sequence[float]
    mass: float = 0.0
    chirality: float = 0.0

    @classmethod
    def from_settings(cls, settings: Mapping[str, Any]) -> Self:
        return cls(settings["beta"], settings["speed"], settings["mass"], settings["chirality"])

    def __iter__(self) -> Iterator[Particle]:
        return itertools.starmap(self.at, itertools.product(self.beta, self.speed))

    def __len__(self) -> int:
        return len(self.beta) * len(self.speed)

    def at(self, beta: Number, speed: Number) -> Particle:
        """This kind of particle at any β and Ū, on the grid or off it."""
        return Particle(beta, speed, self.mass, self.chirality)

    def thinned(self, most: int) -> Self:
        return replace(self, beta=few(self.beta, most), speed=few(self.speed, most))


def few(axis: Sequence[float], most: int) -> list[float]:
    """At most `most` of its values, evenly spread and including both ends."""
    picks = {round(index * (len(axis) - 1) / (most - 1)) for index in range(most)}
    return [axis[pick] for pick in sorted(picks)]
