"""Write a table as CSV."""

from pathlib import Path

import pandas as pd

from .atomic import write_text


def write_csv(path: Path, table: pd.DataFrame) -> None:
    write_text(path, table.to_csv(index=False, lineterminator="\n"))
