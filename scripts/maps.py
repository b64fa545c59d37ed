"""Tabulate the theories on the fine grids that the figures show."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from inertial_abp.base.grid import Grid
from inertial_abp.sweep.analysis import error_maps, shown_curves
from inertial_abp.sweep.analysis.curves import with_exact
from inertial_abp.sweep.storage.tables import write_table


def main(settings: dict[str, Any], pair: dict[str, float], **outputs: Path) -> None:
    grid, times = Grid.from_settings(settings), np.array(settings["times"])
    plane, theories = grid.plane(**pair), settings["theories"]

    def against(axis: str) -> pd.DataFrame:
        return error_maps.error_map(theories, plane, times, axis, getattr(grid, axis))

    tables: dict[str, Callable[[], pd.DataFrame]] = {
        "error": lambda: against("speed"),
        "mass_error": lambda: against("mass"),
        "chirality_error": lambda: against("chirality"),
        "signed_error": lambda: error_maps.signed_error_map(theories, plane, times),
        "convergence": lambda: error_maps.convergence_table(plane, times),
        "time_curves": lambda: shown_curves.time_curves(plane, times),
        "scattering": lambda: shown_curves.scattering_curves(plane, settings["wavenumbers"], times),
        "diffusion": lambda: shown_curves.diffusion_curves(with_exact(theories), plane),
    }
    for name, path in outputs.items():
        table = tables[name]()
        held = {key: value for key, value in pair.items() if key not in table}
        write_table(path, table.assign(**held), settings, twin=False)
