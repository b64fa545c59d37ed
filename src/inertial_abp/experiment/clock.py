"""Finding the steady frame rate behind time stamps that were rounded, or that jitter."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Integers

_NEIGHBOURS = 8  # on each side


@dataclass(frozen=True)
class Clock:
    frame_time: float
    frames: Floats
    times: Floats  # of those frames


def steady_clock(
    times: Floats, tracks: Integers, frames: Floats | None, tick: float = 0
) -> Clock | None:
    """The steady clock that gives the sorted times, rounded to a `tick` or to their last digit.

    Returns None if there is no such clock.
    """
    resolution = tick or _resolution(times)
    for clock in _candidates(times, tracks, frames):
        worst = np.abs(times - clock.times).max()
        if worst <= 1e-9 * clock.frame_time + 4 * np.spacing(np.abs(times).max()):
            return Clock(clock.frame_time, clock.frames, times)
        # Half the resolution from rounding, and the rest for the error of the line itself.
        if worst <= min(resolution, 0.75 * clock.frame_time):
            from_zero = float(clock.frames @ times / (clock.frames @ clock.frames))
            if np.abs(times - from_zero * clock.frames).max() <= 0.6 * resolution:
                return Clock(from_zero, clock.frames, from_zero * clock.frames)
            return clock
    return None


def nearest_clock(times: Floats, tracks: Integers, frames: Floats | None) -> Clock | None:
    """A steady clock that is within half a frame of nearly all the times, or None."""
    within = np.diff(tracks) == 0
    near = [
        clock
        for clock in _candidates(times, tracks, frames)
        if np.quantile(np.abs(times - clock.times), 0.98) < np.diff(clock.times)[within].min() / 2
    ]
    errors = [np.std(times - clock.times) for clock in near]
    # A start for each track always fits a little better, so a common start may be 20 % worse.
    return next((c for c, e in zip(near, errors, strict=True) if e <= 1.2 * min(errors)), None)


def _candidates(times: Floats, tracks: Integers, frames: Floats | None) -> Iterator[Clock]:
    """Straight lines through the times against their frames."""
    within = np.diff(tracks) == 0
    for groups, counts in _numberings(times, tracks, frames):
        steps = np.diff(counts)[within]
        # If there is a column of frames, the count must agree with it, except at dropped frames.
        if (steps > 0).all() and (
            frames is None or np.mean(steps == np.diff(frames)[within]) > 0.75
        ):
            n, t = _centred(counts, groups), _centred(times, groups)
            if (frame_time := float(n @ t / (n @ n))) > 0:
                yield Clock(frame_time, counts, times - (t - frame_time * n))


def _numberings(
    times: Floats, tracks: Integers, frames: Floats | None
) -> Iterator[tuple[Integers, Floats]]:
    """Ways to number the frames, each with the groups of points that share a starting time.

    One start for all points comes first, because it gives the frame time more precisely.
    """
    everyone = np.zeros_like(tracks)
    if frames is not None:
        yield everyone, frames
        yield tracks, frames
    within = np.diff(tracks) == 0
    if (np.diff(times)[within] > 0).all():
        distinct, at = np.unique(times, return_inverse=True)
        shared = count_frames(distinct, np.zeros(len(distinct), int))[at]
        # Any times are near a clock that ticks much faster than they do.
        if np.quantile(np.diff(shared)[within], 0.25) <= 2:
            yield everyone, shared
        yield tracks, (counts := count_frames(times, tracks))
        yield tracks, _by_phase(times, tracks, counts)


def _by_phase(times: Floats, tracks: Integers, counts: Floats) -> Floats:
    """Frame numbers from the mean phase of nearby stamps, so that one odd stamp does no harm."""
    within = np.diff(tracks) == 0
    beats = (times - times[0]) * np.diff(counts)[within].sum() / np.diff(times)[within].sum()
    sums, at = np.r_[0, np.cumsum(np.exp(2j * np.pi * beats))], np.arange(len(times))
    first = np.maximum(at - _NEIGHBOURS, tracks.searchsorted(tracks))
    end = np.minimum(at + _NEIGHBOURS + 1, tracks.searchsorted(tracks, "right"))
    lateness = np.unwrap(np.angle(sums[end] - sums[first])) / (2 * np.pi)
    return np.round(beats - lateness) + counts[0]


def _centred(values: Floats, groups: Integers) -> Floats:
    values = values - values[0]
    return values - (np.bincount(groups, values) / np.bincount(groups))[groups]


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


def _resolution(times: Floats) -> float:
    """The last digit of the largest times, whether decimals or significant digits were fixed."""
    sizes = np.abs(times[times != 0])
    decades = 10 ** np.ceil(np.log10(sizes) - 1e-12)
    for digits in range(1, 14):
        scaled = sizes / decades * 10.0**digits
        if (np.abs(scaled - np.round(scaled)) <= 1e-15 * scaled).all():
            break
    is_single = sizes.max() < 1e30 and (sizes == sizes.astype(np.float32)).all()
    last_digit = float(decades.max() / 10.0**digits)
    return max(last_digit, float(2.0**-23 * sizes.max())) if is_single else last_digit
