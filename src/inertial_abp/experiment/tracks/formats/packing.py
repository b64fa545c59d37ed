"""Unpacking compressed files, no further than the limit on size."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import pyarrow as pa

from .. import size
from ..names import abridged

ZIP = b"PK\x03\x04"

_OPENERS: dict[str, tuple[bytes, Callable[[io.BytesIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9]1AY&SY", bz2.open),
    "xz": (rb"\xfd7zXZ\0", lzma.open),
    "zstd": (rb"\x28\xb5\x2f\xfd", lambda file: pa.CompressedInputStream(file, "zstd")),
}
# RuntimeError is for a zip with a password, or packed by a method that Python lacks.
_DAMAGE = (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_CHUNK_BYTES = 2**20


def unpacked(data: bytes) -> bytes:
    """Without one layer of packing. A workbook and an .npz are zips too, but stay whole."""
    for kind, (start, opener) in _OPENERS.items():
        if re.match(start, data):
            with _whole(f"{kind} file"), opener(io.BytesIO(data)) as stream:
                return _within_limit(stream)
    if zip_kind(data) != "archive":
        return data
    with opened_zip(data) as archive:
        names = _files_in(archive)
        if len(names) != 1:
            raise ValueError(
                f"it is a zip archive of {len(names)} files ({abridged(names, 4)}); "
                "unzip it, and name those that hold tracks"
            )
        return archive.read(names[0])


def zip_kind(data: bytes) -> str | None:
    """One of "workbook", "npz" and "archive", or None if it is no zip."""
    if not data.startswith(ZIP):
        return None
    with opened_zip(data) as archive:
        names = _files_in(archive)
    if _WORKBOOK_PARTS.intersection(names):
        return "workbook"
    return "npz" if names and all(name.endswith(".npy") for name in names) else "archive"


@contextmanager
def opened_zip(data: bytes) -> Iterator[zipfile.ZipFile]:
    with _whole("workbook, .npz or zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        size.check_bytes(sum(member.file_size for member in archive.infolist()))
        yield archive


def _files_in(archive: zipfile.ZipFile) -> list[str]:
    """Without folders, and what macOS adds."""
    return [name for name in archive.namelist() if not re.search(r"/$|^__MACOSX/|\.DS_Store", name)]


def _within_limit(stream: Any) -> bytes:
    """The size that a packed file states may be wrong, so the bytes are counted as they come."""
    buffer = io.BytesIO()
    while chunk := stream.read(_CHUNK_BYTES):
        buffer.write(chunk)
        size.check_bytes(buffer.tell(), is_all=False)
    return buffer.getvalue()


@contextmanager
def _whole(kind: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise ValueError(f"it is not a whole {kind}: {error}") from None
