"""What this scheme costs. The formulas are fits to the steps that `dt: auto` chooses."""

import math

from ...job import Job
from ..swimming_shares import share, share_without_circling, shares_with_circling

SECONDS_PER_STEP = 2e-9


def rough_dt(job: Job) -> float:
    return min(_dt_for_random_turning(job), _dt_for_circling(job))


def _dt_for_random_turning(job: Job) -> float:
    beta, swimming = job.particle.beta, share_without_circling(job)
    # Unless θ is rough, most of the error is at the two ends of a path, and mass smooths those.
    smoothed = 1 + 4 * share(job.particle.mass / job.turning_time) * share(beta)
    return 3.5 * math.sqrt(job.max_bias / swimming) * (1 + 1.5 * math.sqrt(beta)) * smoothed


def _dt_for_circling(job: Job) -> float:
    rate, swimming = abs(job.particle.chirality), max(shares_with_circling(job))
    steps_per_time = max(rate, rate * math.sqrt(swimming / job.max_bias) / 5, 1e-100)
    return 1 / steps_per_time
