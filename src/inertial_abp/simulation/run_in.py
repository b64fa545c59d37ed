"""The stationary start of a particle with mass: it sets off from rest, long enough before t = 0.

The swimming's share of the velocity has no closed law to draw from. Starting it from rest at −L
leaves out e^(−L/μ) of a velocity of at most Ū, which would have coasted for μ(1 − e^(−t/μ)).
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
    """Long enough to take only a small share of `max_bias`, even where the MSD dips."""
    particle, max_bias = job.particle, job.max_bias
    if not particle.mass:
        return 0.0
    times = np.array([t for t in job.times if t > 0])
    coasting = -particle.mass * np.expm1(-relaxation_times(times, particle.mass))
    # Missing a share ε of the root-mean-square displacement changes the MSD by 2ε at most.
    from_rest = 2 * particle.speed * (coasting / np.sqrt(truth(times, particle).msd)).max()
    # Whole relaxation times are the same on CPUs that round differently.
    return particle.mass * math.ceil(math.log(max(from_rest / (_SHARE_OF_BIAS * max_bias), 1)))


def run_in_step_share(job: Job) -> float:
    """Its step over the first gap's, where steps grow as √t: the velocity's memory is t = μ."""
    if job.particle.mass and SCHEMES[job.scheme].lengthens_steps:
        return min(math.sqrt(job.particle.mass) / math.sqrt(job.turning_time), 1)
    return 1.0
