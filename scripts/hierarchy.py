"""Solve the Fourier–Hermite hierarchy on the sweep's grid."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from inertial_abp.base.limits import SCATTERING_AXIS_POINTS
from inertial_abp.base.particle import Grid
from inertial_abp.sweep.analysis.curves import non_gaussian_table, scattering_table
from inertial_abp.sweep.storage.tables import write_table


def main(theory_non_gaussian: Path, theory_scattering: Path, settings: dict[str, Any]) -> None:
    grid, times = Grid.from_settings(settings), np.array(settings["times"])
    shape = non_gaussian_table(grid, times)
    # A curve can take a second, so on a large grid only some cells get one.
    waves = scattering_table(grid.thinned(SCATTERING_AXIS_POINTS), settings["wavenumbers"], times)
    write_table(theory_non_gaussian, shape, settings)
    write_table(theory_scattering, waves, settings)
    if grid.mass:
        warnings.warn(
            "with mass, F(k, t) and the non-Gaussian parameter are measured, but their theory "
            "curves are left out.",
            stacklevel=1,
        )
    else:
        _warn_of_gaps("the non-Gaussian parameter", shape[shape.non_gaussian.isna()])
        _warn_of_gaps("F(k, t)", waves[waves.scattering.isna()])


def _warn_of_gaps(name: str, missing: pd.DataFrame) -> None:
    if len(missing):
        cells = missing.groupby(["beta", "speed"]).ngroups
        first = ", ".join(f"{key} = {value:g}" for key, value in missing.iloc[0].dropna().items())
        warnings.warn(
            f"the theory of {name} is too costly at some times in {cells} cell{'s' * (cells > 1)}, "
            f"and is left empty there; first at {first}. The measured values are not affected.",
            stacklevel=1,
        )
