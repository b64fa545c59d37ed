"""The measured heading beside the motion: which end is the head, and how the marker is mounted."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .headings import Headings, wrapped
from .recording import Complexes, Recording


@dataclass(frozen=True)
class Markers:
    theta: Floats  # for every point of the recording; NaN where it cannot tell the motion
    drive: complex  # the mean velocity seen from the marker
    evidence: float  # that the motion follows the marker, in squared standard errors
    realigned: int  # points whose marker sat otherwise than most


def align(recording: Recording, headings: Headings) -> Markers:
    """Turn each segment's angles so that all share one offset from the direction of motion."""
    sums, sizes, variance = _steps_seen_from_marker(recording, headings)
    weights = 1 / np.maximum(sizes, 1)
    if headings.is_axis:
        doubled = np.sum(sums**2)
        forward = np.exp(0.5j * np.angle(doubled))
        turn = np.pi * ((sums / forward).real < 0)
        # Choosing the head by the motion would find swimming in noise, so a segment takes part
        # only if one of its length is sure to show its head.
        typical = (abs(doubled) - 8 * variance * np.sqrt(np.sum(sizes**2))) / np.sum(sizes**2)
        turn[typical * sizes < 3.5**2 * variance] = np.nan
        realigned = 0
    else:
        away = wrapped(np.angle(sums) - _commonest_direction(sums))
        clear = np.abs(sums) * np.abs(away).clip(max=1) > 5 * np.sqrt(variance * sizes)
        turn = np.where(clear & (np.abs(away) > 0.35), away, 0)
        realigned = int(sizes[turn != 0].sum())
    theta = np.full(len(recording.t), np.nan)
    theta[headings.points] = headings.theta + turn[headings.segment]
    used = np.isfinite(turn)
    drive = np.sum(sums[used] * np.exp(-1j * turn[used])) / max(sizes[used].sum(), 1)
    evidence = np.sum(np.abs(sums) ** 2 * weights / variance - 2 * (sizes > 0))
    return Markers(theta, complex(drive), float(evidence), realigned)


def _steps_seen_from_marker(
    recording: Recording, headings: Headings
) -> tuple[Complexes, Floats, float]:
    """Each segment's sum of steps and its duration, and a frame's variance in one coordinate."""
    same = np.diff(headings.segment) == 0
    midway = (headings.theta[1:] + headings.theta[:-1])[same] / 2
    steps = np.diff(recording.z[headings.points])[same] * np.exp(-1j * midway)
    segment, gaps = headings.segment[1:][same], np.diff(headings.t)[same]
    count = headings.segment[-1] + 1
    sums = np.bincount(segment, steps.real, count) + 1j * np.bincount(segment, steps.imag, count)
    sizes = np.bincount(segment, gaps, count)
    scatter = np.sum(np.abs(steps - sums[segment] * gaps / sizes[segment]) ** 2 / gaps)
    freedom = len(steps) - np.count_nonzero(sizes)
    variance = scatter / freedom if freedom >= 10 else np.mean(np.abs(steps) ** 2 / gaps)
    return sums, sizes, max(float(variance) / 2, 1e-12)


def _commonest_direction(sums: Complexes) -> float:
    """The mean direction of those that agree with the most, so that a stray one cannot tilt it."""
    if np.abs(sums.sum()) > 0.98 * np.abs(sums).sum():
        return float(np.angle(sums.sum()))
    trials = np.angle(sums[np.argsort(-np.abs(sums))[:32]])
    near = np.abs(wrapped(np.angle(sums) - trials[:, None])) < 0.35
    return float(np.angle(sums[near[np.argmax(near @ np.abs(sums))]].sum()))
