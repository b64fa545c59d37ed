"""Evaluate the paper's formulas at the simulated times, and between them for smooth lines."""

from pathlib import Path

import numpy as np

from inertial_abp.analysis.curves import theory_table
from inertial_abp.analysis.error_maps import fine_times
from inertial_abp.storage.tables import write_table
from inertial_abp.sweep.script import read_settings, run_script


def main(settings_file: str, output: str) -> None:
    settings = read_settings(settings_file)
    times = np.union1d(settings["times"], fine_times(settings["times"]))
    theories = ["first_order", "resummed", "exact"]
    table = theory_table(settings["beta"], settings["speed"], times, theories)
    write_table(Path(output), table, settings)


run_script(main)
