"""Finding the steady frame rate behind time stamps that were rounded when they were written."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Integers


@dataclass(frozen=True)
class Clock:
    frame_time: float
    frames: Floats
    times: Floats  # without the rounding
    was_rounded: bool


def steady_clock(times: Floats, tracks: Integers, frames: Floats | None) -> Clock | None:
    """None if rounding cannot explain the times. They are sorted within `tracks` = 0, 1, …"""
    resolution = _resolution(times)
    # First one clock for all the tracks, which is the more precise; then one start for each.
    if frames is not None:
        attempts = [(np.zeros_like(tracks), frames), (tracks, frames)]
    else:
        distinct, at = np.unique(times, return_inverse=True)
        shared = count_frames(distinct, np.zeros(len(distinct), int))[at]
        attempts = [(np.zeros_like(tracks), shared), (tracks, count_frames(times, tracks))]
    for groups, counts in attempts:
        if (np.diff(counts)[np.diff(tracks) == 0] > 0).all() and (
            clock := _line(times, groups, counts, resolution)
        ):
            return clock
    return None


def count_frames(times: Floats, tracks: Integers) -> Floats:
    """The nearest frame numbers, where the usual step between times is one frame."""
    steps, within = np.diff(times), np.diff(tracks) == 0
    usual = np.quantile(steps[within], 0.25, method="lower")
    # Rounding makes one frame either of two neighbouring steps, unless times count in frames.
    resolution = _resolution(times)
    slack = max(0.4 * usual, 1.01 * resolution if usual > 1.5 * resolution else 0)
    if usual < 1.5 * resolution and np.median(steps[within]) > 1.5 * resolution:
        slack = 1.01 * resolution
    frame_time = steps[within & (np.abs(steps - usual) <= slack)].mean()
    counts = np.r_[0, np.cumsum(np.where(within, np.round(steps / frame_time), 0))]
    first = np.flatnonzero(np.r_[True, ~within])[tracks]
    return counts - counts[first] + np.round(times[first] / frame_time)


def _line(times: Floats, groups: Integers, frames: Floats, resolution: float) -> Clock | None:
    def centred(values: Floats) -> Floats:
        values = values - values[0]
        return values - (np.bincount(groups, values) / np.bincount(groups))[groups]

    n, t = centred(frames), centred(times)
    frame_time = float(n @ t / (n @ n))
    error = t - frame_time * n
    worst = np.abs(error).max()
    if frame_time <= 0:
        return None
    if worst <= 1e-9 * frame_time + 4 * np.spacing(np.abs(times).max()):
        return Clock(frame_time, frames, times, was_rounded=False)
    # Half the resolution from rounding, and the rest for the error of the line itself.
    if worst > min(resolution, 0.75 * frame_time):
        return None
    from_zero = float(frames @ times / (frames @ frames))
    if np.abs(times - from_zero * frames).max() <= 0.6 * resolution:
        return Clock(from_zero, frames, from_zero * frames, was_rounded=True)
    return Clock(frame_time, frames, times - error, was_rounded=True)


def _resolution(times: Floats) -> float:
    """The last digit of the largest times, whether decimals or significant digits were fixed."""
    sizes = np.abs(times[times != 0])
    decades = 10 ** np.ceil(np.log10(sizes) - 1e-12)
    for digits in range(1, 14):
        scaled = sizes / decades * 10.0**digits
        if (np.abs(scaled - np.round(scaled)) <= 1e-15 * scaled).all():
            break
    is_single = sizes.max() < 1e30 and (sizes == sizes.astype(np.float32)).all()
    return float(max(decades.max() / 10.0**digits, 2.0**-23 * sizes.max() * is_single))
