"""A theory's error over a whole span of time: how large it gets, and when it passes a tolerance.

The error is taken at the `scan_times`, and then ever closer to each peak that could matter.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import elementwise

from ...base.arrays import Floats, Integers
from ...base.particle import Particle
from .. import catalogue
from .scan_times import ScanTimes, Span, scan_times

_PRECISION = 1e-3  # of a peak's height, by a cautious estimate; it is met about ten times over
_ROUNDING = 1e-11  # an error below this may be noise, and has no peaks to find
_MOST_HALVINGS = 30
_BATCH = 300_000  # times × speeds at once, to bound the memory


class Worst(NamedTuple):
    error: Floats
    """The largest |theory/exact − 1| of the MSD."""
    ceiling: Floats
    """The same, or about what it may reach in swings that were too many to follow."""


class ErrorScan:
    """Of particles [row, column]. Only the speed varies along a row, which shares all the work."""

    def __init__(self, particles: Particle, rows: Sequence[ScanTimes]) -> None:
        self._particles, self._rows = particles, rows
        counts = [len(row.times) for row in rows]
        self._starts = np.cumsum([0, *counts[:-1]])
        self._row = np.repeat(np.arange(len(rows)), counts)
        self.times = np.concatenate([row.times for row in rows])
        self._sampled = _select(particles, self._row)
        self._true = catalogue.active_msd(self.times[:, None], self._sampled, "exact")

    def worst(self, theory: str) -> Worst:
        errors = self._errors(theory)
        worst = np.maximum.reduceat(np.abs(errors), self._starts)
        index, column, _, heights = self._peaks(theory, errors, worst)
        np.maximum.at(worst, (self._row[index], column), heights)
        return Worst(worst, self._ceiling(errors, worst))

    def first_failure(self, theory: str, tolerance: float) -> Floats:
        """When the error first passes `tolerance`: 0 if at once, and infinite if never."""
        errors = self._errors(theory)
        over = np.where(np.abs(errors) > tolerance, self.times[:, None], np.inf)
        fails = np.minimum.reduceat(over, self._starts)
        early = np.where(self.times[:, None] <= fails[self._row], errors, np.nan)
        index, column, times, heights = self._peaks(theory, early, np.full_like(fails, tolerance))
        np.minimum.at(
            fails, (self._row[index], column), np.where(heights > tolerance, times, np.inf)
        )

        before = np.where(self.times[:, None] < fails[self._row], self.times[:, None], 0)
        holds = np.maximum.reduceat(before, self._starts)
        row, column = np.nonzero((holds > 0) & np.isfinite(fails))
        crossing = elementwise.find_root(
            lambda t, *where: np.abs(self._error_at(t, theory, *where)) - tolerance,
            (holds[row, column], fails[row, column]),
            args=(row, column),
            tolerances={"xrtol": 1e-7},
        )
        # There is no root if rounding puts the failure at one end.
        fails[row, column] = np.where(crossing.success, crossing.x, holds[row, column])
        return np.where(holds > 0, fails, 0)

    def _errors(self, theory: str) -> Floats:
        """[time of any row, column]."""
        return catalogue.relative_error(self.times[:, None], self._sampled, theory, self._true)

    def _error_at(self, t: Floats, theory: str, row: Integers, column: Integers) -> Floats:
        return catalogue.relative_error(t, _select(self._particles, row, column), theory)

    def _peaks(
        self, theory: str, errors: Floats, levels: Floats
    ) -> tuple[Integers, Integers, Floats, Floats]:
        """Climb each peak of `errors` for as long as it might rise above its particle's level.

        Returns where in `errors` each began, and the time and the height that it reached.
        """
        rises = np.diff(errors, axis=0)
        turning = (rises[:-1] * errors[1:-1] > 0) & (rises[1:] * errors[1:-1] <= 0)
        index, column = np.nonzero(turning & (self._row[:-2] == self._row[2:])[:, None])
        index += 1
        around, row, sign = index + np.c_[-1:2], self._row[index], np.sign(errors[index, column])
        times, heights = self.times[around], sign * errors[around, column]  # [3, peak]

        live = np.arange(len(index))
        for _ in range(_MOST_HALVINGS):
            height, room = heights[1, live], _room(times[:, live], heights[:, live])
            is_rough = room > _PRECISION * height + _ROUNDING
            live = live[is_rough & (height + room > levels[row[live], column[live]])]
            if not live.size:
                break
            halves = (times[:-1, live] + times[1:, live]) / 2
            between = sign[live] * self._error_at(halves, theory, row[live], column[live])
            five_times = np.insert(times[:, live], [1, 2], halves, axis=0)
            five_heights = np.insert(heights[:, live], [1, 2], between, axis=0)
            best = five_heights[1:-1].argmax(axis=0) + np.c_[0:3]
            times[:, live] = np.take_along_axis(five_times, best, axis=0)
            heights[:, live] = np.take_along_axis(five_heights, best, axis=0)
        return index, column, times[1], heights[1]

    def _ceiling(self, errors: Floats, worst: Floats) -> Floats:
        """Between picked turns the error has the room that its bends leave, as in `_room`.

        Where it may ring unseen between them, it has that of a whole swing too.
        """
        reach = np.zeros_like(worst)
        for row, (times, picked, ringing) in enumerate(self._rows):
            if len(picked) > 2:
                seen = errors[self._starts[row] + np.searchsorted(times, picked)]
                bent = np.abs(seen[1:-1]) + np.abs(np.diff(seen, 2, axis=0)) / 2
                swung = np.abs(seen).max(axis=1) + np.ptp(seen, axis=1)
                is_far = np.gradient(picked[:, 0]) > 2 * ringing
                reach[row] = np.vstack([bent.max(axis=1), swung[is_far]]).max(axis=0)
        return np.where(reach > 1.01 * worst + _ROUNDING, reach, worst)


def error_scans(particles: Particle, span: Span) -> Iterator[ErrorScan]:
    """For a few rows at a time. The particles' numbers broadcast to [row, column]."""
    numbers = np.broadcast_arrays(*map(np.atleast_2d, vars(particles).values()))
    beta, speed, mass, chirality = (np.asarray(number, float) for number in numbers)
    particles = Particle(beta[:, :1], speed, mass[:, :1], np.abs(chirality[:, :1]))
    rows, size = [], 0
    for end, pair in enumerate(zip(beta[:, 0].tolist(), chirality[:, 0].tolist(), strict=True), 1):
        rows.append(scan_times(*pair, span))
        size += len(rows[-1].times) * speed.shape[1]
        if size > _BATCH or end == len(beta):
            yield ErrorScan(_select(particles, np.arange(end - len(rows), end)), rows)
            rows, size = [], 0


def worst_errors(theories: Sequence[str], particles: Particle, span: Span) -> Worst:
    """As [theory, row, column]."""
    parts = [[scan.worst(theory) for theory in theories] for scan in error_scans(particles, span)]
    return Worst(*np.concatenate(parts, axis=2).swapaxes(0, 1))


def first_failures(
    theories: Sequence[str], particles: Particle, span: Span, tolerance: float
) -> tuple[Floats, Worst]:
    """When each theory fails and, from the same scans, its worst error: [theory, row, column]."""
    parts = [
        [(scan.first_failure(theory, tolerance), *scan.worst(theory)) for theory in theories]
        for scan in error_scans(particles, span)
    ]
    failures, errors, ceilings = np.concatenate(parts, axis=2).swapaxes(0, 1)
    return failures, Worst(errors, ceilings)


def _select(particles: Particle, row: Integers, column: Integers | None = None) -> Particle:
    """Whole rows, or one particle of each."""
    beta, speed, mass, chirality = vars(particles).values()
    if column is None:
        return Particle(beta[row], speed[row], mass[row], chirality[row])
    return Particle(beta[row, 0], speed[row, column], mass[row, 0], chirality[row, 0])


def _room(times: Floats, heights: Floats) -> Floats:
    """Four times the most that a parabola of this curvature can rise between the three points."""
    gaps = np.diff(times, axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):  # NaN once the times meet, which ends it
        slopes = np.diff(heights, axis=0) / gaps
        return (slopes[0] - slopes[1]) / gaps.sum(axis=0) * gaps.max(axis=0) ** 2
