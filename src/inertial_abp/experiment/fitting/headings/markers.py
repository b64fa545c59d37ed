"""The measured heading beside the motion: which end is the head, and how the marker is mounted."""

from dataclasses import dataclass, replace

import numpy as np

from ....base.arrays import Complexes, Flags, Floats, Integers
from ..recording import Recording, first_of_each
from .unwrapping import Headings, follow, scatter, wrapped

_ASKEW = 0.35  # radians; markers that differ by less share one offset
_PARTS = 8  # of a segment, from whose scatter comes the error of its offset
_LONG = 100  # steps
_DECISIVE = 30  # squared standard errors between the two senses of the angle


@dataclass(frozen=True)
class Marker:
    is_axis: bool
    mirrored: bool | None  # None if the motion cannot tell
    discarded: int  # angles, as wild
    flips: int  # angles that were turned back
    realigned: int  # steps whose marker sat at an offset of its own


@dataclass(frozen=True)
class _Steps:
    """Seen from the marker, and summed over each segment."""

    sums: Complexes
    durations: Floats
    counts: Integers
    variance: float  # of one coordinate in one frame
    sideways: Floats  # the standard error of each sum, across its direction


def orient(recording: Recording) -> tuple[Recording, Marker | None]:
    """With continuous angles that all share one offset from the motion, or with none."""
    theta, guides = np.full(len(recording.t), np.nan), np.zeros(len(recording.t), bool)
    if (given := follow(recording)) is None:
        return replace(recording, theta=theta), None
    senses = given, given.mirrored()
    seen = [_seen_from_marker(recording, sense) for sense in senses]
    aligned = [_align(steps, given.is_axis) for steps in seen]
    explained = [
        abs(np.sum(used * steps.sums * np.exp(-1j * turn))) ** 2 / max(steps.durations @ used, 1)
        for steps, (turn, used, _) in zip(seen, aligned, strict=True)
    ]
    gain = (explained[1] - explained[0]) / min(steps.variance for steps in seen)
    sense = int(gain > 0)
    turn, used, askew = aligned[sense]

    segment = np.zeros(len(theta), int)
    theta[given.points] = senses[sense].theta + turn[given.segment]
    segment[given.points], guides[given.points] = given.segment, used[given.segment]
    facing = np.cos(given.theta + (turn * ~askew)[given.segment] - recording.theta[given.points])
    discarded = int(np.isfinite(recording.theta).sum()) - len(given.points)
    flips = 0 if given.is_axis else int(np.sum(facing <= 0))
    mirrored = bool(sense) if abs(gain) > _DECISIVE else None
    marker = Marker(given.is_axis, mirrored, discarded, flips, int(seen[sense].counts @ askew))
    return replace(
        recording, theta=theta, segment=np.maximum.accumulate(segment), guides=guides
    ), marker


def _align(steps: _Steps, is_axis: bool) -> tuple[Floats, Flags, Flags]:
    """By segment: its turn, whether it then predicts the motion, and whether it is askew."""
    if is_axis:
        turn, used = _heads_of_axes(steps)
        return turn, used, np.zeros_like(used)
    away = wrapped(np.angle(steps.sums) - _commonest_direction(steps.sums))
    flipped = _flipped(steps, away)
    askew = _askew(steps, away) & ~flipped
    return np.pi * flipped + away * askew, np.ones_like(flipped), askew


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
    heading = np.exp(0.5j * (headings.theta[1:] + headings.theta[:-1])[same])
    moves = np.diff(recording.z[headings.points])[same]
    segment, gaps = headings.segment[1:][same], np.diff(headings.t)[same]
    size = headings.segment[-1] + 1

    def summed(terms: Complexes) -> Complexes:
        return np.bincount(segment, terms.real, size) + 1j * np.bincount(segment, terms.imag, size)

    durations, counts = summed(gaps + 0j).real, np.bincount(segment, minlength=size)
    # A drift would pass for swimming. It is what is left beside each segment's own swimming;
    # where they hardly turn, many segments at least average that out, and few show none.
    aside = gaps * (1 - heading * summed(gaps * heading.conj())[segment] / durations[segment])
    guess, trust = recording.mean_velocity * (np.count_nonzero(counts) > 10), 0.02 * gaps.sum()
    drift = (np.vdot(aside, moves / gaps) + trust * guess) / (aside.sum().real + trust)
    drift *= not recording.is_few or aside.sum().real > gaps.sum() / 2
    steps = (moves - drift * gaps) * heading.conj()
    sums = summed(steps)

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
