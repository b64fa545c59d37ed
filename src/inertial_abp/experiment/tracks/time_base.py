"""The time of each point, from its frame number, its time stamp or its place in the table."""

import numpy as np
import pandas as pd

from ...base.arrays import Floats, Integers
from .account import Account
from .clock import count_frames, steady_clock
from .columns import Column, how_to_choose

_OPTION = "frame_time (--frame-time)"


def needed_clocks(columns: dict[str, Column], frame_time: float | None) -> list[str]:
    """Which of the roles frame and t are read. The first puts the points in order."""
    present: list[str] = [role for role in ("frame", "t") if role in columns]
    if frame_time is not None:
        return present[:1]
    if "t" not in present:
        has = f"frame numbers ({columns['frame'].name}) but no" if present else "neither frames nor"
        raise ValueError(
            f"it has {has} times; give the time between frames with {_OPTION}, "
            f"or name a column of times with {how_to_choose('t')}"
        )
    return present


def times(
    points: pd.DataFrame, columns: dict[str, Column], frame_time: float | None, account: Account
) -> Floats:
    """`points` is sorted, and has a column `frame` or `t` or both."""
    tracks = pd.factorize(points.track)[0]
    frames = points.frame.to_numpy() if "frame" in points else None
    if frame_time is None:
        return _stamped(points.t.to_numpy(), tracks, frames, columns["t"], account)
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
    stamps: Floats, tracks: Integers, frames: Floats | None, column: Column, account: Account
) -> Floats:
    within = np.diff(tracks) == 0
    steps = np.diff(stamps)[within]
    clock = steady_clock(stamps, tracks, frames) if steps.any() else None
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
        spacing = f"a frame every {clock.frame_time:.6g}"
        spacing += ", with the rounding undone" * clock.was_rounded
        stamps = clock.times
        if abs(clock.frame_time - 1) < 1e-9 and (frames is not None or not column.unit):
            account.time_unit = "frames"
            claim = f", though the file says {column.unit}" * bool(column.unit)
            account.caution(
                f"{column.name} goes up by 1 a frame, so time is taken to be in frames{claim}. "
                f"{_OPTION} sets the real time."
            )
    account.took("t", column.name, account.time_unit, spacing)
    return stamps
