"""Tabulate the theories on the fine grids that the figures show."""

from pathlib import Path
from typing import Any

import numpy as np

from inertial_abp.base.particle import Grid
from inertial_abp.sweep.analysis import error_maps, shown_curves
from inertial_abp.sweep.analysis.curves import with_exact
from inertial_abp.sweep.storage.tables import write_table


def main(settings: dict[str, Any], **outputs: Path) -> None:
    grid, times = Grid.from_settings(settings), np.array(settings["times"])
    theories = settings["theories"]
    tables = {
        "error": error_maps.error_map(theories, grid, times),
        "signed_error": error_maps.signed_error_map(theories, grid, times),
        "convergence": error_maps.convergence_table(grid, times),
        "time_curves": shown_curves.time_curves(grid, times),
        "scattering": shown_curves.scattering_curves(grid, settings["wavenumbers"], times),
        "diffusion": shown_curves.diffusion_curves(with_exact(theories), grid),
    }
    for name, path in outputs.items():
        write_table(path, tables[name], settings, twin=False)
