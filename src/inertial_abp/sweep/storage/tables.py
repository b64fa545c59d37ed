"""Tables: parquet with a header, and optionally a CSV copy.

In memory every table has `mass` and `chirality`. A file ends with them, unless they are all 0.
"""

import json
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from ...base.grid import PAIR
from ...output.csv import write_csv
from .parquet import UnusableFileError, read_parquet, write_parquet


def write_table(
    path: Path, table: pd.DataFrame, settings: dict[str, Any], *, twin: bool = True
) -> None:
    table = table[[*table.columns.drop(PAIR), *(PAIR if table[PAIR].any(axis=None) else [])]]
    if twin:
        write_csv(path.with_suffix(".csv"), table)
    write_parquet(path, pa.Table.from_pandas(table, preserve_index=False), settings=settings)


def read_table(path: Path, settings: dict[str, Any]) -> pd.DataFrame:
    table = _read(path, settings).to_pandas()
    return table if PAIR[0] in table else table.assign(**dict.fromkeys(PAIR, 0.0))


def check_settings(path: Path, settings: dict[str, Any]) -> None:
    _read(path, settings, columns=[])


def _read(path: Path, settings: dict[str, Any], columns: list[str] | None = None) -> pa.Table:
    """Refuses a table that was made with other settings, as happens if its job was skipped."""
    table, header = read_parquet(path, columns)
    for key, value in json.loads(json.dumps(settings)).items():
        if header["settings"].get(key, value) != value:
            raise UnusableFileError(
                f"{path} was made with another setting of {key} than the config has. Repeat your "
                "command with --forceall, and without any flag that skips jobs. That makes the "
                "tables again, and repeats no simulation."
            )
    return table
