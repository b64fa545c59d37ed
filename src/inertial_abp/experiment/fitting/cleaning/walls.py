"""Find walls: near the outline of all tracks, the particles move differently than elsewhere.

That holds for any convex arena. It does not hold for a robot that circles on the spot.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft, spatial

from ....base.arrays import Complexes, Flags, Floats
from ..recording import Recording

_LAGS = (1, 3, 9)  # in points; the camera's noise matters less at the longer ones
# Each sign of a wall must reach this many standard errors. Free tracks show a little of each sign,
# because their outline is where they turned back.
_SLOWER, _BENT, _HELD_BACK = 4.5, 10, 6
_STILL_FELT = 0.6  # The margin grows while the next band reaches this share of those limits.
_MATTERS = 0.1  # the least relative change of the squared step
_FEWEST_VISITS = 5  # to the outline
_FEWEST_ELSEWHERE = 300  # points away from the outline
# The widest margin, as a share of the greatest depth. A wall must show within half of that.
_WIDEST = 0.4
_CHUNK = 5_000


class Outline(NamedTuple):
    """For each point: its distance from the convex hull of all points, and the way to the hull."""

    depth: Floats
    outward: Complexes
    long_step: float  # the 99th percentile of the steps' lengths

    @classmethod
    def of(cls, recording: Recording) -> "Outline":
        z = recording.z - recording.z.mean()
        long_step = float(np.quantile(np.abs(np.diff(z))[recording.linked], 0.99))
        points = np.c_[z.real, z.imag]
        try:
            sides = spatial.ConvexHull(points).equations
        except spatial.QhullError:  # all are on one line
            return cls(np.zeros(len(z)), np.zeros_like(z), long_step)
        chunks = np.split(points, range(_CHUNK, len(z), _CHUNK))
        side = sides[np.concatenate([(c @ sides[:, :2].T + sides[:, 2]).argmax(1) for c in chunks])]
        depth = -np.sum(points * side[:, :2], axis=1) - side[:, 2]
        return cls(depth.clip(min=0), side[:, 0] + 1j * side[:, 1], long_step)


def margin(recording: Recording, outline: Outline) -> float:
    """How far the wall's effect reaches from the outline, or 0 if there is no wall."""
    depth, long_step, widest = outline.depth, outline.long_step, _WIDEST * outline.depth.max()
    motion = [_Motion(recording, outline, lag) for lag in _LAGS if 4 * lag < recording.longest]
    widths = [
        w
        for w in long_step / 2 * 1.5 ** np.arange(40)
        if w < widest / 2 and _visits(recording, depth, w)
    ]

    def wall_score(inner: float, outer: float) -> float:
        return max((own.wall_score(inner, outer) for own in motion), default=0)

    found = [wall_score(0, width) for width in widths]
    if max(found, default=0) < 1:
        return 0.0
    width = widths[int(np.argmax(found))]
    while width < widest and wall_score(width, 1.5 * width) > _STILL_FELT:
        width *= 1.5
    return float(min(width + long_step, widest))


def _visits(recording: Recording, depth: Floats, width: float) -> bool:
    """Whether the band is entered often enough, each time from well outside it."""
    clear = (depth < width) | (depth > 2 * width)
    changes = np.diff((depth < width)[clear] * (1 + recording.particle[clear]), prepend=0)
    return bool(np.count_nonzero(changes[(depth < width)[clear]]) >= _FEWEST_VISITS)


class _Motion:
    """Around each point: the step, its change, and what the heading leaves unexplained."""

    def __init__(self, recording: Recording, outline: Outline, lag: int) -> None:
        z = recording.without_drift(recording.mean_velocity).z
        unbroken = recording.clock[2 * lag :] - recording.clock[: -2 * lag] < 2.2 * lag + 0.5
        at = lag + np.flatnonzero(unbroken)
        self._depth, self._outward = outline.depth[at], outline.outward[at]
        steps, bends = z[at + lag] - z[at - lag], z[at + lag] - 2 * z[at] + z[at - lag]
        self._bend = np.sqrt(np.sum(np.abs(bends) ** 2) / max(len(at), 1))
        # Each particle is scaled by its own mean, so that slow particles do not look like a wall.
        own = recording.particle[at]
        self._squares = [
            square / (np.bincount(own, square)[own] / np.bincount(own)[own] + 1e-300)
            for square in np.abs([steps, bends]) ** 2
        ]
        u = np.exp(1j * np.nan_to_num(recording.theta))
        known = recording.heading_known
        with_heading = known[at - lag] & known[at] & known[at + lag]
        causes = np.c_[u[at], u[at + lag] - u[at - lag], np.ones(len(at))] * with_heading[:, None]
        self._unexplained = with_heading * steps - causes @ np.linalg.lstsq(causes, steps)[0]

    def wall_score(self, inner: float, outer: float) -> float:
        """How much the band between these depths differs from the interior. Over 1 is a wall."""
        among = self._depth >= inner
        band = self._depth[among] < outer
        if not 0 < band.sum() < len(band):
            return 0.0
        steps, bends = (square[among] - square[among][~band].mean() for square in self._squares)
        signs = [-_standing_out(self._unexplained[among], self._outward[among], band) / _HELD_BACK]
        if steps[band].mean() < -_MATTERS:
            signs.append(-_standing_out(steps, 1, band) / _SLOWER)
        # Bends do not count where particles are faster, since no wall speeds them up. Nor do they
        # count very close to the outline, where even a free track must bend.
        if steps[band].mean() < _MATTERS and outer > 1.5 * self._bend:
            signs.append(_standing_out(bends, 1, band) / _BENT)
        return max(signs)


def _standing_out(series: np.ndarray, along: Complexes | int, band: Flags) -> float:
    """The sum of `series` over the band, in standard errors.

    The error is the scatter of that sum when the band is shifted in time.
    """
    if np.count_nonzero(series[~band]) < _FEWEST_ELSEWHERE:
        return 0.0
    size, weights = fft.next_fast_len(len(band)), along * band
    power = np.abs(fft.fft(series * ~band, size) * fft.fft(weights, size)) ** 2
    variance = power.sum() / size**2 / np.mean(~band) ** 2 / (1 + np.iscomplexobj(series))
    return float(np.vdot(weights, series).real / np.sqrt(variance + 1e-300))
