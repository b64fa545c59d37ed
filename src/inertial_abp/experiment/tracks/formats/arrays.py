"""Variables by name → a table: named vectors, one matrix, or a list of these with one a track."""

import dataclasses
from collections.abc import Collection, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import size
from ..names import OPTIONAL_ROLES, abridged, folded, meaning
from ..table import Table, from_frame
from .sheets import chosen, refuse_several

Array: TypeAlias = NDArray[Any]

_PAIRS = ("xy", "r", "pos", "position", "positions", "coords")  # x and y along the last axis
_MOST_QUANTITIES = 20  # a matrix with no more rows than this, and more columns, lies on its side


def table(variables: Mapping[str, Any], asked: Collection[str], sheet: str | int | None) -> Table:
    if sheet is None:
        whole = [name for name, value in variables.items() if _is_table(value, asked)]
        arrays = _arrays(variables)
        if not whole or (len(arrays) > 1 and _positions_in(arrays, asked)):
            return _named(variables, asked)
        refuse_several(whole, "variable")
        sheet = whole[0]
    name = chosen(list(variables), sheet, "variable")
    origin = f"the variable {name}, one of {len(variables)}" if len(variables) > 1 else ""
    return dataclasses.replace(_of_variable(variables[name], asked), origin=origin)


def side_by_side(arrays: Mapping[str, Array], shape: tuple[int, ...]) -> Table:
    """Matrices of `shape` = (times, tracks), and vectors with a value for each time or track."""
    size.check_points(shape[0] * shape[1])
    columns = {}
    for name, array in arrays.items():
        is_by_time = array.ndim == 1 and meaning(name).role != "track"
        columns[name] = np.broadcast_to(array[:, None] if is_by_time else array, shape).T.ravel()
    tracks = np.repeat(np.arange(shape[1]), shape[0])
    return dataclasses.replace(from_frame(pd.DataFrame(columns)), tracks=tracks)


def _is_table(value: Any, asked: Collection[str]) -> bool:
    if isinstance(value, Mapping):
        return _positions_in(_arrays(value), asked) is not None
    if _is_list(value):
        return any(_is_table(item, asked) for item in value)
    return isinstance(value, np.ndarray) and (value.ndim > 1 or bool(value.dtype.names))


def _is_list(value: Any) -> bool:
    is_cells = isinstance(value, np.ndarray) and value.dtype.kind == "O" and value.ndim == 1
    return is_cells or isinstance(value, list)


def _of_variable(value: Any, asked: Collection[str]) -> Table:
    if isinstance(value, Mapping):
        return _named(value, asked)
    if _is_list(value):
        return _one_after_another(value, asked)
    array = np.asarray(value)
    if array.dtype.names:
        return _named({name: array[name] for name in array.dtype.names}, asked)
    if array.ndim == 3 and array.shape[-1] == 2:
        return _named({"xy": array}, asked)
    is_on_its_side = array.ndim == 2 and len(array) <= _MOST_QUANTITIES < array.shape[1]
    return _matrix(array.T if is_on_its_side else array)


def _matrix(array: Array) -> Table:
    if array.ndim != 2 or array.dtype.kind not in "iuf":
        raise ValueError(
            f"an array of {array.dtype} in the shape {array.shape} is no table; save a matrix "
            "of real numbers with a row for each point, or arrays named t, x and y"
        )
    size.check_points(len(array))
    return from_frame(pd.DataFrame(_native(array), columns=[""] * array.shape[1]))


def _one_after_another(items: Sequence[Any], asked: Collection[str]) -> Table:
    """MATLAB's cell array of matrices, or array of structs. An item of one point is no track."""
    numbers = [number for number, item in enumerate(items, 1) if _is_table(item, asked)]
    tables = [
        _named(item, asked) if isinstance(item, Mapping) else _matrix(np.asarray(item))
        for item in (items[number - 1] for number in numbers)
    ]
    if not tables or any(t.names != tables[0].names or t.tracks is not None for t in tables):
        raise ValueError("its cells are not tracks that all have the same columns")
    parts = [one.load(range(len(one.names))) for one in tables]
    joined = from_frame(pd.concat(parts, ignore_index=True).set_axis(tables[0].names, axis=1))
    return dataclasses.replace(joined, tracks=np.repeat(numbers, list(map(len, parts))))


def _named(variables: Mapping[str, Any], asked: Collection[str]) -> Table:
    """The arrays that go with the positions; others, such as settings, are passed over."""
    arrays = _arrays(variables)
    if not arrays:
        raise ValueError(f"it holds no array of numbers, only: {abridged(list(variables), 40)}")
    name = _positions_in(arrays, asked) or max(arrays, key=lambda name: arrays[name].size)
    x = arrays[name]
    if x.ndim > 2:
        raise ValueError(f"{name} has the shape {x.shape}; save it as a vector or a matrix")
    if x.ndim == 2 and _time_runs_along_rows(x, arrays):
        arrays, x = {other: array.T for other, array in arrays.items()}, x.T
    fitting = {}
    for other, array in arrays.items():
        role = meaning(other).role
        if array.shape in (x.shape, x.shape[-1:] if role == "track" else x.shape[:1]):
            fitting[other] = array
        elif role not in (None, *OPTIONAL_ROLES) or other in asked:
            raise ValueError(f"{other} has the shape {array.shape}, and {name} has {x.shape}")
    size.check_points(x.size)
    return from_frame(pd.DataFrame(fitting)) if x.ndim == 1 else side_by_side(fitting, x.shape)


def _arrays(variables: Mapping[str, Any]) -> dict[str, Array]:
    arrays = {
        name: _native(value.squeeze())
        for name, value in variables.items()
        if isinstance(value, np.ndarray) and value.size > 1 and value.dtype.kind in "iufUmM"
    }
    pairs = [name for name in arrays if folded(name) in _PAIRS and arrays[name].shape[-1] == 2]
    if len(pairs) == 1 and arrays[pairs[0]].ndim > 1 and not _positions_in(arrays, []):
        arrays["x"], arrays["y"] = np.moveaxis(arrays.pop(pairs[0]), -1, 0)
    return arrays


def _positions_in(arrays: Mapping[str, Array], asked: Collection[str]) -> str | None:
    wanted = set(map(folded, asked))
    names = [name for name in arrays if meaning(name).role == "x" or folded(name) in wanted]
    return max(names, key=lambda name: arrays[name].size, default=None)


def _time_runs_along_rows(x: Array, arrays: Mapping[str, Array]) -> bool:
    """Whether each row of `x` is one particle.

    A vector of times shows that by its length. Otherwise time runs where x changes less.
    """
    for name, array in arrays.items():
        if meaning(name).role in ("t", "frame") and array.ndim == 1 and len(set(x.shape)) == 2:
            return len(array) == x.shape[1]
    down, along = (pd.Series(np.diff(x.astype(float), axis=n).ravel()).abs().mean() for n in (0, 1))
    return bool(along < down)


def _native(array: Array) -> Array:
    """pandas takes only this machine's order of bytes."""
    return array.astype(array.dtype.newbyteorder("="), copy=False)
