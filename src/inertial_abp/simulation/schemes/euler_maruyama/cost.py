"""What this scheme costs. The formulas are fits to the steps that `dt: auto` chooses."""

import math

from ...job import Job
from ..swimming_shares import share_without_circling, shares_with_circling

SECONDS_PER_STEP = 1e-9


def rough_dt(job: Job) -> float:
    return min(_dt_for_random_turning(job), _dt_for_circling_and_mass(job))


def _dt_for_random_turning(job: Job) -> float:
    beta, speed, mass = job.particle.beta, job.particle.speed, job.particle.mass
    if beta == 0:
        return 5 * job.max_bias * (1 + 10 / max(speed, 1e-6)) * (1 + math.sqrt(mass) / 2)
    fast_swimmer = job.max_bias * (1.8 + 4.4 * beta / (1 + math.sqrt(beta) / 10))
    # For a slow swimmer, the bias of the orientation correlation limits the step.
    return min(beta, fast_swimmer / max(share_without_circling(job), 0.25 + 0.5 / (1 + beta)))


def _dt_for_circling_and_mass(job: Job) -> float:
    beta, mass, rate = job.particle.beta, job.particle.mass, abs(job.particle.chirality)
    early, late = shares_with_circling(job)
    lag = 0.6 * early * _explicit_lag(mass, math.hypot(rate, 1.7 / job.turning_time))
    lag += 0.5 * late * _explicit_lag(beta, rate)
    circling = rate * max(1, math.sqrt(early / job.max_bias))
    steps_per_time = max(circling, lag / job.max_bias, 1e-100)
    return min(mass or math.inf, 1 / steps_per_time)


def _explicit_lag(relaxation_time: float, frequency: float) -> float:
    """The relative error in the squared response of an explicit step, divided by dt."""
    return relaxation_time * frequency**2 / (1 + (relaxation_time * frequency) ** 2)
