"""Tracks in units of one frame and one typical step, so that the user's units cannot matter."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ...base.arrays import Complexes, Flags, Floats, Integers
from ..clock import steady_clock
from ..placeholders import are_placeholders
from .model.parameters import DIMENSIONS

FEWEST_STEPS = 20
_MANY = 3  # So many particles that go the same way show a drift. Fewer may be swimming straight.
_ON_GRID = 2e-3  # Times within this share of a frame count as evenly spaced.
_MOST_WINDOWS = 200_000
_OF_EACH_POINT = ("row", "particle", "track", "t", "z", "theta", "segment", "heading_known")


@dataclass(frozen=True)
class Recording:
    """Sorted by track and time. Each track starts at t = 0."""

    row: Integers  # of the user's table
    particle: Integers  # the user's tracks, as 0, 1, 2, …
    track: Integers  # the pieces that cleaning cut them into, as 0, 1, 2, …
    t: Floats
    z: np.ndarray  # x + iy, or the angle in the recording that `angles` returns
    theta: Floats  # NaN where it was not measured
    segment: Integers  # θ is continuous within each segment
    heading_known: Flags  # whether θ is known to point along the body, head first
    time_unit: float = 1.0
    length_unit: float = 1.0
    pixel: float = 0.0  # what the positions were rounded to

    @classmethod
    def of(cls, tracks: pd.DataFrame) -> "Recording":
        track, t = pd.factorize(tracks["track"])[0].astype(np.int64), tracks["t"].to_numpy()
        t, frame = _in_frames(track, t)
        z = tracks["x"].to_numpy() + 1j * tracks["y"].to_numpy()
        theta = tracks["theta"].to_numpy() if "theta" in tracks else np.full(len(t), np.nan)
        is_seen = ~are_placeholders(track, z)
        steps = np.diff(z[is_seen])[np.diff(track[is_seen]) == 0]
        step = float(np.median(np.abs(steps[steps != 0])))
        rows, unknown, pixel = np.arange(len(t)), np.zeros(len(t), bool), _pixel(steps / step)
        return cls(rows, track, track, t, z / step, theta, track, unknown, frame, step, pixel)

    def only(self, kept: Flags, cuts: Flags | None = None) -> "Recording":
        """The `kept` points. A new track starts at each point that is marked in `cuts`."""
        arrays = {name: getattr(self, name)[kept] for name in _OF_EACH_POINT}
        track = self.track if cuts is None else self.track + np.cumsum(cuts)
        arrays["track"] = track = renumbered(track[kept])
        arrays["segment"] = renumbered(arrays["segment"] + track)
        arrays["t"] = arrays["t"] - arrays["t"][first_of_each(track)][track]
        return replace(self, **arrays)

    def thinned(self, stride: int) -> "Recording":
        """One point in each `stride` frames, which are then the unit of time."""
        period = np.floor(self.t / stride + 1e-6)
        first = np.append(True, (np.diff(period) > 0) | ~self.linked)
        thin = self.only(first & (self.t - period * stride < 0.99) | (stride == 1))
        step = float(np.sqrt(np.mean(np.abs(np.diff(thin.z)[thin.linked]) ** 2)))
        scaled = replace(thin, t=thin.t / stride, z=thin.z / step, pixel=self.pixel / step)
        return replace(
            scaled, time_unit=self.time_unit * stride, length_unit=self.length_unit * step
        )

    def unit(self, name: str) -> float:
        lengths, times = DIMENSIONS[name]
        return self.length_unit**lengths * self.time_unit**times

    @cached_property
    def has_angles(self) -> bool:
        return bool(np.isfinite(self.theta).any())

    @cached_property
    def is_few(self) -> bool:
        return len(np.unique(self.particle)) < _MANY

    @cached_property
    def angles(self) -> "Recording":
        """θ in place of the position, and a track for each segment."""
        cuts = np.diff(self.segment, prepend=0) > 0
        return replace(self, z=self.theta, heading_known=np.zeros_like(cuts)).only(
            np.isfinite(self.theta), cuts
        )

    @cached_property
    def linked(self) -> Flags:
        """For each point but the last, whether the next is in its track."""
        return np.diff(self.track) == 0

    @cached_property
    def longest(self) -> float:
        return float(self.t.max())

    @cached_property
    def mean_velocity(self) -> complex:
        return complex(np.diff(self.z) @ self.linked / (np.diff(self.t) @ self.linked))

    def without_drift(self, velocity: complex) -> "Recording":
        return replace(self, z=self.z - velocity * self.t)

    def stride(self, lag: float) -> int:
        """The spacing of the windows that are averaged. More overlap would add little."""
        return max(int(lag / 4), 1 + len(self.t) // _MOST_WINDOWS)

    def pairs(self, lag: float, within: float | None = None) -> tuple[Integers, Integers]:
        """The first and last points of windows that last `lag` ± `within` frames."""
        earlier = np.arange(0, len(self.t), self.stride(lag))
        later = self.after(earlier, lag, within)
        return earlier[later >= 0], later[later >= 0]

    def steps(self, lag: float) -> Complexes:
        earlier, later = self.pairs(lag)
        return self.z[later] - self.z[earlier]

    def successive_steps(self, lag: float) -> tuple[Complexes, Complexes, Integers]:
        """Each step over `lag`, the one after it, and the point where they meet."""
        first, middle = self.pairs(lag)
        last, z = self.after(middle, lag), self.z
        first, middle, last = first[last >= 0], middle[last >= 0], last[last >= 0]
        return z[middle] - z[first], z[last] - z[middle], middle

    def after(self, points: Integers, lag: float, within: float | None = None) -> Integers:
        """The point `lag` after each of `points` in its track, or −1."""
        within, wanted = within or min(0.04 * lag, 0.5), self.clock[points] + lag
        found = np.searchsorted(self.clock, wanted - within).clip(max=len(self.t) - 1)
        return np.where(np.abs(self.clock[found] - wanted) <= within, found, -1)

    @cached_property
    def clock(self) -> Floats:
        """A time that rises through all tracks, with a gap longer than any lag between tracks."""
        return self.t + self.track * (2 * self.longest + 2)


def first_of_each(labels: Integers) -> Integers:
    """Where each run of equal labels starts."""
    return np.flatnonzero(np.diff(labels, prepend=-1))


def renumbered(labels: Integers) -> Integers:
    return np.cumsum(np.diff(labels, prepend=labels[:1]) != 0)


def _pixel(steps: Complexes) -> float:
    """The size of a pixel if nearly all moves are multiples of one length, or else 0."""
    moves = np.abs(steps.view(float))
    moves = moves[moves > 1e-6 * moves.mean()]
    least = float(np.median(moves[moves < 1.5 * np.quantile(moves, 0.005)]))
    return (
        least if np.quantile(np.abs(moves / least - np.round(moves / least)), 0.9) < 0.05 else 0.0
    )


def _in_frames(track: Integers, t: Floats) -> tuple[Floats, float]:
    """Times in frames from each track's start, and the duration of a frame.

    They are whole numbers if the frame rate was steady and the stamps were only rounded.
    """
    first, gaps = first_of_each(track)[track], np.diff(t)[np.diff(track) == 0]
    short = np.quantile(gaps, 0.1, method="lower")
    # With rounded stamps, single frames have two durations, which differ by one tick of the clock.
    lengths = np.unique(np.round(gaps[gaps < 1.45 * short] / short, 3)) * short
    tick = np.diff(lengths)[0] if len(lengths) == 2 else _ON_GRID * short
    if clock := steady_clock(t, track, None, tick):
        return clock.frames - clock.frames[first], clock.frame_time
    typical = float(np.median(gaps[gaps < 1.9 * short]))
    return (t - t[first]) / typical, typical
