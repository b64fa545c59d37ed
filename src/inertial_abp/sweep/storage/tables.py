"""Tables: parquet with a header, and optionally a CSV twin."""

from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from ...output.csv import write_csv
from .parquet import read_parquet, write_parquet


def write_table(
    path: Path, table: pd.DataFrame, settings: dict[str, Any], *, twin: bool = True
) -> None:
    # As columns too where they matter, since a CSV file has no header to hold them.
    if settings["mass"] or settings["chirality"]:
        table = table.assign(mass=settings["mass"], chirality=settings["chirality"])
    if twin:
        write_csv(path.with_suffix(".csv"), table)
    write_parquet(path, pa.Table.from_pandas(table, preserve_index=False), settings=settings)


def read_table(path: Path) -> pd.DataFrame:
    return read_parquet(path)[0].to_pandas()
