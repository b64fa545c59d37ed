"""Pool the seeds of every cell into tables with bootstrap errors, and check the MSD."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from inertial_abp.base.particle import Particle
from inertial_abp.simulation.sample import Sample
from inertial_abp.simulation.statistics.bootstrap import Bootstrap
from inertial_abp.sweep.analysis.aggregate import aggregate, warn_of_bias
from inertial_abp.sweep.analysis.pooling import pool
from inertial_abp.sweep.analysis.self_check import self_check_table
from inertial_abp.sweep.storage.layout import RunFolder
from inertial_abp.sweep.storage.runs import read_run, run_settings
from inertial_abp.sweep.storage.tables import write_table


def main(runs: RunFolder, settings: dict[str, Any], self_check: Path, **measured: Path) -> None:
    sweep, bootstrap = runs.sweep, Bootstrap(settings["resamples"], settings["confidence"])
    cells = ((particle, pool(_seeds(runs, particle))) for particle in sweep.grid)
    tables = aggregate(cells, measured, bootstrap, sweep.wavenumbers)
    warn_of_bias(tables["msd"], sweep.max_bias)
    for name, path in measured.items():
        write_table(path, tables[name], settings)
    write_table(self_check, self_check_table(tables["msd"], sweep.grid), settings)


def _seeds(runs: RunFolder, particle: Particle) -> Iterator[Sample]:
    for seed in runs.sweep.seeds:
        expected = run_settings(runs.sweep.job(particle, seed), runs.revision)
        yield read_run(Path(runs.file(particle, seed)), expected)
