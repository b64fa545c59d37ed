"""Opening a file as a table. Its first bytes say what kind it is, whatever its name."""

from collections.abc import Collection
from pathlib import Path

from .. import size
from ..table import Table
from . import arrays, matlab, numpy_files, packing, parquet, text, unread, workbook


def open_table(path: Path, asked: Collection[str], sheet: str | int | None) -> Table:
    """`asked` holds names that the user says are in the header."""
    data = packing.unpacked(_bytes(path))
    unread.refuse(data)
    if workbook.is_one(data):
        return workbook.table(data, asked, sheet)
    if matlab.is_one(data):
        return arrays.table(matlab.variables(data), asked, sheet)
    if numpy_files.is_one(data):
        return arrays.table(numpy_files.variables(data), asked, sheet)
    if sheet is not None:
        raise ValueError("it has no sheets; leave out sheet (--sheet)")
    return parquet.table(data) if parquet.is_one(data) else text.table(data, asked)


def open_sheets(path: Path, asked: Collection[str]) -> dict[str, Table]:
    """The tables of a workbook that has several sheets, and nothing of any other file."""
    if workbook.may_be_one(_bytes(path, 4)) and workbook.is_one(data := _bytes(path)):
        return workbook.several_tables(data, asked)
    return {}


def _bytes(path: Path, count: int = -1) -> bytes:
    if not path.exists():
        raise FileNotFoundError(f"{path}: there is no such file")
    if not path.is_file():
        raise ValueError("it is a folder; name the files in it" if path.is_dir() else "not a file")
    size.check_bytes(path.stat().st_size)
    with path.open("rb") as file:
        return file.read(count)
