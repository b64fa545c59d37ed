"""From a table's columns to sorted points, one a track and frame, with the lost ones left out."""

import dataclasses

import numpy as np
import pandas as pd

from ...base.arrays import Complexes
from . import cells, clock_readings, size, thousands
from .account import Account
from .choice import how_to_choose
from .columns import Column, Layout, Particle
from .names import OPTIONAL_ROLES
from .splits import by_video, without_branches
from .table import Table

_FLAT = 0.05  # the most that z may spread within tracks, relative to x and y
_SURE = 0.6  # the least likelihood of a point; DeepLabCut's own default (pcutoff)


def positions(points: pd.DataFrame) -> Complexes:
    return (points.x + 1j * points.y).to_numpy()


def clock_of(points: pd.DataFrame) -> str:
    """The column that puts the points in order."""
    return "frame" if "frame" in points else "t"


def gather(table: Table, layout: Layout, account: Account) -> pd.DataFrame:
    """A column for each role, and always `track` and a clock. The index is the table's.

    `layout` is brought up to date with what the cells show: an empty track column, or seconds.
    """
    written = _load(table, layout, account)
    tracks = {name: (name or 0) if table.tracks is None else table.tracks for name in layout}
    points = pd.concat([_particle(written, layout[name], tracks[name]) for name in layout])
    if "frame" not in points and "t" not in points:
        points["frame"] = points.groupby("track").cumcount().to_numpy(float)
    columns, clock = next(iter(layout.values())), clock_of(points)
    points = _without_lost(_without_unsure(points, account), columns, account)
    points["track"] = points.track.astype("int64" if points.track.dtype.kind == "i" else "str")
    if "video" in columns:
        points = by_video(points, clock, columns, account)
    if "t" in columns and columns["t"].is_time_of_day:
        points = _past_midnight(points, columns["t"], account)
    points = without_branches(points.sort_values(["track", clock]), clock, columns, account)
    _check_steps(points, columns)
    if "z" in points:
        _check_flat(points, columns["z"])
    _look_for_placeholders(points, account)
    return points


def _load(table: Table, layout: Layout, account: Account) -> dict[int, pd.Series]:
    """The cells of each column that is used, by its position."""
    used = {c.position: (role, c.name) for roles in layout.values() for role, c in roles.items()}
    loaded = table.load(sorted(used))
    size.check_points(len(loaded) * len(layout))
    written = {at: loaded[at].rename(name) for at, (_, name) in used.items()}
    numbers = {
        at: written[at] for at, (role, _) in used.items() if role not in ("track", *OPTIONAL_ROLES)
    }
    return written | thousands.without_marks(numbers, account)


def _particle(
    written: dict[int, pd.Series], columns: dict[str, Column], track: Particle | np.ndarray
) -> pd.DataFrame:
    points = pd.DataFrame({"track": track}, written[columns["x"].position].index)
    for role in sorted(columns, key="track".__eq__):
        column = columns[role]
        its_cells = written[column.position]
        if role == "track":  # last, so that a remark below the table is not taken for a name
            if (labels := cells.labels(its_cells[points.x.notna()])).notna().any():
                points[role] = labels
            else:
                del columns[role]
        elif role == "video":
            points[role] = cells.as_text(its_cells)
        elif role in OPTIONAL_ROLES:
            points[role] = pd.to_numeric(its_cells, errors="coerce").astype(float)
        elif role == "t" and (reading := clock_readings.seconds(its_cells)):
            points[role], is_time_of_day = reading
            columns[role] = dataclasses.replace(column, unit="s", is_time_of_day=is_time_of_day)
        else:
            points[role] = cells.floats(its_cells)
    if "frame" in points and (fractions := points.frame[points.frame % 1 > 0]).size:
        name = columns["frame"].name
        raise ValueError(
            f"{points.index.name} {fractions.index[0]}: {name} = {fractions.iloc[0]:g} is not a "
            f"whole frame; if these are times, say so with {how_to_choose('t', name)}"
        )
    return points


def _without_unsure(points: pd.DataFrame, account: Account) -> pd.DataFrame:
    for end, what in ("", "Points"), ("_head", "Heads"):
        likelihood = points.get(f"likelihood{end}")
        if likelihood is None or likelihood.max() > 1 or likelihood.min() < -1:  # no probability
            continue
        is_unsure = ((likelihood < _SURE) & points[f"x{end}"].notna()).to_numpy()
        if is_unsure.any():
            advice = f"To keep them, give {how_to_choose('likelihood', '_')}"
            if is_unsure.sum() == points[f"x{end}"].count():
                raise ValueError(f"all {what.lower()} have a likelihood under {_SURE}. {advice}")
            points.loc[is_unsure, f"x{end}"] = np.nan
            account.caution(
                f"{what} with a likelihood under {_SURE} are taken as lost: "
                f"{is_unsure.sum():,}. {advice}."
            )
    return points


def _without_lost(
    points: pd.DataFrame, columns: dict[str, Column], account: Account
) -> pd.DataFrame:
    empty = [columns[axis].name for axis in "xy" if points[axis].isna().all()]
    points = points.dropna(subset=["x", "y"])
    needed = [role for role in ("track", "frame", "t") if role in points]
    for role in needed:
        if count := points[role].isna().sum():
            if count == len(points) and role in columns:
                raise ValueError(
                    f"{columns[role].name} is empty; leave it out with {how_to_choose(role, '_')}"
                )
            account.caution(f"Positions with no {role} are left out: {count:,}.")
    points = points.dropna(subset=needed)
    if points.empty:
        cause = f": {empty[0]} is empty" if empty else ""
        raise ValueError(f"no row has a position, with its time and track{cause}")
    return points


def _past_midnight(points: pd.DataFrame, column: Column, account: Account) -> pd.DataFrame:
    if "frame" in points:
        points = points.sort_values("frame", kind="stable")
    t, is_sure = clock_readings.past_midnight(points)
    if (t != points.t).any():
        account.caution(f"{column.name} passes midnight, so a day is added from there on.")
    if not is_sure:
        account.caution(
            f"The rows are not in the order of {column.name}, which is taken to be within one "
            "day. If it is not, write the dates too."
        )
    return points.assign(t=t)


def _check_steps(points: pd.DataFrame, columns: dict[str, Column]) -> None:
    if points.track.is_unique:
        advice = ""
        if "track" in columns and len(points) > 1:
            advice = (
                f"; if {columns['track'].name} does not tell tracks apart, name the column that "
                f"does with {how_to_choose('track')}, or _ for a single track"
            )
        raise ValueError(f"no track has more than one point{advice}")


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
