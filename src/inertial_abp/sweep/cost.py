"""Rough steps, time, memory and disk of simulation jobs, cheap enough for the Snakefile.

The formulas for `dt: auto` are fits to what the simulator chooses; a test keeps them within a
factor of three. The times are for one core of a recent x86 server.
"""

import math
from pathlib import Path

from ..limits import SCATTERING_AXIS_POINTS
from .ensemble import Ensemble

_START_UP_SECONDS = 0.7
_SECONDS_PER_STEP = {"euler-maruyama": 1e-9, "exact-rotation": 2e-9}
_SECONDS_PER_OBSERVATION = 1e-8
_BYTES_PER_SUM, _BYTES_PER_TRACK_POINT = 64 * 9, 4 * 9


def rough_steps(ensemble: Ensemble, beta: float, speed: float) -> float:
    """For one trajectory."""
    dt = _rough_dt(ensemble, beta, speed) if ensemble.dt == "auto" else ensemble.dt
    return ensemble.times[-1] / dt + len(ensemble.times)


def _rough_dt(ensemble: Ensemble, beta: float, speed: float) -> float:
    end = ensemble.times[-1]
    # The step biases only the swimmer's share of the MSD.
    active = speed**2 * min(end / 2, 1 + math.sqrt(beta))
    share = max(active / (2 + active), 1e-12)
    if ensemble.scheme == "exact-rotation":
        return 3.5 * math.sqrt(ensemble.max_bias / share) * (1 + 1.5 * math.sqrt(beta))
    if beta == 0:
        return 5 * ensemble.max_bias * (1 + 10 / max(speed, 1e-6))
    fast_swimmer = ensemble.max_bias * (1.8 + 4.4 * beta / (1 + math.sqrt(beta) / 10))
    return min(beta, fast_swimmer / max(share, 0.3))


def job_seconds(ensemble: Ensemble, beta: float, speed: float) -> float:
    stepping = rough_steps(ensemble, beta, speed) * _SECONDS_PER_STEP[ensemble.scheme]
    observing = len(ensemble.times) * _SECONDS_PER_OBSERVATION
    return _START_UP_SECONDS + ensemble.trajectories * (stepping + observing)


def job_bytes(ensemble: Ensemble) -> int:
    sums = _BYTES_PER_SUM * (3 + len(ensemble.wavenumbers))
    return 8000 + len(ensemble.times) * (sums + _BYTES_PER_TRACK_POINT * ensemble.keep_trajectories)


def aggregation_seconds(ensemble: Ensemble, resamples: int) -> float:
    observables, blocks = 4 + len(ensemble.wavenumbers), 64 * min(len(ensemble.seeds), 16)
    resampling = observables * resamples * (len(ensemble.times) + 20) * (blocks + 200) * 2e-10
    reading = len(ensemble.seeds) * (0.01 + job_bytes(ensemble) * 2e-8)
    return len(ensemble.beta) * len(ensemble.speed) * (resampling + reading)


def aggregation_bytes(ensemble: Ensemble, resamples: int) -> int:
    return 8 * resamples * len(ensemble.times) + 4 * job_bytes(ensemble)


def hierarchy_seconds(ensemble: Ensemble) -> float:
    """The basis grows with inertia and with k·Ū, until the solver gives up."""
    everywhere = sum(
        min(0.05 + 0.3 * beta * min(k * speed, 3), 40)
        for beta, speed in ensemble.cells()
        for k in ensemble.wavenumbers
    )
    shares = (
        min(1, SCATTERING_AXIS_POINTS / len(axis)) for axis in (ensemble.beta, ensemble.speed)
    )
    return everywhere * math.prod(shares) + 0.2 * len(ensemble.beta)


def forecast(name: str, ensemble: Ensemble, folder: Path) -> str:
    """A line on the simulations that have no file yet."""
    jobs, steps, seconds = 0, 0.0, 0.0
    for beta, speed in ensemble.cells():
        missing = sum(not (folder / ensemble.path(beta, speed, s)).exists() for s in ensemble.seeds)
        jobs += missing
        steps += missing * ensemble.trajectories * rough_steps(ensemble, beta, speed)
        seconds += missing * job_seconds(ensemble, beta, speed)
    sizes = len(ensemble.beta), len(ensemble.speed), len(ensemble.seeds)
    line = "{}: {:,} of {:,} simulation jobs to run ({} beta × {} speed × {} seeds)".format(
        name, jobs, math.prod(sizes), *sizes
    )
    if not jobs:
        return f"{line}."
    return (
        f"{line}: about {steps:.2g} steps, {_duration(seconds)} of CPU time and "
        f"{jobs * job_bytes(ensemble) / 1e6:,.1f} MB of disk."
    )


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} s"
