"""From cells to numbers, whichever decimal mark they use. A lost value becomes NaN."""

import re

import numpy as np
import pandas as pd

from ...base.arrays import Floats

TEXT = "string[pyarrow]"  # before pandas 3, "str" would spell out a missing value
_LARGEST = 1e30
_LOST = r"(?i:|[+-]?(?:nan|inf|infinity|∞)|na|n/a|none|null|-+|#n/a|#(?:div/0|value|num)!)"
_DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
GROUPED = r"[+-]?[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+"
_ANY_STYLE = re.compile(r"[+−-]?(?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][+−-]?\d+)?")


def is_number(cell: str) -> bool:
    return bool(_ANY_STYLE.fullmatch(cell.strip()))


def floats(cells: pd.Series) -> Floats:
    """The cells as numbers. An error locates a bad cell by the names of `cells` and its index."""
    if cells.dtype.kind in "iuf":
        values = cells.to_numpy(float, na_value=np.nan)
    else:
        written = as_text(cells).dropna()
        text = written if written.str.fullmatch(_DECIMAL).all() else _with_decimal_points(written)
        if _passes_1000(text):
            doubt = "may have a thousands mark or a decimal one; save it without thousands marks"
            refuse(written, text.str.contains(".", regex=False), doubt)
        parsed = text.astype("float64[pyarrow]").reindex(cells.index)
        values = parsed.to_numpy(float, na_value=np.nan)
    values = np.where(np.isfinite(values), values, np.nan)
    too_large = pd.Series(np.abs(values) > _LARGEST, cells.index)
    refuse(cells, too_large, "is too large; if it stands for a lost frame, empty the cell")
    return values


def labels(cells: pd.Series) -> pd.Series:
    """Track names: integers if all are whole numbers, so that 10 sorts after 9, or else text."""
    text = _normalised(as_text(cells))
    if text.dropna().str.fullmatch(r"-?[0-9]{1,18}(?:[.,]0*)?").all():
        return text.str.replace(r"[.,]0*", "", regex=True).astype("int64[pyarrow]")
    if text.dropna().str.fullmatch(r"[0-9][.,][0-9]+[eE][+-]?[0-9]+").all():
        values = pd.Series(floats(cells), cells.index)
        if (values.dropna() % 1 == 0).all() and values.max() < 2**53:
            return values.astype("Int64")
    return text


def as_text(cells: pd.Series) -> pd.Series:
    text = cells.astype(TEXT).str.strip()
    return text.mask(text.str.fullmatch(_LOST))


def _normalised(text: pd.Series) -> pd.Series:
    """Without full-width digits and no-break spaces."""
    return text.str.normalize("NFKC") if text.str.contains(r"[^ -~]").any() else text


def _with_decimal_points(written: pd.Series) -> pd.Series:
    text = _normalised(written)
    text = text.str.replace("−", "-").str.replace(r"([0-9])[ '’]([0-9]{3})", r"\1\2", regex=True)
    # Only a number with both marks shows which of them groups thousands.
    for group, decimal in (",.", ".,"):
        grouped = GROUPED.format(mark=group)
        if text.str.fullmatch(f"{grouped}[{decimal}][0-9]+").any():
            is_grouped = text.str.fullmatch(f"{grouped}(?:[{decimal}][0-9]+)?")
            text = text.mask(is_grouped, text.str.replace(group, ""))
    pointed = text.str.replace(",", ".")
    refuse(written, ~pointed.str.fullmatch(_DECIMAL), "is not a number")
    commas, points = text.str.contains(","), text.str.contains(".", regex=False)
    if commas.any() and points.any():
        rarer = min(commas, points, key=pd.Series.sum)
        refuse(written, rarer, "has another decimal mark than the rest of its column")
    return pointed


def _passes_1000(text: pd.Series) -> bool:
    """Whether a column reads like 998, 999, 1.000, 1.001."""
    marked = text.str.contains(".", regex=False)
    return bool(
        text[~marked].str.fullmatch(r"-?[0-9]{3}").any()
        and text[marked].str.fullmatch(GROUPED.format(mark=".")).all()
        and text[marked].str.match(r"-?1\.").any()
    )


def refuse(cells: pd.Series, is_bad: pd.Series, problem: str) -> None:
    if is_bad.any():
        row = is_bad.idxmax()
        raise ValueError(
            f"{cells.index.name} {row}, column {cells.name}: {str(cells[row])[:40]!r} {problem}"
        )
