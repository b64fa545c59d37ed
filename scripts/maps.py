"""Tabulate the theories on the fine grids that the figures show."""

from pathlib import Path

import numpy as np

from inertial_abp.analysis import error_maps, shown_curves
from inertial_abp.analysis.curves import with_exact
from inertial_abp.storage.tables import write_table
from inertial_abp.sweep.script import read_settings, run_script


def main(settings_file: str, *outputs: str) -> None:
    settings = read_settings(settings_file)
    theories, times = settings["theories"], np.array(settings["times"])
    axes = settings["beta"], settings["speed"]
    tables = {
        "error": error_maps.error_map(theories, *axes, times),
        "signed_error": error_maps.signed_error_map(theories, *axes, times),
        "convergence": error_maps.convergence_table(*axes, times),
        "time_curves": shown_curves.time_curves(*axes, times),
        "scattering": shown_curves.scattering_curves(*axes, settings["wavenumbers"], times),
        "diffusion": shown_curves.diffusion_curves(with_exact(theories), *axes),
    }
    for path in map(Path, outputs):
        write_table(path, tables[path.stem], settings, twin=False)


run_script(main)
