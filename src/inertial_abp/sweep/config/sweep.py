"""A sweep: one simulation job for each particle of a grid and each seed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal, Self

from ...base.grid import Grid
from ...base.particle import Particle
from ...simulation.job import Job


@dataclass(frozen=True)
class Sweep:
    """β is always I·D_r/γ here. The fields from `trajectories` on are shared with `Job`."""

    grid: Grid
    seeds: list[int]
    """Every cell has these, in rising order."""
    extra_seeds: Mapping[Particle, int] = field(default_factory=dict, kw_only=True)
    """How many more a cell has, if `max_seeds` gives it any."""
    trajectories: int
    times: tuple[float, ...]
    scheme: str
    dt: float | Literal["auto"]
    max_bias: float
    wavenumbers: tuple[float, ...]
    keep_trajectories: int

    def __len__(self) -> int:
        return len(self.grid) * len(self.seeds) + sum(self.extra_seeds.values())

    def with_extra_seeds(self, counts: Sequence[int]) -> Self:
        """`counts` are in the grid's order."""
        extra = {cell: count for cell, count in zip(self.grid, counts, strict=False) if count}
        return replace(self, extra_seeds=extra)

    def seed_count(self, cell: Particle) -> int:
        return len(self.seeds) + self.extra_seeds.get(cell, 0)

    def first_seeds(self, count: int) -> list[int]:
        """The configured seeds, and then the integers after the largest of them."""
        start = self.seeds[-1] + 1
        return [*self.seeds, *range(start, start + count - len(self.seeds))]

    def job(self, particle: Particle, seed: int) -> Job:
        return Job(particle, seed, **self.shared)

    def jobs(self) -> Iterator[Job]:
        for cell in self.grid:
            yield from (self.job(cell, seed) for seed in self.first_seeds(self.seed_count(cell)))

    @property
    def shared(self) -> dict[str, Any]:
        """The settings of every job but its particle and seed."""
        return {name: getattr(self, name) for name in _SHARED}


_SHARED = [each.name for each in fields(Job) if each.name not in ("particle", "seed")]
