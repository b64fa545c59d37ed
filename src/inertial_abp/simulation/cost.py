"""Estimate a job's steps and time without planning it. Importing this does not import NumPy.

Each scheme estimates its own step, and a test keeps the number of steps within a factor of three
of the true one. The times are for one core of a recent x86 server.
"""

import math

from .job import Job
from .schemes import SCHEMES

_STEP_WITH_MASS = 1.3  # times the cost of a step without mass
_SECONDS_PER_OBSERVATION = 1e-8
_PLANNING_SECONDS_PER_TIME = 5e-4


def rough_steps(job: Job) -> float:
    """The steps of one trajectory, including its run-in."""
    scheme, mass = SCHEMES[job.scheme], job.particle.mass
    dt = scheme.cost.rough_dt(job) if job.dt == "auto" else job.dt
    if scheme.lengthens_steps:  # its run-in then takes shorter steps
        mass = max(mass, math.sqrt(mass * job.turning_time))
    run_in = mass * math.log(100 / job.max_bias) if job.particle.speed else 0
    return (run_in + job.times[-1]) / dt + len(job.times)


def job_seconds(job: Job) -> float:
    """The time to plan, step and measure, in a process that has already loaded the kernel."""
    step = SCHEMES[job.scheme].cost.SECONDS_PER_STEP * (_STEP_WITH_MASS if job.particle.mass else 1)
    trajectory = rough_steps(job) * step + len(job.times) * _SECONDS_PER_OBSERVATION
    planning = len(job.times) * _PLANNING_SECONDS_PER_TIME * (4 if job.particle.extras else 1)
    return planning + job.trajectories * trajectory
