"""`read_tracks`: measured tracks from the files that trackers and people write."""

import io
import logging
import os
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from ..experiment.tracks.angles import RADIANS_IN
from ..experiment.tracks.choice import checked_choice
from ..experiment.tracks.reading import Options, pool, read_all
from .arguments import number

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame

_SCALES = (1e-30, 1e30)
_LOG = logging.getLogger("inertial_abp")


def read_tracks(
    source: Source | Iterable[Source],
    *,
    frame_time: float | None = None,
    length_scale: float = 1,
    columns: Mapping[str, str | None] | Sequence[str] | None = None,
    angle_unit: str | None = None,
    angle_is_axis: bool = False,
    sheet: str | int | Sequence[str | int] | None = None,
) -> pd.DataFrame:
    """Read a text, xlsx, parquet, .mat, .npy or .npz file or a DataFrame, or pool a list of them.

    Returns the columns track, t, x, y and, if measured, theta in radians: sorted, and without
    lost frames. Its `attrs["taken"]` says which columns and units were taken. Whatever is in
    doubt raises a ValueError that names the option to settle it.

    frame_time: the time between frames. Needed where there are no times; overrides them.
    length_scale: your length unit per unit of the file.
    columns: names, like {"x": "xBody", "z": None}, where None leaves a quantity out; or what
        each column holds, like ["frame", "t", "_", "x", "y"]. x_head and y_head name a second
        point on the body, and the heading is taken from (x, y) towards it.
    angle_unit: "rad" or "deg", where the file does not settle it.
    angle_is_axis: the angle is known only up to half a turn.
    sheet: a workbook's sheet or a .mat's or .npz's variable, by name or by position from 0, or a
        list to pool. By default, all the sheets that hold tracks are pooled.
    """
    options = checked_options(frame_time, length_scale, columns, angle_unit, angle_is_axis, sheet)
    readings = list(read_all(_sources(source), options))
    tracks = pool(readings)
    tracks.attrs["taken"] = "\n".join(str(reading.account) for reading in readings)
    for reading in readings:
        for caution in reading.account.cautions:
            _LOG.warning("%s: %s", reading.account.source, caution)
    return tracks


def checked_options(
    frame_time: Any,
    length_scale: Any,
    columns: Any,
    angle_unit: Any,
    angle_is_axis: Any,
    sheet: Any,
) -> Options:
    if angle_unit not in (None, *RADIANS_IN):
        raise ValueError(f'angle_unit must be "rad" or "deg", got {angle_unit!r}')
    if angle_is_axis not in (True, False):
        raise ValueError(f"angle_is_axis must be True or False, got {angle_is_axis!r}")
    return Options(
        None if frame_time is None else number("frame_time", frame_time, *_SCALES),
        number("length_scale", length_scale, *_SCALES),
        checked_choice(columns),
        angle_unit,
        bool(angle_is_axis),
        _sheets(sheet),
    )


def _sheets(sheet: Any) -> tuple[str | int, ...]:
    if sheet is None:
        return ()
    sheets = tuple(sheet) if isinstance(sheet, list | tuple) else (sheet,)
    if not sheets or not all(isinstance(s, str) or (type(s) is int and s >= 0) for s in sheets):
        raise ValueError(
            f"sheet must be a name, a position from 0 or a list of them, got {reprlib.repr(sheet)}"
        )
    return sheets


def _sources(source: Any) -> list[Path | pd.DataFrame]:
    kinds = (str, os.PathLike, pd.DataFrame)
    is_several = isinstance(source, Iterable) and not isinstance(
        source, (*kinds, Mapping, io.IOBase)
    )
    sources = list(source) if is_several else [source]
    if not sources or not all(isinstance(one, kinds) for one in sources):
        raise ValueError(
            f"source must be a path, a DataFrame or a list of them, got {reprlib.repr(source)}"
        )
    return [one if isinstance(one, pd.DataFrame) else Path(one).expanduser() for one in sources]
