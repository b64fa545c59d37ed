"""A sweep: one simulation job for each particle of a grid and each seed."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any, Literal

from ...base.grid import Grid
from ...base.particle import Particle
from ...simulation.job import Job


@dataclass(frozen=True)
class Sweep:
    """β is always I·D_r/γ here. The fields after `seeds` are those of a `Job`."""

    grid: Grid
    seeds: list[int]
    trajectories: int
    times: tuple[float, ...]
    scheme: str
    dt: float | Literal["auto"]
    max_bias: float
    wavenumbers: tuple[float, ...]
    keep_trajectories: int

    def __len__(self) -> int:
        return len(self.grid) * len(self.seeds)

    def job(self, particle: Particle, seed: int) -> Job:
        return Job(particle, seed, **self.shared)

    def jobs(self) -> Iterator[Job]:
        return (self.job(particle, seed) for particle in self.grid for seed in self.seeds)

    @property
    def shared(self) -> dict[str, Any]:
        """The settings of every job but its particle and seed."""
        return {name: getattr(self, name) for name in _SHARED}


_SHARED = [field.name for field in fields(Job) if field.name not in ("particle", "seed")]
