"""Find the β up to which each theory holds."""

from pathlib import Path

import numpy as np

from inertial_abp.analysis.boundary import boundary_table
from inertial_abp.storage.tables import write_table
from inertial_abp.sweep.script import read_settings, run_script


def main(settings_file: str, output: str) -> None:
    settings = read_settings(settings_file)
    tolerances = sorted({0.01, settings["tolerance"], 0.1})  # the map's contours
    times = np.array(settings["times"])
    table = boundary_table(settings["theories"], settings["speed"], tolerances, times)
    write_table(Path(output), table, settings)


run_script(main)
