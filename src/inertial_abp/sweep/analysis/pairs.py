"""A table over all four axes is that of each pair of μ and Ω, one after another."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from ...base.grid import CELL, Grid
from ...base.particle import Particle


def for_each_pair(grid: Grid, table_of: Callable[[Grid], pd.DataFrame]) -> pd.DataFrame:
    """`table_of` gets each plane of the grid."""
    tables = [table_of(plane).assign(**plane.default_pair) for plane in grid.planes()]
    return pd.concat(tables, ignore_index=True)


def rows_at(table: pd.DataFrame, **values: float) -> pd.DataFrame:
    return table[(table[list(values)] == list(values.values())).all(axis=1)]


def count_cells(table: pd.DataFrame) -> int:
    return table.groupby(CELL).ngroups


def particle_of(rows: Any) -> Particle:
    """Of one row, or with arrays for a table."""
    return Particle(*(rows[name] for name in CELL))
