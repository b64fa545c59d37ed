"""Tracks in the fit's own units, a frame and a typical step, so that the user's cannot matter."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import Complexes, Floats, Integers

_ON_GRID = 2e-3  # of a frame
_MOST_WINDOWS = 200_000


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

    @cached_property
    def longest(self) -> float:
        return float(self.t.max())

    @cached_property
    def pixel(self) -> float:
        """What the positions were rounded to, or 0."""
        moves = np.abs(np.diff(self.z)[np.diff(self.track) == 0].view(float))
        least = float(moves[moves > 1e-6].min())
        return least if np.abs(moves / least - np.round(moves / least)).max() < 0.01 else 0.0

    def stride(self, lag: float) -> int:
        """Between the windows that are averaged; those that overlap by more add little."""
        return max(int(lag / 4), 1 + len(self.t) // _MOST_WINDOWS)

    def pairs(self, lag: float, within: float | None = None) -> tuple[Integers, Integers]:
        """The first and last points of windows that last `lag`, to `within` so many frames."""
        earlier = np.arange(0, len(self.t), self.stride(lag))
        later = self._after(earlier, lag, within)
        return earlier[later >= 0], later[later >= 0]

    def steps(self, lag: float) -> Complexes:
        earlier, later = self.pairs(lag)
        return self.z[later] - self.z[earlier]

    def successive_steps(self, lag: float) -> tuple[Complexes, Complexes, Integers]:
        """Each step over `lag`, the one after it, and their track."""
        first, middle = self.pairs(lag)
        last, z = self._after(middle, lag), self.z
        first, middle, last = first[last >= 0], middle[last >= 0], last[last >= 0]
        return z[middle] - z[first], z[last] - z[middle], self.track[first]

    def _after(self, points: Integers, lag: float, within: float | None = None) -> Integers:
        """The point `lag` after each of `points` in its track, or −1."""
        within, wanted = within or min(0.04 * lag, 0.5), self._clock[points] + lag
        found = np.searchsorted(self._clock, wanted - within).clip(max=len(self.t) - 1)
        return np.where(np.abs(self._clock[found] - wanted) <= within, found, -1)

    @cached_property
    def _clock(self) -> Floats:
        """Rises throughout, with more than any lag between tracks."""
        return self.t + self.track * (2 * self.longest + 2)


def first_of_each(labels: Integers) -> Integers:
    """Where each run of equal labels starts."""
    return np.flatnonzero(np.diff(labels, prepend=-1))


def _in_frames(track: Integers, t: Floats) -> tuple[Floats, float]:
    """Whole numbers if the camera was steady, even if its time stamps were rounded."""
    within = np.diff(track) == 0
    gaps = np.diff(t)[within]
    short = np.quantile(gaps, 0.1, method="lower")
    for guess in short, *([gaps.min()] if gaps.min() > short / 8 else []):
        single = gaps[(gaps > 0.6 * guess) & (gaps < 1.45 * guess)]
        counts = np.round(np.diff(t) / single.mean()) * within
        frames = np.concatenate([[0], np.cumsum(counts)])
        frames -= frames[first_of_each(track)][track]
        frame = float(frames @ t / (frames @ frames))
        # Rounding leaves two lengths of a single frame, and never adds up.
        lengths = np.unique(np.round(single / (frame * _ON_GRID)))
        rounded = len(lengths) <= 4 and np.count_nonzero(np.diff(lengths) > 1) == 1
        off_grid = np.abs(t / frame - frames).max()
        if counts[within].min() >= 1 and off_grid <= (0.35 if rounded else _ON_GRID):
            return frames, frame
    typical = float(np.median(gaps[gaps < 1.9 * short]))
    return t / typical, typical
