"""Opening a file as a table. Its first bytes say what kind it is, whatever its name."""

import zipfile
from collections.abc import Collection
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from . import size, text
from .names import meaning
from .table import Table, from_frame, from_rows

_PARQUET, _ZIP, _OLD_EXCEL = b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def open_table(path: Path, asked: Collection[str]) -> Table:
    if not path.exists():
        raise FileNotFoundError(f"{path}: there is no such file")
    if not path.is_file():
        raise ValueError("it is a folder; name the files in it" if path.is_dir() else "not a file")
    size.check_bytes(path.stat().st_size)
    with path.open("rb") as file:
        start = file.read(4)
    if start == _PARQUET:
        return _parquet(path)
    if start in (_ZIP, _OLD_EXCEL):
        return _workbook(path, asked, is_zipped=start == _ZIP)
    return text.table(path.read_bytes(), asked)


def _parquet(path: Path) -> Table:
    try:
        with pq.ParquetFile(path) as file:
            size.check_points(file.metadata.num_rows)
            return from_frame(file.read().to_pandas())
    except (pa.ArrowException, OSError) as error:
        raise ValueError(f"it is not a whole parquet file: {error}") from None


def _workbook(path: Path, asked: Collection[str], *, is_zipped: bool) -> Table:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if is_zipped:
            with zipfile.ZipFile(path) as archive:
                size.check_bytes(sum(member.file_size for member in archive.infolist()))
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            sheets = [book.get_sheet_by_name(name) for name in book.sheet_names]
    except (CalamineError, zipfile.BadZipFile) as error:
        raise ValueError(f"it is not a whole workbook: {error}") from None
    tables = {}
    for sheet in sheets:
        if sheet.height:
            rows = (list(map(str, row)) for row in sheet.iter_rows())
            try:
                tables[sheet.name] = from_rows(enumerate(rows, 1), asked)
            except ValueError:
                continue  # a sheet of notes
    named = {name: table for name, table in tables.items() if _has_positions(table, asked)}
    tables = named or tables
    if len(tables) > 1:
        raise ValueError(
            f"the sheets {', '.join(tables)} could each hold the tracks; save one as a file of "
            "its own, or pass pandas.read_excel(path, sheet_name=…) to read_tracks"
        )
    if not tables:
        raise ValueError("it has no rows of numbers")
    return next(iter(tables.values()))


def _has_positions(table: Table, asked: Collection[str]) -> bool:
    return any(meaning(name).role == "x" or name in asked for name in table.names)
