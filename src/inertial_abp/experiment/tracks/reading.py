"""One source or several → tracks, with an account of what was taken."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from ..periodic import unwrapped
from ..videos import remember_videos, video_numbers
from . import angles, markers, size, time_base
from .account import Account
from .choice import Choice, asked_names, how_to_choose, is_left_out
from .columns import Layout, layout
from .formats.files import open_sheets, open_table
from .names import HEADS, abridged
from .points import clock_of, gather
from .roles import may_hold_tracks
from .table import Table, from_frame


@dataclass(frozen=True)
class Options:
    frame_time: float | None = None
    length_scale: float = 1.0
    columns: Choice = None
    angle_unit: str | None = None
    angle_is_axis: bool = False
    sheets: tuple[str | int, ...] = ()


@dataclass(frozen=True)
class Source:
    """One table of tracks in a file."""

    path: Path
    sheet: str | int | None = None
    is_one_of_several: bool = False

    def __str__(self) -> str:
        name = os.fsencode(self.path).decode(errors="backslashreplace")
        return f"{name} [{self.sheet}]" if self.is_one_of_several else name


@dataclass(frozen=True)
class Reading:
    tracks: pd.DataFrame
    account: Account


def sources_in(path: Path, options: Options) -> list[Source]:
    """The file, or each of its sheets that is asked for or else holds tracks."""
    sheets = list(options.sheets)
    if not sheets:
        with suppress(ValueError, OSError):  # `read` will say what is wrong
            tables = open_sheets(path, asked_names(options.columns))
            sheets = [name for name in tables if may_hold_tracks(tables[name], options.columns)]
    return [Source(path, sheet, len(sheets) > 1) for sheet in sheets] or [Source(path)]


def read(source: Source | pd.DataFrame, options: Options) -> Reading:
    account = Account(str(source) if isinstance(source, Source) else "DataFrame")
    try:
        if isinstance(source, Source):
            table = open_table(source.path, asked_names(options.columns), source.sheet)
        elif options.sheets:
            raise ValueError("it has no sheets; leave out sheet")
        else:
            size.check_points(len(source))
            table = from_frame(source)
        if table.origin and not (isinstance(source, Source) and source.is_one_of_several):
            account.took("from", table.origin)
        return Reading(_tracks(table, options, account), account)
    except ValueError as error:
        raise ValueError(f"{account.source}: {error}") from None


def read_all(given: Iterable[Path | pd.DataFrame], options: Options) -> Iterator[Reading]:
    """Read every table of tracks in these files and DataFrames, for `pool`."""
    for one in given:
        sources = sources_in(one, options) if isinstance(one, Path) else [one]
        for source in sources:
            reading = read(source, options)
            if len(sources) > 1 and source is sources[-1] and not options.sheets:
                reading.account.caution(
                    f"The sheets {abridged([str(other.sheet) for other in sources], 8)} are pooled "
                    "as different particles. If one is made from another, choose with sheet "
                    "(--sheet)."
                )
            yield reading


def pool(readings: Sequence[Reading]) -> pd.DataFrame:
    """Join the readings. The tracks of several are numbered anew from 0, in the order given."""
    if len(readings) == 1:
        return readings[0].tracks
    size.check_points(sum(len(reading.tracks) for reading in readings))
    for kind in ("time_unit", "length_unit"):
        sources = {getattr(r.account, kind): r.account.source for r in readings}
        sources.pop("", None)
        if len(sources) > 1:
            units = " and ".join(f"{source} is in {unit}" for unit, source in sources.items())
            raise ValueError(f"{units}; convert one, or fit them apart (--each)")
    seen: dict[int, str] = {}
    parts, videos, count, video_count = [], [], 0, 0
    for reading in readings:
        digest = pd.util.hash_pandas_object(reading.tracks[["t", "x", "y"]], index=False).sum()
        if digest in seen:  # counted twice, they would narrow every interval
            raise ValueError(f"{seen[digest]} and {reading.account.source} hold the same tracks")
        seen[digest] = reading.account.source
        numbers, labels = pd.factorize(reading.tracks.track)
        parts.append(reading.tracks.assign(track=numbers + count))
        count += len(labels)
        videos.append(video_numbers(reading.tracks) + video_count)
        video_count = videos[-1].max() + 1
    pooled = pd.concat(parts, ignore_index=True)
    remember_videos(pooled, np.concatenate(videos))
    return pooled


def _tracks(table: Table, options: Options, account: Account) -> pd.DataFrame:
    particles = layout(table, options.columns, frames_suffice=options.frame_time is not None)
    for columns in particles.values():
        time_base.check_clocks(columns, options.frame_time)
    points, box = unwrapped(gather(table, particles, account))
    if box:
        account.caution(box)
    columns = next(iter(particles.values()))
    account.took("track", _track_origin(table, particles))
    if "x_head" in columns:
        points = markers.with_heads(points, columns, account)
    elif not is_left_out(options.columns, "x_head"):
        points = markers.as_bodies(points, clock_of(points), account)
    tracks = points[["track"]].assign(
        t=time_base.times(points, columns, options.frame_time, account),
        x=points.x.to_numpy() * options.length_scale,
        y=points.y.to_numpy() * options.length_scale,
    )
    _account_for_lengths(particles, options.length_scale, account)
    if "heading" in points:
        if not is_left_out(options.columns, "theta"):
            heading = points.heading.to_numpy()
            tracks["theta"] = heading % np.pi if options.angle_is_axis else heading
    elif "theta" in points:
        column = next(roles["theta"] for roles in particles.values() if "theta" in roles)
        unit, is_axis = options.angle_unit, options.angle_is_axis
        theta = angles.orientations(points.reset_index(drop=True), column, unit, is_axis, account)
        if theta is not None:
            tracks["theta"] = theta
    elif options.angle_unit or options.angle_is_axis:
        account.caution(f"No column of angles was found. Name it with {how_to_choose('theta')}.")
    used = {column.position for roles in particles.values() for column in roles.values()}
    if unused_names := [name for at, name in enumerate(table.names) if name and at not in used]:
        account.took("unused", abridged(unused_names, 8))
    account.summary = _summary(tracks)
    remember_videos(tracks, video_numbers(points))
    return tracks.reset_index(drop=True)


def _track_origin(table: Table, particles: Layout) -> str:
    columns = next(iter(particles.values()))
    if "track" in columns:
        return columns["track"].name
    if table.tracks is not None:
        return "as the arrays are laid out"
    return "no column, so all is one track" if len(particles) == 1 else "one a pair of columns"


def _account_for_lengths(particles: Layout, length_scale: float, account: Account) -> None:
    columns = [roles[axis] for roles in particles.values() for axis in "xy"]
    heads = [roles[role] for roles in particles.values() for role in HEADS if role in roles]
    units = {column.unit: column.name for column in columns + heads if column.unit}
    if len(units) > 1:
        both = " and ".join(f"{name} is in {unit}" for unit, name in units.items())
        raise ValueError(f"{both}; convert one of them")
    unit = next(iter(units), "")
    names = abridged([column.name for column in columns], 4)
    if length_scale == 1:
        account.length_unit = unit
        account.took("x, y", names, unit or "the file names no unit")
    else:
        account.took("x, y", names, f"{unit} × {length_scale:g}".strip())


def _summary(tracks: pd.DataFrame) -> str:
    steps = tracks.t.groupby(tracks.track.to_numpy()).diff()
    count, gaps = tracks.track.nunique(), (steps > 1.5 * steps.quantile(0.25)).sum()
    summary = f"{len(tracks):,} points in {count:,} {'tracks' if count > 1 else 'track'}"
    if gaps:
        summary += f", with {gaps:,} {'gaps' if gaps > 1 else 'gap'}"
    return summary
