"""Pool the seeds of every cell into tables with bootstrap errors."""

from pathlib import Path

from inertial_abp.analysis.bootstrap import Bootstrap
from inertial_abp.storage.tables import write_table
from inertial_abp.sweep.aggregate import aggregate
from inertial_abp.sweep.ensemble import Ensemble
from inertial_abp.sweep.script import read_settings, run_script


def main(settings_file: str, *outputs: str) -> None:
    settings, paths = read_settings(settings_file), [Path(output) for output in outputs]
    tables = aggregate(
        Ensemble.from_settings(settings),
        paths[0].parent,
        Bootstrap(settings["resamples"], settings["confidence"]),
        names=[path.stem for path in paths],
    )
    for path in paths:
        write_table(path, tables[path.stem], settings)


run_script(main)
