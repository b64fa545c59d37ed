"""Find the β up to which each theory holds."""

from pathlib import Path
from typing import Any

import numpy as np

from inertial_abp.base.defaults import CONTOURS
from inertial_abp.base.grid import Grid
from inertial_abp.sweep.analysis.boundary import boundary_table
from inertial_abp.sweep.analysis.pairs import for_each_pair
from inertial_abp.sweep.storage.tables import write_table


def main(boundary: Path, settings: dict[str, Any]) -> None:
    grid, times = Grid.from_settings(settings), np.array(settings["times"])
    tolerances = sorted({*CONTOURS, settings["tolerance"]})
    theories = settings["theories"]
    table = for_each_pair(grid, lambda plane: boundary_table(theories, plane, tolerances, times))
    write_table(boundary, table, settings)
