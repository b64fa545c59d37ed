"""Text files: their encoding and separator, and their rows of cells."""

import codecs
import csv
import io
import itertools
import re
from collections.abc import Collection, Iterable, Iterator

from .. import size
from ..cells import is_number
from ..table import TOP_ROWS, Row, Table, from_rows

_MARKS = {  # UTF-32 first: its mark starts with that of UTF-16
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
_SPACES = " "
_DIGITS = re.compile(r"\d+(?:\.\d+)?(?:[eE][+-]?\d+)?")
_SPECIAL = re.compile(r'["(\[#%]')
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]*[)\]](?!\S))?)')  # keeps "x (mm)" whole


def table(data: bytes, asked: Collection[str]) -> Table:
    size.check_points(max(data.count(b"\n"), data.count(b"\r")) - 1)
    lines = io.TextIOWrapper(io.BytesIO(data), _encoding(data), errors="backslashreplace")
    top = list(itertools.islice(lines, TOP_ROWS))
    if any("\0" in line for line in top):
        raise ValueError("it is not text, xlsx or parquet, nor a .mat, .npy or .npz file")
    separator = _separator(top)
    rows = _rows(itertools.chain(top, lines), separator)
    # Between spaces an empty cell leaves no trace, and the rest of its row would slip.
    return from_rows(rows, asked, may_be_short=separator != _SPACES)


def _encoding(data: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return encoding
    start = data[:100_000]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.9 * len(high_bytes):
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "latin-1"  # numbers are the same in every code page, and µ and ° in most
    return "utf-8"


def _separator(lines: list[str]) -> str:
    """The one that splits the last of these lines into numbers."""
    sample = [line for line in lines if len(_DIGITS.findall(line)) >= 2][-50:] or lines
    scraps = {}
    for separator in ("\t", ";", "|", ",", _SPACES):
        rows = [cells for _, cells in _rows(sample, separator)]
        numbers = [sum(map(is_number, cells)) for cells in rows]
        if any(count >= 2 for count in numbers[len(numbers) // 2 :]):
            if separator in "\t;|":
                return separator
            scraps[separator] = len(rows[-1]) - numbers[-1]
    # Both split "1,5 2,5" and "1, 5, 2" into some numbers; the wrong one leaves more other cells.
    if scraps:
        return min(scraps, key=scraps.__getitem__)
    return max("\t;,", key="".join(lines).count)


def _rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        if line.isspace() and separator not in line.strip(" "):
            continue
        if separator == _SPACES and not _SPECIAL.search(line):
            cells = line.split()
        elif separator == _SPACES:
            cells = [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]
            if cells[0] in ("#", "%"):  # NumPy writes its header as a comment
                cells[:2] = [" ".join(cells[:2])]
        elif '"' in line:
            # A line at a time, so that a stray quote cannot swallow the rows below it.
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error as error:
                raise ValueError(f"line {number} is not a row of a table: {error}") from None
        else:
            cells = line.rstrip("\n").split(separator)
        yield number, cells
