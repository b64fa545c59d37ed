"""Whether 5,040 is five or five thousand, where only the table's other columns can tell."""

from collections.abc import Mapping

import pandas as pd

from .account import Account
from .cells import GROUPED, as_text

_NAMES = {",": "comma", ".": "point"}
_SAMPLE = 1000  # cells, which nearly always show a column's decimal mark


def without_marks(columns: Mapping[int, pd.Series], account: Account) -> dict[int, pd.Series]:
    """The columns whose mark turns out to group thousands, without it."""
    found = {at: shown for at, cells in columns.items() if (shown := _mark(cells))}
    sure = [mark for mark, is_decimal in found.values() if is_decimal]
    doubtful = {at: mark for at, (mark, is_decimal) in found.items() if not is_decimal}
    marks = [mark for mark, _ in found.values()]
    corrected = {}
    for at, mark in doubtful.items():
        text, other = as_text(columns[at]), ",."[mark == ","]
        sample = f"{text[text.str.contains(mark, regex=False)].iloc[0]} in {text.name}"
        # Many trackers write three decimals after a point, so one column cannot outvote those.
        is_outvoted = marks.count(other) > marks.count(mark) or (other == "." and other in sure)
        if (text.str.count(f"[{mark}]") > 1).any():
            corrected[at] = text.str.replace(mark, "")
        elif is_outvoted and mark not in sure:
            corrected[at] = text.str.replace(mark, "")
            account.caution(
                f"The {_NAMES[mark]} of {sample} is taken to mark thousands, since other columns "
                f"have a decimal {_NAMES[other]}."
            )
        elif mark == "," and mark not in sure:
            account.caution(
                f"The comma of {sample} is taken as a decimal mark. If it marks thousands, save "
                "the file without such marks."
            )
    return corrected


def _mark(cells: pd.Series) -> tuple[str, bool] | None:
    """The mark in a column's numbers, and whether it can only be a decimal one."""
    if cells.dtype.kind == "f":
        return (".", True) if (cells % 1 > 0).any() else None
    if cells.dtype.kind != "O":
        return None
    for part in cells.iloc[:: len(cells) // _SAMPLE + 1], cells:
        text = as_text(part).dropna()
        marked = text[text.str.fullmatch(r"[^:]*[.,][^:]*")]
        if marked.empty:
            continue
        mark = max(",.", key=marked.iloc[marked.str.len().argmax()].rfind)  # the last in 1,000.5
        if not text.str.fullmatch(f"(?:{GROUPED.format(mark=mark)}|[+-]?[0-9]{{1,3}})").all():
            return mark, True
    return None if marked.empty else (mark, False)
