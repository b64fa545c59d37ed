"""Rough steps and time of a job, without planning it. Importing this does not import NumPy.

The formulas for `dt: auto` are fits to what the simulator chooses; a test keeps them within a
factor of three. The times are for one core of a recent x86 server.
"""

import math

from .job import Job

_SECONDS_PER_STEP = {"euler-maruyama": 1e-9, "exact-rotation": 2e-9}
_STEP_WITH_MASS = 1.3  # times a plain one
_SECONDS_PER_OBSERVATION = 1e-8
_PLANNING_SECONDS_PER_TIME = 5e-4
_NO_SHARE = 1e-12  # keeps the step of a particle that does not swim finite


def rough_steps(job: Job) -> float:
    """For one trajectory, with its run-in."""
    dt = min(_plain_dt(job), _circling_dt(job)) if job.dt == "auto" else job.dt
    mass = job.particle.mass
    if job.scheme == "exact-rotation":  # its run-in takes shorter steps
        mass = max(mass, math.sqrt(mass * job.turning_time))
    run_in = mass * math.log(100 / job.max_bias) if job.particle.speed else 0
    return (run_in + job.times[-1]) / dt + len(job.times)


def job_seconds(job: Job) -> float:
    """Planning, stepping and observing, in a process that is already warm."""
    step = _SECONDS_PER_STEP[job.scheme] * (_STEP_WITH_MASS if job.particle.mass else 1)
    trajectory = rough_steps(job) * step + len(job.times) * _SECONDS_PER_OBSERVATION
    planning = len(job.times) * _PLANNING_SECONDS_PER_TIME * (4 if job.particle.extras else 1)
    return planning + job.trajectories * trajectory


def _plain_dt(job: Job) -> float:
    """What the random turning allows."""
    beta, speed, mass = job.particle.beta, job.particle.speed, job.particle.mass
    turning_time = job.turning_time
    share = _share(speed**2 * min(job.times[-1] / 2, turning_time) / 2)
    if job.scheme == "exact-rotation":
        # Mass smooths the two ends of a path, where most of the error is unless θ is rough.
        smoothed = 1 + 4 * _share(mass / turning_time) * _share(beta)
        return 3.5 * math.sqrt(job.max_bias / share) * (1 + 1.5 * math.sqrt(beta)) * smoothed
    if beta == 0:
        return 5 * job.max_bias * (1 + 10 / max(speed, 1e-6)) * (1 + math.sqrt(mass) / 2)
    fast_swimmer = job.max_bias * (1.8 + 4.4 * beta / (1 + math.sqrt(beta) / 10))
    # The orientation correlation holds back a slow swimmer.
    return min(beta, fast_swimmer / max(share, 0.25 + 0.5 / (1 + beta)))


def _circling_dt(job: Job) -> float:
    """What chirality allows, and an explicit step of the velocity."""
    beta, speed, mass = job.particle.beta, job.particle.speed, job.particle.mass
    rate, turning_time = abs(job.particle.chirality), job.turning_time
    reach = (mass + 1 / (rate + 1 / turning_time)) / (1 + mass / turning_time + (mass * rate) ** 2)
    diffusion = turning_time / (1 + (turning_time * rate) ** 2 + (beta * rate**2) ** 2)
    early, late = _share(speed**2 * reach / 3), _share(speed**2 * diffusion)
    # `early` and `late` are the swimming's shares; the limits below are on 1/dt.
    if job.scheme == "exact-rotation":
        return 1 / max(rate, rate * math.sqrt(max(early, late) / job.max_bias) / 5, 1e-100)
    lag = 0.6 * early * _explicit_lag(mass, math.hypot(rate, 1.7 / turning_time))
    lag += 0.5 * late * _explicit_lag(beta, rate)
    circling = rate * max(1, math.sqrt(early / job.max_bias))
    return min(mass or math.inf, 1 / max(circling, lag / job.max_bias, 1e-100))


def _explicit_lag(relaxation_time: float, frequency: float) -> float:
    """The relative error, over dt, in the squared response of an explicit step at a frequency."""
    return relaxation_time * frequency**2 / (1 + (relaxation_time * frequency) ** 2)


def _share(ratio: float) -> float:
    """Of two parts in this ratio. A step biases only the swimming's share of the MSD."""
    return max(ratio / (1 + ratio), _NO_SHARE)
