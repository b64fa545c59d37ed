"""Tracks in the fit's own units, a frame and a typical step, so that the user's cannot matter."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Integers

Complexes: TypeAlias = NDArray[np.complex128]
Flags: TypeAlias = NDArray[np.bool_]

_ON_GRID = 2e-3  # of a frame


@dataclass(frozen=True)
class Recording:
    """Sorted by track and time. Each track starts at t = 0 and z = 0."""

    track: Integers  # 0, 1, 2, …
    t: Floats
    z: Complexes  # x + iy
    theta: Floats  # NaN where it was not measured
    time_unit: float
    length_unit: float

    @classmethod
    def scaled(cls, track: Integers, t: Floats, z: Complexes, theta: Floats) -> "Recording":
        first = first_of_each(track)[track]
        t, frame = _in_frames(track, t - t[first])
        step = float(np.sqrt(np.mean(np.abs(np.diff(z)[np.diff(track) == 0]) ** 2)))
        return cls(track, t, (z - z[first]) / step, theta, frame, step)

    @property
    def longest(self) -> float:
        return float(self.t.max())

    def pairs(self, lag: float, stride: int = 1) -> tuple[Integers, Integers]:
        """Every `stride`-th point that has another `lag` later in its track, and that other."""
        earlier = np.arange(0, len(self.t), stride)
        later = self.after(earlier, lag)
        return earlier[later >= 0], later[later >= 0]

    def after(self, points: Integers, lag: float) -> Integers:
        """The point within half a frame of `lag` after each of `points`, or −1."""
        clock = self.t + self.track * (self.longest + lag + 2)
        wanted = clock[points] + lag
        found = np.minimum(np.searchsorted(clock, wanted - 0.5), len(clock) - 1)
        return np.where(np.abs(clock[found] - wanted) <= 0.5, found, -1)


def first_of_each(labels: Integers) -> Integers:
    """Where each run of equal labels starts."""
    return np.flatnonzero(np.diff(labels, prepend=-1))


def _in_frames(track: Integers, t: Floats) -> tuple[Floats, float]:
    """Whole numbers if the camera was steady, even if its time stamps were rounded."""
    within = np.diff(track) == 0
    gaps = np.diff(t)[within]
    shortest = np.quantile(gaps, 0.1, method="lower")
    single = gaps[(gaps > 0.6 * shortest) & (gaps < 1.45 * shortest)]
    counts = np.round(np.diff(t) / single.mean()) * within
    frames = np.concatenate([[0], np.cumsum(counts)])
    frames -= frames[first_of_each(track)][track]
    frame = float(frames @ t / (frames @ frames))
    # Rounding leaves two lengths of a single frame, and never adds up.
    lengths = np.unique(np.round(single / (frame * _ON_GRID)))
    allowed = (
        0.35 if np.count_nonzero(np.diff(lengths) > 1) == 1 and len(lengths) <= 4 else _ON_GRID
    )
    if counts[within].min() >= 1 and np.abs(t / frame - frames).max() <= allowed:
        return frames, frame
    typical = float(np.median(gaps[gaps < 1.9 * shortest]))
    return t / typical, typical
