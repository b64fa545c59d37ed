"""A grid of simulation jobs, and where their files go."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Literal, Self

from ..fingerprint import settings_fingerprint
from ..particle import Particle
from ..revision import revision
from ..simulation.job import Job


@dataclass(frozen=True)
class Ensemble:
    """`beta` is always I·D_r/γ here. Each axis is sorted."""

    beta: list[float]
    speed: list[float]
    seeds: list[int]
    trajectories: int
    times: list[float]
    scheme: str
    dt: float | Literal["auto"]
    max_bias: float
    wavenumbers: list[float]
    keep_trajectories: int

    @classmethod
    def from_settings(cls, settings: dict[str, Any]) -> Self:
        return cls(**{field.name: settings[field.name] for field in fields(cls)})

    @cached_property
    def shared(self) -> dict[str, Any]:
        """The settings that all jobs have in common."""
        names = [field.name for field in fields(Job) if field.name not in ("particle", "seed")]
        return {name: getattr(self, name) for name in names}

    @cached_property
    def pattern(self) -> str:
        """The path of a run file. Other settings or another simulator mean another folder.

        So no old file can be mistaken for a new one, even without Snakemake's records, and going
        back to earlier settings finds their files still there.
        """
        digest = settings_fingerprint([self.shared, revision(self.scheme)])
        return f"runs/{self.scheme}_{digest}/beta_{{beta}}/speed_{{speed}}_seed_{{seed}}.parquet"

    def cells(self) -> Iterator[tuple[float, float]]:
        return itertools.product(self.beta, self.speed)

    def path(self, beta: float, speed: float, seed: int) -> str:
        # A float prints with just enough digits to tell it from its neighbours.
        return self.pattern.format(beta=beta, speed=speed, seed=seed)

    def paths(self) -> list[str]:
        return [self.path(beta, speed, seed) for beta, speed in self.cells() for seed in self.seeds]


def job_of(shared: dict[str, Any], beta: float, speed: float, seed: int) -> Job:
    hashable = {key: tuple(shared[key]) for key in ("times", "wavenumbers")}
    return Job(Particle(beta, speed), seed=seed, **(shared | hashable))
