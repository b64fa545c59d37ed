"""Rough steps and time of a job, without planning it. Importing this does not import NumPy.

The formulas for `dt: auto` are fits to what the simulator chooses; a test keeps them within a
factor of three. The times are for one core of a recent x86 server.
"""

import math

from .job import Job

_SECONDS_PER_STEP = {"euler-maruyama": 1e-9, "exact-rotation": 2e-9}
_SECONDS_PER_OBSERVATION = 1e-8
_PLANNING_SECONDS = 0.02


def rough_steps(job: Job) -> float:
    """For one trajectory."""
    dt = _rough_dt(job) if job.dt == "auto" else job.dt
    return job.times[-1] / dt + len(job.times)


def job_seconds(job: Job) -> float:
    """Planning, stepping and observing, in a process that is already warm."""
    stepping = rough_steps(job) * _SECONDS_PER_STEP[job.scheme]
    observing = len(job.times) * _SECONDS_PER_OBSERVATION
    return _PLANNING_SECONDS + job.trajectories * (stepping + observing)


def _rough_dt(job: Job) -> float:
    beta, speed, end = job.particle.beta, job.particle.speed, job.times[-1]
    # The step biases only the swimmer's share of the MSD.
    active = speed**2 * min(end / 2, 1 + math.sqrt(beta))
    share = max(active / (2 + active), 1e-12)
    if job.scheme == "exact-rotation":
        return 3.5 * math.sqrt(job.max_bias / share) * (1 + 1.5 * math.sqrt(beta))
    if beta == 0:
        return 5 * job.max_bias * (1 + 10 / max(speed, 1e-6))
    fast_swimmer = job.max_bias * (1.8 + 4.4 * beta / (1 + math.sqrt(beta) / 10))
    return min(beta, fast_swimmer / max(share, 0.3))
