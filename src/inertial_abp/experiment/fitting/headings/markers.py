"""Compare the angles with the motion, to find the head and the angle of the marker on the body."""

from dataclasses import dataclass, replace

import numpy as np

from ....base.arrays import Complexes, Flags, Floats, Integers
from ..recording import Recording, first_of_each
from .unwrapping import Headings, follow, scatter, wrapped

_ASKEW = 0.35  # radians; markers that differ by less share one offset
_PARTS = 8  # The error of a segment's offset comes from the scatter among this many parts.
_LONG = 100  # steps
_DECISIVE = 30  # squared standard errors between the two senses of the angle


@dataclass(frozen=True)
class Marker:
    is_axis: bool
    mirrored: bool | None  # None if the motion cannot tell
    discarded: int  # angles that were dropped as outliers
    flips: int  # angles that were turned by π, to undo a head–tail flip
    realigned: int  # steps in segments that got a marker offset of their own


@dataclass(frozen=True)
class _Steps:
    """Steps in the frame that turns with the marker, summed over each segment."""

    sums: Complexes
    durations: Floats
    counts: Integers
    variance: float  # of one coordinate in one frame
    sideways: Floats  # the standard error of each sum, across its direction


def orient(recording: Recording) -> tuple[Recording, Marker | None]:
    """The recording with continuous angles, all at the same offset from the direction of motion.

    If the angles cannot be used, they become NaN and the marker is None.
    """
    theta, heading_known = np.full(len(recording.t), np.nan), np.zeros(len(recording.t), bool)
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
    segment[given.points], heading_known[given.points] = given.segment, used[given.segment]
    facing = np.cos(given.theta + (turn * ~askew)[given.segment] - recording.theta[given.points])
    discarded = int(np.isfinite(recording.theta).sum()) - len(given.points)
    flips = 0 if given.is_axis else int(np.sum(facing <= 0))
    mirrored = bool(sense) if abs(gain) > _DECISIVE else None
    marker = Marker(given.is_axis, mirrored, discarded, flips, int(seen[sense].counts @ askew))
    return replace(
        recording, theta=theta, segment=np.maximum.accumulate(segment), heading_known=heading_known
    ), marker


def _align(steps: _Steps, is_axis: bool) -> tuple[Floats, Flags, Flags]:
    """For each segment: the angle to add, whether its head is known, and whether it is askew."""
    if is_axis:
        turn, used = _heads_of_axes(steps)
        return turn, used, np.zeros_like(used)
    away = wrapped(np.angle(steps.sums) - _commonest_direction(steps.sums))
    flipped = _flipped(steps, away)
    askew = _askew(steps, away) & ~flipped
    return np.select([flipped, askew], [np.pi, away]), np.ones_like(flipped), askew


def _heads_of_axes(steps: _Steps) -> tuple[Floats, Flags]:
    """The turn that puts each segment's head in front, and whether that can be relied on.

    Choosing the head by the direction of motion would make noise look like swimming. So a segment
    is relied on only if it is so long that swimming at the common speed clearly beats the noise.
    """
    doubled, weight = np.sum(steps.sums**2), np.sum(steps.durations**2)
    forward = np.exp(0.5j * np.angle(doubled))
    speed_squared = (abs(doubled) - 8 * steps.variance * np.sqrt(weight)) / weight
    sure = speed_squared * steps.durations > 3.5**2 * steps.variance
    return np.where((steps.sums / forward).real < 0, np.pi, 0.0), sure


def _flipped(steps: _Steps, away: Floats) -> Flags:
    """Segments that clearly move tail first, while the others move nearly head first."""
    clear = np.abs(steps.sums) > 4 * np.sqrt(steps.variance * steps.durations)
    if not clear.any():
        return clear
    off_axis = np.abs(wrapped(2 * away)) / 2
    usual = scatter(np.repeat(off_axis[clear], steps.counts[clear]))
    backwards = clear & (np.abs(away) > np.pi / 2)
    return backwards & (off_axis < max(4 * usual, _ASKEW)) & (usual < _ASKEW)


def _askew(steps: _Steps, away: Floats) -> Flags:
    """Long segments whose marker clearly has another offset, as it may on another robot."""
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
    # A drift would look like swimming, so it is fitted together with each segment's swimming, and
    # removed. If the particles hardly turn, that fit cannot separate the two. With many segments,
    # the drift then tends to the mean velocity. With few particles it is taken as 0.
    aside = gaps * (1 - heading * summed(gaps * heading.conj())[segment] / durations[segment])
    guess = recording.mean_velocity if np.count_nonzero(counts) > 10 else 0j
    trust = 0.02 * gaps.sum()
    drift = (np.vdot(aside, moves / gaps) + trust * guess) / (aside.sum().real + trust)
    if recording.is_few and aside.sum().real <= gaps.sum() / 2:
        drift = 0j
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
    """The mean direction of the largest group that agrees, so that outliers cannot tilt it."""
    trials = np.angle(sums[np.argsort(-np.abs(sums))[:32]])
    near = [np.abs(wrapped(np.angle(sums) - trial)) < _ASKEW for trial in trials]
    return float(np.angle(sums[max(near, key=lambda agree: np.abs(sums) @ agree)].sum()))
