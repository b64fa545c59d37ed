"""Roughly what share of the MSD is due to swimming, for the schemes' estimates of their step.

The step size biases only that share, so a slow swimmer can take longer steps.
"""

from ..job import Job

_SMALLEST_SHARE = 1e-12  # keeps the step finite for a particle that does not swim


def share(ratio: float) -> float:
    """a/(a + b), where a/b is `ratio`."""
    return max(ratio / (1 + ratio), _SMALLEST_SHARE)


def share_without_circling(job: Job) -> float:
    return share(job.particle.speed**2 * min(job.times[-1] / 2, job.turning_time) / 2)


def shares_with_circling(job: Job) -> tuple[float, float]:
    """The share during the first turn, and the share at long times."""
    beta, speed, mass = job.particle.beta, job.particle.speed, job.particle.mass
    rate, turning_time = abs(job.particle.chirality), job.turning_time
    reach = (mass + 1 / (rate + 1 / turning_time)) / (1 + mass / turning_time + (mass * rate) ** 2)
    diffusion = turning_time / (1 + (turning_time * rate) ** 2 + (beta * rate**2) ** 2)
    return share(speed**2 * reach / 3), share(speed**2 * diffusion)
