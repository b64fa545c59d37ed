"""The measured heading beside the motion: which end is the head, and how the marker is mounted."""

from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Complexes, Flags, Floats, Integers
from .headings import Headings, scatter, wrapped
from .recording import Recording, first_of_each

_ASKEW = 0.35  # radians; markers that differ by less share one offset
_PARTS = 8  # of a segment, from whose scatter comes the error of its offset
_LONG = 100  # steps


@dataclass(frozen=True)
class Markers:
    headings: Headings  # turned so that all share one offset from the direction of motion
    theta: Floats  # for every point of the recording; NaN where it cannot tell the motion
    drive: complex  # the mean velocity seen from the marker
    evidence: float  # that the motion follows the marker, in squared standard errors
    realigned: int  # steps whose marker sat at an offset of its own


@dataclass(frozen=True)
class _Steps:
    """Seen from the marker, and summed over each segment."""

    sums: Complexes
    durations: Floats
    counts: Integers
    variance: float  # of one coordinate in one frame
    sideways: Floats  # the standard error of each sum, across its direction


def align(recording: Recording, headings: Headings) -> Markers:
    steps = _seen_from_marker(recording, headings)
    if headings.is_axis:
        turn, used = _heads_of_axes(steps)
        flipped = askew = np.zeros_like(used)
    else:
        away = wrapped(np.angle(steps.sums) - _commonest_direction(steps.sums))
        flipped, askew = _flipped(steps, away), _askew(steps, away)
        askew &= ~flipped
        turn, used = np.pi * flipped + away * askew, np.ones_like(flipped)
    flips = headings.flips + int(flipped[headings.segment].sum())
    headings = replace(headings, theta=headings.theta + turn[headings.segment], flips=flips)
    theta = np.full(len(recording.t), np.nan)
    theta[headings.points] = np.where(used[headings.segment], headings.theta, np.nan)
    drive = np.sum(used * steps.sums * np.exp(-1j * turn)) / max(steps.durations @ used, 1)
    moved = steps.counts > 0
    evidence = np.sum(np.abs(steps.sums[moved]) ** 2 / steps.durations[moved] / steps.variance - 2)
    return Markers(headings, theta, complex(drive), float(evidence), int(steps.counts @ askew))


def _heads_of_axes(steps: _Steps) -> tuple[Floats, Flags]:
    """The turn that puts each segment's head in front, and whether that can be relied on.

    Choosing the head by the motion would find swimming in noise, so a segment counts only if any
    of its duration is sure to show its head.
    """
    doubled, weight = np.sum(steps.sums**2), np.sum(steps.durations**2)
    forward = np.exp(0.5j * np.angle(doubled))
    speed_squared = (abs(doubled) - 8 * steps.variance * np.sqrt(weight)) / weight
    sure = speed_squared * steps.durations > 3.5**2 * steps.variance
    return np.pi * ((steps.sums / forward).real < 0), sure


def _flipped(steps: _Steps, away: Floats) -> Flags:
    """Segments that clearly move tail first, where the others keep close to the head."""
    clear = np.abs(steps.sums) > 4 * np.sqrt(steps.variance * steps.durations)
    if not clear.any():
        return clear
    off_axis = np.abs(wrapped(2 * away)) / 2
    usual = scatter(np.repeat(off_axis[clear], steps.counts[clear]))
    backwards = clear & (np.abs(away) > np.pi / 2)
    return backwards & (off_axis < max(4 * usual, _ASKEW)) & (usual < _ASKEW)


def _askew(steps: _Steps, away: Floats) -> Flags:
    """Long segments whose marker clearly sits otherwise, as on another robot."""
    clear = np.abs(steps.sums) * np.abs(away).clip(max=1) > 7 * steps.sideways
    moving = np.abs(steps.sums) > 5 * np.sqrt(steps.variance * steps.durations)
    return clear & moving & (np.abs(away) > _ASKEW) & (steps.counts >= _LONG)


def _seen_from_marker(recording: Recording, headings: Headings) -> _Steps:
    same = np.diff(headings.segment) == 0
    midway = (headings.theta[1:] + headings.theta[:-1])[same] / 2
    steps = np.diff(recording.z[headings.points])[same] * np.exp(-1j * midway)
    segment, gaps = headings.segment[1:][same], np.diff(headings.t)[same]
    size = headings.segment[-1] + 1
    sums = np.bincount(segment, steps.real, size) + 1j * np.bincount(segment, steps.imag, size)
    durations = np.bincount(segment, gaps, size).astype(float)
    counts = np.bincount(segment, minlength=size)

    rest = steps - sums[segment] * gaps / durations[segment]
    freedom = len(steps) - int(np.count_nonzero(counts))
    if freedom < 10:
        rest, freedom = steps, len(steps)
    variance = max(float(np.sum(np.abs(rest) ** 2 / gaps)) / (2 * freedom), 1e-12)

    place = np.arange(len(steps)) - (np.cumsum(counts) - counts)[segment]
    starts = first_of_each(segment * _PARTS + place * _PARTS // counts[segment])
    across = np.add.reduceat((steps * np.exp(-1j * np.angle(sums))[segment]).imag, starts)
    sideways = np.sqrt(np.bincount(segment[starts], across**2, size))
    return _Steps(sums, durations, counts, variance, sideways)


def _commonest_direction(sums: Complexes) -> float:
    """The mean direction of those that agree with the most, so that a stray one cannot tilt it."""
    trials = np.angle(sums[np.argsort(-np.abs(sums))[:32]])
    near = [np.abs(wrapped(np.angle(sums) - trial)) < _ASKEW for trial in trials]
    return float(np.angle(sums[max(near, key=lambda agree: np.abs(sums) @ agree)].sum()))
