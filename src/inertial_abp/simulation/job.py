"""The settings of one simulation. Importing this does not import numba."""

import math
from dataclasses import dataclass
from typing import Literal

from ..base.particle import Particle


@dataclass(frozen=True)
class Job:
    """Everything that the numbers of one run depend on. The values are already checked."""

    particle: Particle
    seed: int
    trajectories: int
    times: tuple[float, ...]
    scheme: str
    dt: float | Literal["auto"]
    max_bias: float
    wavenumbers: tuple[float, ...]
    keep_trajectories: int

    @property
    def turning_time(self) -> float:
        """Roughly how long the particle takes to forget its heading."""
        return 1 + math.sqrt(self.particle.beta)
