"""NumPy's .npy and .npz → their arrays by name. Nothing is ever unpickled."""

import io
import math
import tokenize

import numpy as np
from numpy.lib import format as npy

from .. import size
from .arrays import Array
from .packing import opened_zip, zip_kind


def is_one(data: bytes) -> bool:
    return data.startswith(npy.MAGIC_PREFIX) or zip_kind(data) == "npz"


def variables(data: bytes) -> dict[str, Array]:
    if data.startswith(npy.MAGIC_PREFIX):
        members = {"array": _array(data)}
    else:
        with opened_zip(data) as archive:
            names = [name for name in archive.namelist() if name.endswith(".npy")]
            members = {name.removesuffix(".npy"): _array(archive.read(name)) for name in names}
    # Pickled settings beside the numbers do no harm, as long as they are not unpickled.
    arrays = {name: array for name, array in members.items() if array is not None}
    if len(arrays) < len(members) and all(array.size <= 1 for array in arrays.values()):
        raise ValueError(
            "it holds pickled Python objects, which are never opened, since they can run any "
            'code; save plain numbers, as with numpy.savez("tracks.npz", track=…, t=…, x=…, y=…)'
        )
    return arrays


def _array(data: bytes) -> Array | None:
    """None for pickled objects."""
    file = io.BytesIO(data)
    try:
        is_first = npy.read_magic(file) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0)(
            file
        )
    except (ValueError, SyntaxError, tokenize.TokenError) as error:
        raise ValueError(f"it is not a whole NumPy file: {error}") from None
    if dtype.hasobject:
        return None
    size.check_bytes(needed := math.prod(shape) * dtype.itemsize)
    if needed > len(data) - file.tell():
        raise ValueError("it is not a whole NumPy file: it ends before its array does")
    return np.load(io.BytesIO(data), allow_pickle=False)
