"""Solve the Fourier–Hermite hierarchy on the sweep's grid."""

from pathlib import Path

import numpy as np

from inertial_abp.analysis.curves import few, non_gaussian_table, scattering_table
from inertial_abp.limits import SCATTERING_AXIS_POINTS
from inertial_abp.storage.tables import write_table
from inertial_abp.sweep.script import read_settings, run_script


def main(settings_file: str, non_gaussian: str, scattering: str) -> None:
    settings = read_settings(settings_file)
    betas, speeds, times = settings["beta"], settings["speed"], np.array(settings["times"])
    write_table(Path(non_gaussian), non_gaussian_table(betas, speeds, times), settings)
    # A curve can take seconds, so on a large grid only some cells get one.
    some = few(betas, SCATTERING_AXIS_POINTS), few(speeds, SCATTERING_AXIS_POINTS)
    table = scattering_table(*some, settings["wavenumbers"], times)
    write_table(Path(scattering), table, settings)


run_script(main)
