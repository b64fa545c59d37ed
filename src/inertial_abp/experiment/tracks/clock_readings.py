"""Dates, durations and times of day → seconds."""

import numpy as np
import pandas as pd

from ...base.arrays import Floats
from .cells import as_text, floats, refuse

_DAY = 86_400.0
_READING = (
    r"(?i)(?:(?P<days>-?\d+) days?,? \+?)?(?P<minus>-)?"
    r"(?P<hours>\d+):(?P<minutes>\d\d?):(?P<seconds>\d\d?(?:\.\d*)?)(?:\s?(?P<half>[ap])m)?"
)


def seconds(cells: pd.Series) -> tuple[Floats, bool] | None:
    """The cells in seconds, and whether they may be times of day. None for ordinary numbers."""
    if cells.dtype.kind not in "iufmM":
        text = as_text(cells)
        if not text.str.contains(":").any():
            return None
        text = text.str.replace(r"(\d),(\d)", r"\1.\2", regex=True)
        is_reading = text.str.fullmatch(_READING)
        dates = None if is_reading.any() else _dates(text)
        is_known = is_reading if dates is None else dates.notna()
        refuse(cells, text.notna() & ~is_known, "is neither h:mm:ss nor an ISO date")
        if dates is None:
            return _of_readings(text)
        cells = dates
    if cells.dtype.kind == "M":
        cells = cells - cells.min()
    return (floats(cells.dt.total_seconds()), False) if cells.dtype.kind == "m" else None


def _dates(text: pd.Series) -> pd.Series:
    return pd.to_datetime(text, format="ISO8601", errors="coerce", utc=True)


def _of_readings(text: pd.Series) -> tuple[Floats, bool]:
    parts = text.str.extract(_READING)
    days, hours, minutes, rest = (
        parts[name].astype(float) for name in ("days", "hours", "minutes", "seconds")
    )
    hours = hours.mask(parts.half.notna(), hours % 12 + 12 * parts.half.isin(["p", "P"]))
    sign = np.where(parts.minus.notna(), -1, 1)
    total = _DAY * days.fillna(0) + sign * (3600 * hours + 60 * minutes + rest)
    return total.to_numpy(), bool(days.isna().all() and 0 <= total.min() <= total.max() < _DAY)


def past_midnight(points: pd.DataFrame) -> tuple[Floats, bool]:
    """Times of day, with a day added at each midnight; and whether their order is beyond doubt.

    The points are in the order of their frames, or else of the file's rows.
    """
    t = points.t.to_numpy()
    # In any order of rows: times on both sides of midnight, and none for half a day between.
    distinct = np.unique(t)
    gaps = np.sort(np.diff(distinct))
    if len(gaps) > 1 and gaps[-1] > _DAY / 2 and distinct[0] + _DAY - distinct[-1] < 10 * gaps[-2]:
        return t + _DAY * (t <= distinct[np.diff(distinct).argmax()]), True
    # Longer recordings show midnight only as a step back, in rows that otherwise go forwards.
    steps = points.t.groupby(points.track.to_numpy()).diff()
    is_midnight = steps <= -_DAY / 2
    other_steps_back = ((steps < 0) & ~is_midnight).sum()
    if other_steps_back > 0.1 * len(t):
        return t, bool(np.ptp(t) < _DAY / 2)
    days = is_midnight.groupby(points.track.to_numpy()).cumsum().to_numpy()
    return t + _DAY * days, not other_steps_back
