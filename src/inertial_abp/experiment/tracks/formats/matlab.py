"""MATLAB's .mat, up to -v7 → its variables by name."""

import io
import struct
import warnings
import zlib
from typing import Any

from .. import size

_HEADER_BYTES, _TAG_BYTES, _COMPRESSED = 128, 8, 15
_BYTE_ORDERS = {b"\0\1IM": "<", b"\1\0MI": ">"}  # the header's end: its version, and "MI"
_CHUNK_BYTES = 2**14  # which unpack to 17 MB at most
_DAMAGED = "it is not a whole MATLAB file"


def is_one(data: bytes) -> bool:
    return data[_HEADER_BYTES - 4 : _HEADER_BYTES] in _BYTE_ORDERS


def variables(data: bytes) -> dict[str, Any]:
    """A struct becomes a dict, and a cell array a list or an array of objects."""
    from scipy.io.matlab import MatlabOpaque, loadmat

    try:
        _check_size(data)
    except (OSError, struct.error, zlib.error) as error:
        raise ValueError(f"{_DAMAGED}: {error}") from None
    try:
        with warnings.catch_warnings(action="ignore"):  # of variables that are not needed
            loaded = loadmat(io.BytesIO(data), simplify_cells=True)
    except Exception as error:  # SciPy's reader has no one error for a damaged file
        raise ValueError(f"{_DAMAGED}: {error}") from None
    named = {name: value for name, value in loaded.items() if not name.startswith("__")}
    readable = {name: value for name, value in named.items() if not isinstance(value, MatlabOpaque)}
    if named and not readable:
        raise ValueError(
            'it holds a MATLAB table or other object; in MATLAB, use writetable(T, "tracks.csv")'
        )
    return readable


def _check_size(data: bytes) -> None:
    """Each variable is packed by itself, and SciPy would unpack it whatever its size."""
    order = _BYTE_ORDERS[data[_HEADER_BYTES - 4 : _HEADER_BYTES]]
    at, total = _HEADER_BYTES, 0
    while at < len(data):
        kind, count = struct.unpack_from(f"{order}II", data, at)
        body = memoryview(data)[at + _TAG_BYTES :][:count]
        at += _TAG_BYTES + count
        if len(body) < count:
            raise OSError("it ends within a variable")
        unpack = zlib.decompressobj().decompress if kind == _COMPRESSED else bytes
        for start in range(0, count, _CHUNK_BYTES):
            total += len(unpack(body[start : start + _CHUNK_BYTES]))
            size.check_bytes(total, is_all=False)
