"""Rough time, memory and disk of the jobs, cheap enough for the Snakefile.

Times are for one core of a recent x86 server. The simulator and the hierarchy estimate their own.
"""

from dataclasses import replace

from ...base.grid import Grid
from ...base.limits import SCATTERING_AXIS_POINTS, SCATTERING_TOLERANCE
from ...theory import reach
from ..config.sweep import Sweep

START_SECONDS = 4  # Snakemake, and a worker's imports
JOB_SECONDS = 0.03  # Snakemake's bookkeeping, and writing a file
_BYTES_PER_SUM, _BYTES_PER_TRACK_POINT = 64 * 9, 4 * 9


def run_bytes(sweep: Sweep) -> int:
    sums = _BYTES_PER_SUM * (3 + len(sweep.wavenumbers))
    return 8000 + len(sweep.times) * (sums + _BYTES_PER_TRACK_POINT * sweep.keep_trajectories)


def table_bytes(sweep: Sweep, theories: int) -> int:
    return len(sweep.grid) * len(sweep.times) * (theories + len(sweep.wavenumbers) + 3) * 100


def cell_seconds(sweep: Sweep, resamples: int) -> float:
    observables, blocks = 4 + len(sweep.wavenumbers), 64 * min(len(sweep.seeds), 16)
    resampling = observables * resamples * (len(sweep.times) + 20) * (blocks + 200) * 2e-10
    reading = len(sweep.seeds) * (0.01 + run_bytes(sweep) * 2e-8)
    return resampling + reading


def cell_bytes(sweep: Sweep, resamples: int) -> int:
    return 8 * resamples * len(sweep.times) + 4 * run_bytes(sweep)


def hierarchy_seconds(sweep: Sweep, grid: Grid) -> float:
    moments = sum(reach.moments_seconds(sweep.times, grid.at(beta, 0)) for beta in grid.beta)
    return moments + sum(
        reach.scattering_seconds(sweep.times, k, particle, SCATTERING_TOLERANCE)
        for particle in grid.thinned(SCATTERING_AXIS_POINTS)
        for k in sweep.wavenumbers
    )


def maps_seconds(sweep: Sweep, theories: int) -> float:
    shown = replace(sweep.grid, beta=sweep.grid.beta[-1:], speed=sweep.grid.speed[-1:])
    return 0.5 + 0.002 * len(sweep.times) * theories + hierarchy_seconds(sweep, shown)


def boundary_seconds(sweep: Sweep, theories: int) -> float:
    return 2e-4 * len(sweep.times) * theories * (4 + len(sweep.grid.speed))
