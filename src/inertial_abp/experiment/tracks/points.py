"""From a table's columns to sorted points, one a track and frame, with the lost ones left out."""

import dataclasses

import numpy as np
import pandas as pd

from . import cells, size
from .account import Account
from .columns import Column, Layout, how_to_choose
from .table import Table

_FLAT = 0.05  # the most that z may spread within tracks, relative to x and y


def gather(table: Table, layout: Layout, account: Account) -> pd.DataFrame:
    """A column for each role, and always `track` and a clock. The index is the table's."""
    loaded = table.load(sorted({c.position for roles in layout.values() for c in roles.values()}))
    size.check_points(len(loaded) * len(layout))
    points = pd.concat([_particle(loaded, roles, n) for n, roles in layout.items()])
    if "frame" not in points and "t" not in points:
        points["frame"] = points.groupby("track").cumcount().to_numpy(float)
    clocks = [role for role in ("frame", "t") if role in points]
    is_placed = points[["x", "y"]].notna().all(axis=1)
    for role in ("track", *clocks):
        if count := (is_placed & points[role].isna()).sum():
            account.caution(f"Positions with no {role} are left out: {count:,}.")
    points = points.dropna(subset=["track", "x", "y", *clocks]).sort_values(["track", clocks[0]])
    points["track"] = points.track.astype("int64" if points.track.dtype.kind == "i" else "str")
    columns = next(iter(layout.values()))
    _check_tracks(points, clocks[0], columns)
    if "z" in points:
        _check_flat(points, columns["z"])
    _look_for_placeholders(points, account)
    return points


def _particle(loaded: pd.DataFrame, columns: dict[str, Column], number: int | None) -> pd.DataFrame:
    points = pd.DataFrame({"track": number or 0}, loaded.index)
    for role in sorted(columns, key="track".__eq__):
        column = columns[role]
        written = loaded[column.position].rename(column.name)
        if role == "track":  # last, so that a remark below the table is not taken for a name
            points[role] = cells.labels(written[points.x.notna()])
        elif role == "t":
            points[role], in_seconds = cells.times(written)
            if in_seconds:
                columns[role] = dataclasses.replace(column, unit="s")
        else:
            points[role] = cells.floats(written)
    if "frame" in points and (fractions := points.frame[points.frame % 1 > 0]).size:
        name = columns["frame"].name
        raise ValueError(
            f"{points.index.name} {fractions.index[0]}: {name} = {fractions.iloc[0]:g} is not a "
            f"whole frame; if these are times, say so with {how_to_choose('t', name)}"
        )
    return points


def _check_tracks(points: pd.DataFrame, clock: str, columns: dict[str, Column]) -> None:
    if points.empty:
        raise ValueError("no row has a position, with its time and track")
    if points.track.is_unique:
        advice = ""
        if "track" in columns and len(points) > 1:
            advice = (
                f"; if {columns['track'].name} does not tell tracks apart, name the column that "
                f"does with {how_to_choose('track')}, or _ for a single track"
            )
        raise ValueError(f"no track has more than one point{advice}")
    repeated = points.duplicated(["track", clock]).to_numpy()
    if repeated.any():
        at = int(repeated.argmax())
        where = f" in track {points.track.iloc[at]}" if "track" in columns else ""
        first, second = sorted(points.index[at - 1 : at + 1])
        raise ValueError(
            f"{columns[clock].name} {points[clock].iloc[at]:.12g} is repeated{where} "
            f"({points.index.name}s {first} and {second}); name the column that tells particles "
            f"apart with {how_to_choose('track')}, or remove one of the rows"
        )


def _check_flat(points: pd.DataFrame, column: Column) -> None:
    positions = points[["x", "y", "z"]]
    spread = (positions - positions.groupby(points.track).transform("mean")).std()
    in_plane = np.hypot(spread.x, spread.y) / np.sqrt(2)
    if spread.z > _FLAT * in_plane:
        raise ValueError(
            f"the particles move in {column.name} (by {spread.z:.3g}, against {in_plane:.3g} in x "
            f"and y), and the model is planar; to fit x and y alone, give {how_to_choose('z', '_')}"
        )


def _look_for_placeholders(points: pd.DataFrame, account: Account) -> None:
    later = points[points.track.duplicated().to_numpy()]  # a track may well start at the origin
    for value in (0, -1):
        if count := ((later.x == value) & (later.y == value)).sum():
            account.caution(
                f"Points at exactly ({value}, {value}): {count:,}. "
                "If they stand for lost frames, empty those cells."
            )
