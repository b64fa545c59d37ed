"""The time of each point, from its frame number, its time stamp or its place in the table."""

import numpy as np
import pandas as pd

from ...base.arrays import Floats, Integers
from ..clock import Clock, count_frames, nearest_clock, steady_clock
from . import jitter
from .account import Account
from .choice import how_to_choose
from .columns import Column
from .points import positions

_OPTION = "frame_time (--frame-time)"


def check_clocks(columns: dict[str, Column], frame_time: float | None) -> None:
    if frame_time is None and "t" not in columns:
        has = "neither frames nor"
        if "frame" in columns:
            has = f"frame numbers ({columns['frame'].name}) but no"
        raise ValueError(
            f"it has {has} times; give the time between frames with {_OPTION}, "
            f"or name a column of times with {how_to_choose('t')}"
        )


def times(
    points: pd.DataFrame, columns: dict[str, Column], frame_time: float | None, account: Account
) -> Floats:
    """`points` is sorted, and has a column `frame` or `t` or both."""
    tracks = pd.factorize(points.track)[0]
    frames = points.frame.to_numpy() if "frame" in points else None
    if frame_time is None:
        return _stamped(points, tracks, frames, columns["t"], account)
    if frames is None:
        frames = _counted(points.t.to_numpy(), tracks, columns["t"])
        step = np.diff(points.t)[np.diff(tracks) == 0] / np.diff(frames)[np.diff(tracks) == 0]
        source = f"{columns['t'].name}, counted in steps of {step.mean():.4g},"
    elif "frame" in columns:
        source = columns["frame"].name
    else:
        source = "the row's number"
        account.caution("No column gives frames or times, so each row is taken as the next frame.")
    account.took("t", f"{source} × {frame_time:g}")
    return frames * frame_time


def _counted(stamps: Floats, tracks: Integers, column: Column) -> Floats:
    if clock := steady_clock(stamps, tracks, None):
        return clock.frames
    frames = count_frames(stamps, tracks)
    within = np.diff(tracks) == 0
    steps, counts = np.diff(stamps)[within], np.diff(frames)[within]
    if counts.min() < 1 or np.abs(steps / (steps.sum() / counts.sum()) - counts).max() > 0.4:
        raise ValueError(
            f"the times in {column.name} are too uneven to count frames by; leave out {_OPTION}, "
            f"or name a column of frames with {how_to_choose('frame')}"
        )
    return frames


def _stamped(
    points: pd.DataFrame, tracks: Integers, frames: Floats | None, column: Column, account: Account
) -> Floats:
    stamps, within = points.t.to_numpy(), np.diff(tracks) == 0
    steps = np.diff(stamps)[within]
    clock, how = _clock_behind(points, tracks, frames) if steps.any() else (None, "")
    account.time_unit = column.unit
    if clock is None:
        if (steps <= 0).any():
            at = np.flatnonzero(within)[np.argmax(steps <= 0)]
            raise ValueError(
                f"{column.name} goes from {stamps[at]:g} to {stamps[at + 1]:g} as the frames go "
                f"on; give the time between frames with {_OPTION}"
            )
        spacing = f"uneven steps, {np.median(steps):.4g} in the median"
    else:
        spacing, stamps = f"a frame every {clock.frame_time:.6g}", clock.times
        if abs(clock.frame_time - 1) < 1e-9 and (frames is not None or not column.unit):
            account.time_unit = "frames"
            claim = "" if column.unit in ("", "frames") else f", though the file says {column.unit}"
            account.caution(
                f"{column.name} goes up by 1 a frame, so time is taken to be in frames{claim}. "
                f"{_OPTION} sets the real time."
            )
    account.took("t", column.name, account.time_unit, ", ".join(filter(None, [spacing, how])))
    return stamps


def _clock_behind(
    points: pd.DataFrame, tracks: Integers, frames: Floats | None
) -> tuple[Clock | None, str]:
    """The steady clock that the frames were taken by, if any, and the reason in words."""
    stamps = points.t.to_numpy()
    if clock := steady_clock(stamps, tracks, frames):
        return clock, "" if clock.times is stamps else "with the rounding undone"
    if not (clock := nearest_clock(stamps, tracks, frames)):
        return None, ""
    is_steady, reason = jitter.judge(stamps, clock, positions(points), tracks)
    if not is_steady:
        return None, reason
    return clock, f"without the stamps' jitter of {np.std(stamps - clock.times):.2g}, {reason}"
