"""Pool the seeds of one particle into its rows of the measured tables."""

from pathlib import Path

from inertial_abp.simulation.statistics.bootstrap import Bootstrap
from inertial_abp.sweep.analysis.aggregate import cell_tables
from inertial_abp.sweep.analysis.pooling import pool
from inertial_abp.sweep.config.sweep import Sweep
from inertial_abp.sweep.storage.cells import write_cell
from inertial_abp.sweep.storage.runs import read_run, run_settings


def main(
    runs: list[Path],
    cell: Path,
    sweep: Sweep,
    simulator: str,
    names: list[str],
    resamples: int,
    confidence: float,
) -> None:
    (particle,) = sweep.grid
    expected = (run_settings(job, simulator) for job in sweep.jobs())
    sample = pool(map(read_run, runs, expected))
    bootstrap = Bootstrap(resamples, confidence)
    write_cell(cell, cell_tables(particle, sample, names, bootstrap, sweep.wavenumbers))
