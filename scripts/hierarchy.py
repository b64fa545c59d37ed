"""Solve the Fourier–Hermite hierarchy on the sweep's grid."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from inertial_abp.base.grid import Grid
from inertial_abp.base.limits import SCATTERING_AXIS_POINTS
from inertial_abp.sweep.analysis.curves import non_gaussian_table, scattering_table
from inertial_abp.sweep.analysis.pairs import count_cells, for_each_pair, particle_of
from inertial_abp.sweep.storage.tables import write_table


def main(theory_non_gaussian: Path, theory_scattering: Path, settings: dict[str, Any]) -> None:
    grid, times = Grid.from_settings(settings), np.array(settings["times"])
    shape = for_each_pair(grid, lambda plane: non_gaussian_table(plane, times))
    # A curve can take a second, so on a large plane only some cells get one.
    thinned, wavenumbers = grid.thinned(SCATTERING_AXIS_POINTS), settings["wavenumbers"]
    waves = for_each_pair(thinned, lambda plane: scattering_table(plane, wavenumbers, times))
    write_table(theory_non_gaussian, shape, settings)
    write_table(theory_scattering, waves, settings)
    _warn_of_gaps("the non-Gaussian parameter", shape[shape.non_gaussian.isna()])
    _warn_of_gaps("F(k, t)", waves[waves.scattering.isna()])


def _warn_of_gaps(name: str, missing: pd.DataFrame) -> None:
    if len(missing):
        cells, row = count_cells(missing), missing.iloc[0]
        where = [f"{key} = {row[key]:g}" for key in ("k", "t") if key in row]
        counted = "1 cell" if cells == 1 else f"{cells} cells"
        first = ", ".join([str(particle_of(row)), *where])
        warnings.warn(
            f"the theory of {name} is too costly at some times in {counted}, "
            f"and is left empty there; first at {first}. The measured values are not affected.",
            stacklevel=1,
        )
