"""A table of any origin, and finding one among rows of text that may start with a title."""

import itertools
import operator
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import pandas as pd
from tqdm import tqdm

from ...base.arrays import Integers
from .cells import TEXT, is_number
from .names import folded, meaning, unit_in

Row: TypeAlias = tuple[int, list[str]]  # its number in the file, and its cells

TOP_ROWS = 500  # the header is looked for among these
_CHUNK_ROWS = 50_000  # no more rows than this are held as Python strings


@dataclass(frozen=True)
class Table:
    names: list[str]  # all "" without a header
    units: list[str]  # from a row below the header
    # Reads the columns at these positions, and can be called only once. The index numbers the rows,
    # and its name, such as "line", is used in messages.
    load: Callable[[Sequence[int]], pd.DataFrame]
    origin: str = ""  # where in its file it is, if that needs saying
    tracks: Integers | None = None  # of each row, if the file's structure tells them apart
    # Only under a header of body parts: the individual that each name starts with, or ""
    owners: list[str] | None = None

    def owner(self, at: int) -> str | None:
        return (self.owners[at] or None) if self.owners else None

    def unowned(self, at: int) -> str:
        return self.names[at].removeprefix(self.owner(at) or "").strip()


def from_frame(frame: pd.DataFrame) -> Table:
    # trackpy has `frame` both as the index and as a column
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    frame = frame.set_axis(pd.RangeIndex(len(frame), name="row"))
    names = [" ".join(map(str, n)) if isinstance(n, tuple) else str(n) for n in frame.columns]
    owners = None
    if {"bodyparts", "coords"} <= set(frame.columns.names) and not levels:
        header = {n: list(map(str, frame.columns.get_level_values(n))) for n in frame.columns.names}
        names, owners = _of_body_parts(header)
    return Table(
        names,
        [""] * len(names),
        lambda at: frame.iloc[:, list(at)].set_axis(at, axis=1),
        owners=owners,
    )


def from_rows(rows: Iterator[Row], asked: Collection[str], *, may_be_short: bool = True) -> Table:
    """`asked` holds names that the user says are in the header."""
    numbered = list(itertools.islice(rows, TOP_ROWS))
    top = [cells for _, cells in numbered]
    if not any(map(_filled_width, top)):
        raise ValueError("it is empty")
    labels = [folded(_cell(cells, 0)) for cells in top]  # DeepLabCut labels its header's rows
    has_parts = ("bodyparts", "coords") in itertools.pairwise(labels)
    header = labels.index("coords") if has_parts else _header_position(top, asked)
    below = 0 if header is None else header + 1
    start = next((i for i in range(below, len(top)) if _is_data(top[i], header)), None)
    if start is None:
        raise ValueError("it has no rows of numbers")
    sample = [cells for cells in top[start:] if not _is_comment(cells)]
    if header is None:
        names = units = [""] * max(map(_filled_width, sample))
    else:
        names = _names(top[header], sample)
        units = [
            next(filter(None, (unit_in(_cell(cells, at)) for cells in top[below:start])), "")
            for at in range(len(names))
        ]
    owners = None
    if has_parts:
        width = range(1, len(names))
        above = {labels[i]: [_cell(top[i], at).strip() for at in width] for i in range(below)}
        names, owners = _of_body_parts(above)
        names, owners = ["coords", *names], ["", *owners]
    body = _of_width(itertools.chain(numbered[start:], rows), len(names), may_be_short)
    return Table(names, units, lambda at: _collect(body, at), owners=owners)


def _of_body_parts(header: Mapping[str, list[str]]) -> tuple[list[str], list[str]]:
    """Names like `mouse2 nose x` and their owners, from the header's rows by their labels."""
    owners = header.get("individuals", [""] * len(header["coords"]))
    columns = zip(owners, header["bodyparts"], header["coords"], strict=True)
    return [" ".join(column).strip() for column in columns], owners


def _header_position(top: list[list[str]], asked: Collection[str]) -> int | None:
    """The header's row: of the rows without numbers, the first with the most known names."""
    wanted = {folded(name) for name in asked}
    scores = {}
    for position, cells in enumerate(top):
        words = [cell for cell in _uncommented(cells) if cell]
        if len(words) >= 2 and not any(map(is_number, words)):
            roles = len({meaning(word).role for word in words} - {None})
            named = len(wanted.intersection(map(folded, words)))
            scores[position] = (named, roles if roles > 1 else 0, len(words))
    best = max(scores, key=scores.__getitem__, default=None)
    if best is None or any(scores[best][:2]):
        return best
    # Unknown words are a header only if they stand above the numbers and are as many.
    first = next((i for i, cells in enumerate(top) if _is_data(cells, None)), best)
    return best if best <= first and len(top[best]) >= _filled_width(top[first]) else None


def _names(header: list[str], sample: list[list[str]]) -> list[str]:
    width = max(map(_filled_width, [header, *sample]))
    names = _uncommented(header)[:width]
    for at, name in enumerate(names):
        # pandas writes a column twice if it is also the index, as trackpy's frame is.
        first = names.index(name)
        if first < at and all(_cell(cells, at) == _cell(cells, first) for cells in sample):
            names[at] = ""
    return names


def _cell(cells: list[str], at: int) -> str:
    return cells[at] if at < len(cells) else ""


def _is_data(cells: list[str], header: int | None) -> bool:
    fewest = 2 if header is None else 1  # a title may well hold one number
    return sum(map(is_number, cells)) >= fewest and not _is_comment(cells)


def _is_comment(cells: list[str]) -> bool:
    """A spreadsheet's #N/A and a track called #1 are not."""
    return bool(cells) and cells[0][:1] in ("#", "%") and cells[0][1:2] in ("", " ", "#", "%")


def _uncommented(cells: list[str]) -> list[str]:
    return [cell.strip() for cell in [cells[0].lstrip("#% "), *cells[1:]]] if cells else []


def _filled_width(cells: list[str]) -> int:
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1].strip()), 0)


def _of_width(rows: Iterator[Row], width: int, may_be_short: bool) -> Iterator[Row]:
    for line, cells in rows:
        if _is_comment(cells):
            continue
        if len(cells) != width:
            filled = _filled_width(cells)
            if filled > width or (filled < width and not may_be_short):
                raise ValueError(
                    f"line {line} has {filled} cells where the table has {width} columns"
                )
            cells = cells + [""] * (width - len(cells))
        yield line, cells


def _collect(rows: Iterator[Row], positions: Sequence[int]) -> pd.DataFrame:
    chunks = []
    with tqdm(desc="Reading", unit=" rows", unit_scale=True, delay=3, leave=False) as bar:
        while len(chunk := _chunk(rows, positions)):
            chunks.append(chunk)
            bar.update(len(chunk))
    return pd.concat(chunks).rename_axis("line")


def _chunk(rows: Iterator[Row], positions: Sequence[int]) -> pd.DataFrame:
    pick = operator.itemgetter(*positions)
    lines: list[int] = []
    picked: list[str] = []  # flat, since a list a row keeps the garbage collector busy
    for line, cells in itertools.islice(rows, _CHUNK_ROWS):
        lines.append(line)
        picked += pick(cells)
    columns = {at: picked[i :: len(positions)] for i, at in enumerate(positions)}
    return pd.DataFrame(columns, lines, dtype=TEXT)
