"""The run-in: a particle with mass starts from rest before t = 0, so that it is stationary at 0.

The velocity due to swimming has no known distribution to draw from. If it starts from rest at
t = −L, a velocity of at most Ū·e^(−L/μ) is missing at t = 0. By the time t, that velocity would
have moved the particle by μ(1 − e^(−t/μ)) times itself.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Integers
from .job import Job
from .ornstein_uhlenbeck import relaxation_times
from .schemes import SCHEMES
from .truth import truth

_SHARE_OF_BIAS = 0.02


class RunIn(NamedTuple):
    duration: float = 0.0
    steps: int = 0

    def ahead_of(self, gaps: Floats, counts: Integers) -> tuple[Floats, Integers]:
        """The gaps and their numbers of steps, with the run-in as the first."""
        return np.append(self.duration, gaps), np.append(self.steps, counts)


NO_RUN_IN = RunIn()


@lru_cache(maxsize=1)  # the search for a step asks many times
def run_in_duration(job: Job) -> float:
    """Long enough that its error is a small share of `max_bias`, even at a minimum of the MSD."""
    particle, max_bias = job.particle, job.max_bias
    if not particle.mass:
        return 0.0
    times = np.array([t for t in job.times if t > 0])
    coasting = -particle.mass * np.expm1(-relaxation_times(times, particle.mass))
    # Missing a share ε of the root-mean-square displacement changes the MSD by 2ε at most.
    from_rest = 2 * particle.speed * (coasting / np.sqrt(truth(times, particle).msd)).max()
    # A whole multiple of μ comes out the same on CPUs that round differently.
    return particle.mass * math.ceil(math.log(max(from_rest / (_SHARE_OF_BIAS * max_bias), 1)))


def run_in_step_share(job: Job) -> float:
    """The run-in's step, as a share of the first gap's.

    Where steps grow as √t, the run-in takes the step for t = μ, the time that the velocity
    remembers.
    """
    if job.particle.mass and SCHEMES[job.scheme].lengthens_steps:
        return min(math.sqrt(job.particle.mass) / math.sqrt(job.turning_time), 1)
    return 1.0
