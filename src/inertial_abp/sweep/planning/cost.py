"""Rough time, memory and disk of the jobs, cheap enough for the Snakefile.

Times are for one core of a recent x86 server. The simulator and the hierarchy estimate their own.
"""

from dataclasses import replace

from ...base.grid import Grid, evenly_spread
from ...base.limits import SCATTERING_AXIS_POINTS, SCATTERING_TOLERANCE
from ...simulation.cost import job_seconds
from ...simulation.job import Job
from ...theory.scattering_and_moments import reach
from ..config.sweep import Sweep

SCAN_BYTES = 2e7  # of one batch in the search for the theories' worst errors
START_SECONDS = 4  # Snakemake, and a worker's imports
JOB_SECONDS = 0.03  # Snakemake's bookkeeping, and writing a file
_BYTES_PER_SUM, _BYTES_PER_TRACK_POINT = 64 * 9, 4 * 9


def run_bytes(sweep: Sweep) -> int:
    sums = _BYTES_PER_SUM * (3 + len(sweep.wavenumbers))
    return 8000 + len(sweep.times) * (sums + _BYTES_PER_TRACK_POINT * sweep.keep_trajectories)


def simulation_seconds(job: Job) -> float:
    return job_seconds(job) + JOB_SECONDS


def table_bytes(sweep: Sweep, theories: int) -> int:
    return len(sweep.grid) * len(sweep.times) * (theories + len(sweep.wavenumbers) + 3) * 100


def cell_seconds(sweep: Sweep, seeds: int, resamples: int) -> float:
    observables, blocks = 4 + len(sweep.wavenumbers), 64 * min(seeds, 16)
    resampling = observables * resamples * (len(sweep.times) + 20) * (blocks + 200) * 2e-10
    reading = seeds * (0.01 + run_bytes(sweep) * 2e-8)
    return resampling + reading


def cell_bytes(sweep: Sweep, resamples: int) -> int:
    return 8 * resamples * len(sweep.times) + 4 * run_bytes(sweep)


def hierarchy_seconds(sweep: Sweep) -> float:
    """From the corners of the grid's masses and chiralities."""
    grid = sweep.grid
    corners = replace(
        grid, mass=evenly_spread(grid.mass, 2), chirality=evenly_spread(grid.chirality, 2)
    )
    seconds = sum(_plane_seconds(sweep, plane) for plane in corners.planes())
    return seconds * len(grid) / len(corners)


def _plane_seconds(sweep: Sweep, plane: Grid) -> float:
    moments = sum(reach.moments_seconds(sweep.times, plane.at(beta, 0)) for beta in plane.beta)
    return moments + sum(
        reach.scattering_seconds(sweep.times, k, particle, SCATTERING_TOLERANCE)
        for particle in plane.thinned(SCATTERING_AXIS_POINTS)
        for k in sweep.wavenumbers
    )


def maps_seconds(sweep: Sweep, theories: int) -> float:
    grid = sweep.grid
    shown = replace(grid.plane(**grid.default_pair), beta=grid.beta[-1:], speed=grid.speed[-1:])
    plane, turn = _scan_seconds(sweep, 0.3, shown.chirality[0]), max(map(abs, grid.chirality))
    # The maps along μ and Ω have 160 β at each value, and most of the Ω are far below the largest.
    scans = {"mass": 2e4 * plane, "chirality": 4e4 * _scan_seconds(sweep, 0.3, turn / 4)}
    maps = theories * (2000 * plane + sum(scans[axis] for axis in grid.swept))
    return 0.5 + maps + _plane_seconds(sweep, shown)


def boundary_seconds(sweep: Sweep, theories: int) -> float:
    grid = sweep.grid
    scans = len(grid.mass) * sum(_scan_seconds(sweep, 3, turn) for turn in grid.chirality)
    return scans * theories * (600 + 50 * len(grid.speed))


def validity_seconds(sweep: Sweep, theories: int) -> float:
    grid = sweep.grid
    scans = sum(_scan_seconds(sweep, grid.beta[-1], turn) for turn in grid.chirality)
    return 1.5 * scans * theories * len(grid) / len(grid.chirality)


def _scan_seconds(sweep: Sweep, beta: float, chirality: float) -> float:
    """For one theory's worst error at one particle, which takes four times a turn."""
    swinging = min(sweep.times[-1], 10 * (1 + 2 * beta))
    return 2e-6 * (60 + min(0.64 * swinging * abs(chirality), 1300))
