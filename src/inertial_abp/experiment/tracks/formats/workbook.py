"""Spreadsheets: a table on each sheet."""

import dataclasses
import datetime
import io
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress

from python_calamine import CalamineError, CalamineWorkbook

from ..table import Table, from_rows
from .packing import ZIP, zip_kind
from .sheets import chosen, refuse_several

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DAY_ZERO = datetime.datetime(1899, 12, 31)


def may_be_one(start: bytes) -> bool:
    return start in (ZIP, _OLD_EXCEL)


def is_one(data: bytes) -> bool:
    return data.startswith(_OLD_EXCEL) or zip_kind(data) == "workbook"


def table(data: bytes, asked: Collection[str], sheet: str | int | None) -> Table:
    with _opened(data) as book:
        names = book.sheet_names
        if sheet is not None:
            return _table(book, chosen(names, sheet, "sheet"), asked)
        tables = _tables(book, asked)
    refuse_several(list(tables), "sheet")
    if not tables:
        raise ValueError("it has no rows of numbers")
    return next(iter(tables.values()))


def several_tables(data: bytes, asked: Collection[str]) -> dict[str, Table]:
    with _opened(data) as book:
        return _tables(book, asked) if len(book.sheet_names) > 1 else {}


@contextmanager
def _opened(data: bytes) -> Iterator[CalamineWorkbook]:
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            yield book
    except CalamineError as error:
        raise ValueError(f"it is not a whole workbook: {error}") from None


def _tables(book: CalamineWorkbook, asked: Collection[str]) -> dict[str, Table]:
    tables = {}
    for name in book.sheet_names:
        with suppress(ValueError):  # a sheet of notes
            tables[name] = _table(book, name, asked)
    return tables


def _table(book: CalamineWorkbook, name: str, asked: Collection[str]) -> Table:
    sheet = book.get_sheet_by_name(name)
    rows = (list(map(_text, row)) for row in sheet.iter_rows()) if sheet.height else iter([])
    origin = (
        f"the sheet {name}, one of {len(book.sheet_names)}" if len(book.sheet_names) > 1 else ""
    )
    return dataclasses.replace(from_rows(enumerate(rows, 1), asked), origin=origin)


def _text(cell: object) -> str:
    if isinstance(cell, float):  # a whole number suits text with either decimal mark
        return str(cell).removesuffix(".0")
    if isinstance(cell, datetime.date) and cell.year == 1900:
        # A day or more in a cell formatted as h:mm:ss. Excel counts a 29 February in that year.
        moment = datetime.datetime.fromisoformat(str(cell))
        cell = moment - _DAY_ZERO + datetime.timedelta(days=moment.month > 2)
    if isinstance(cell, datetime.timedelta) and not cell.days:
        return f"0 days, {cell}"  # and so no time of day
    return str(cell)
