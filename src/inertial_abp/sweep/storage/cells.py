"""One cell's rows of the measured tables, kept so that a larger grid need not resample it again.

They are NumPy records, which are read ten times as fast as parquet. The layout may change freely.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ...base.grid import CELL, Grid
from ...output.atomic import atomic_file


def write_cell(path: Path, tables: Mapping[str, pd.DataFrame]) -> None:
    rows = {name: table.to_records(index=False) for name, table in tables.items()}
    layout = [(name, records.dtype, records.shape) for name, records in rows.items()]
    with atomic_file(path) as file:
        np.save(file, np.array([tuple(rows.values())], layout))


def read_cells(paths: Sequence[Path], grid: Grid) -> dict[str, pd.DataFrame]:
    """The whole tables, from a file for each particle of the grid, in its order."""
    cells = np.concatenate([np.load(path) for path in paths])
    labels = pd.DataFrame(map(vars, grid), columns=CELL)
    return {
        name: labels.loc[labels.index.repeat(cells[name].shape[1])]
        .reset_index(drop=True)
        .join(pd.DataFrame(cells[name].ravel()))
        for name in cells.dtype.names or ()
    }
