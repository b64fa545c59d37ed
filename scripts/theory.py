"""Evaluate the theories on the sweep's grid. `exact` is always among them."""

from pathlib import Path

from inertial_abp.analysis.curves import theory_table, with_exact
from inertial_abp.storage.tables import write_table
from inertial_abp.sweep.script import read_settings, run_script


def main(settings_file: str, output: str) -> None:
    settings = read_settings(settings_file)
    grid = settings["beta"], settings["speed"], settings["times"]
    write_table(Path(output), theory_table(*grid, with_exact(settings["theories"])), settings)


run_script(main)
