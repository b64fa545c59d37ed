"""Solve the Fourier–Hermite hierarchy on the sweep's grid."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np

from inertial_abp.analysis.curves import non_gaussian_table, scattering_table
from inertial_abp.limits import SCATTERING_AXIS_POINTS
from inertial_abp.particle import Grid
from inertial_abp.storage.tables import write_table


def main(theory_non_gaussian: Path, theory_scattering: Path, settings: dict[str, Any]) -> None:
    grid, times = Grid.from_settings(settings), np.array(settings["times"])
    if grid.mass:
        warnings.warn(
            "with mass there is no theory here for F(k, t) or the non-Gaussian parameter. They are "
            "measured, and their theory curves are left out.",
            stacklevel=1,
        )
    write_table(theory_non_gaussian, non_gaussian_table(grid, times), settings)
    # A curve can take seconds, so on a large grid only some cells get one.
    table = scattering_table(grid.thinned(SCATTERING_AXIS_POINTS), settings["wavenumbers"], times)
    write_table(theory_scattering, table, settings)
