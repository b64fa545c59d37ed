"""Evaluate the theories on the sweep's grid. `exact` is always among them."""

from pathlib import Path
from typing import Any

import numpy as np

from inertial_abp.base.grid import Grid
from inertial_abp.sweep.analysis.curves import theory_table, with_exact
from inertial_abp.sweep.analysis.error_maps import fine_times
from inertial_abp.sweep.analysis.pairs import for_each_pair
from inertial_abp.sweep.storage.tables import write_table


def main(theory: Path, settings: dict[str, Any], smooth: bool = False) -> None:
    """`smooth` adds times between the simulated ones, so that a figure's lines are smooth."""
    times = np.array(settings["times"])
    if smooth:
        times = np.union1d(times, fine_times(times))
    grid, theories = Grid.from_settings(settings), with_exact(settings["theories"])
    table = for_each_pair(grid, lambda plane: theory_table(plane, times, theories))
    write_table(theory, table, settings)
