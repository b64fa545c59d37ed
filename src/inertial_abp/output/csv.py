"""Write a table as CSV. Text that a spreadsheet would run as a formula gets a leading quote."""

import re
from pathlib import Path

import pandas as pd

from .atomic import write_text

_FORMULA = re.compile(r"\s*[=+\-@]")


def write_csv(path: Path, table: pd.DataFrame) -> None:
    texts = {name: cells.map(_as_text) for name, cells in table.items() if _has_formula(cells)}
    write_text(path, table.assign(**texts).to_csv(index=False, lineterminator="\n"))


def _has_formula(cells: pd.Series) -> bool:
    return cells.dtype.kind == "O" and any(map(_is_formula, cells.unique()))


def _is_formula(cell: object) -> bool:
    return isinstance(cell, str) and bool(_FORMULA.match(cell))


def _as_text(cell: object) -> object:
    return f"'{cell}" if _is_formula(cell) else cell
