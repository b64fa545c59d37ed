"""Join the cells into tables, and check the MSD."""

from pathlib import Path
from typing import Any

from inertial_abp.base.grid import Grid
from inertial_abp.sweep.analysis.aggregate import warn_of_bias
from inertial_abp.sweep.analysis.self_check import self_check_table
from inertial_abp.sweep.storage.cells import read_cells
from inertial_abp.sweep.storage.tables import write_table


def main(cells: list[Path], settings: dict[str, Any], self_check: Path, **measured: Path) -> None:
    grid = Grid.from_settings(settings)
    tables = read_cells(cells, grid)
    warn_of_bias(tables["msd"], settings["max_bias"])
    for name, path in measured.items():
        write_table(path, tables[name], settings)
    write_table(self_check, self_check_table(tables["msd"]), settings)
