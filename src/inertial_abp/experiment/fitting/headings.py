"""From a tracker's angles to a continuous heading, past axes, flips, whole turns and gaps."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Complexes, Flags, Floats, Integers
from .kernels import kernel
from .recording import Recording

FEWEST_TURNS = 10
_WIDTHS = (0.5, 1, 2, 4, 8, 16, 32)  # frames, of the running mean that angles are unwrapped around
_LONGEST_FLIP = 50  # measurements; of a longer one, only the motion can tell which side is wrong
_LEAST_AGREEMENT = 0.62  # ⟨cos⟩ of an angle with its neighbours' mean: a scatter of 1 rad


@dataclass(frozen=True)
class Headings:
    """The measured angles in segments, within each of which no whole turn is in doubt."""

    points: Integers  # of the recording
    segment: Integers
    t: Floats
    theta: Floats
    is_axis: bool = False  # then each segment may still be out by half a turn
    flips: int = 0

    def mirrored(self) -> "Headings":
        return replace(self, theta=-self.theta)

    def without(self, dropped: Flags) -> "Headings":
        kept = {name: getattr(self, name)[~dropped] for name in ("points", "segment", "t", "theta")}
        return replace(self, **kept)

    def turns(self, lag: int) -> tuple[Floats, Floats]:
        """The change of angle and of time over `lag` measurements."""
        same = self.segment[lag:] == self.segment[:-lag]
        return (self.theta[lag:] - self.theta[:-lag])[same], (self.t[lag:] - self.t[:-lag])[same]


def follow(recording: Recording) -> Headings | None:
    """None if the angles are too few, constant or too noisy to follow from frame to frame."""
    points = np.flatnonzero(np.isfinite(recording.theta))
    raw = Headings(points, recording.track[points], recording.t[points], recording.theta[points])
    if np.count_nonzero(raw.turns(1)[0]) < FEWEST_TURNS:
        return None
    # Twice an axis's angle is an ordinary angle.
    is_axis = _is_axis(raw)
    fold = 2 if is_axis else 1
    headings = replace(raw, theta=fold * raw.theta)
    spacing = float(np.median(raw.turns(1)[1]))
    rate, bridged = _mean_turn_and_longest_gap(headings, spacing)
    breaks = (np.diff(raw.segment) != 0) | (np.diff(raw.t) > bridged)
    segment = np.concatenate([[0], np.cumsum(breaks)])
    headings = replace(headings, segment=segment, theta=headings.theta - rate * raw.t)
    if not is_axis:
        headings = _undo_half_turns(_drop_short_flips(headings, spacing), spacing)
    if len(headings.turns(1)[0]) < FEWEST_TURNS:
        return None
    agreement, width = _best_width(headings, spacing)
    if agreement < _LEAST_AGREEMENT:
        return None
    centre = np.angle(_neighbours(headings, width)[0] + np.exp(1j * headings.theta))
    theta = np.unwrap(centre) + wrapped(headings.theta - centre) + rate * headings.t
    return replace(headings, theta=theta / fold, is_axis=is_axis)


def wrapped(angle: Floats) -> Floats:
    return (angle + np.pi) % (2 * np.pi) - np.pi


def _is_axis(raw: Headings) -> bool:
    """Whether the angles span only half a turn, or head and tail change places all the time."""
    turns = raw.turns(1)[0]
    single, double = (abs(np.mean(np.exp(1j * fold * turns))) for fold in (1, 2))
    swapping = single < 0.4 * double and double > max(0.2, 3 / math.sqrt(len(turns)))
    return bool(np.ptp(raw.theta) <= np.pi * 1.001 or swapping)


def _mean_turn_and_longest_gap(headings: Headings, spacing: float) -> tuple[float, float]:
    """The gap is the longest over which the angle wanders by well under half a turn."""
    rate, bridged, lag, nearest = 0.0, 1.5 * spacing, 1, None
    while len((turned := headings.turns(lag))[0]) >= FEWEST_TURNS:
        turns, gaps = turned
        gap = float(np.quantile(gaps, 0.5, method="lower"))
        usual = np.abs(gaps - gap) <= 0.3 * gap
        mean = np.mean(np.exp(1j * (turns - rate * gaps))[usual])
        nearest = nearest or abs(mean)
        if abs(mean) < 0.7 * nearest:
            break
        rate += float(np.angle(mean)) / gap
        bridged, lag = max(bridged, gap + spacing / 2), max(lag + 1, int(1.5 * lag))
    return rate, bridged


def _best_width(headings: Headings, spacing: float) -> tuple[float, float]:
    """The running mean that best predicts each angle from the others, and how well it does."""
    tried = []
    for width in _WIDTHS:
        total, weight = _neighbours(headings, width * spacing)
        agreement = np.cos(headings.theta - np.angle(total))[weight > 0].mean()
        tried.append((float(agreement), width * spacing))
    return max(tried)


def _drop_short_flips(headings: Headings, spacing: float) -> Headings:
    """Set aside angles that face against neighbours which agree among themselves."""
    total, weight = _neighbours(headings, max(_best_width(headings, spacing)[1], 2 * spacing))
    away = np.abs(wrapped(headings.theta - np.angle(total)))
    judged = (weight > 0.9) & (np.abs(total) > 0.5 * weight)
    if not judged.any():
        return headings
    flipped = judged & (away > max(0.6 * np.pi, 4.5 * scatter(away[judged])))
    return replace(headings.without(flipped), flips=int(flipped.sum()))


def _undo_half_turns(headings: Headings, spacing: float) -> Headings:
    """Turn back what lies between two nearby jumps of just half a turn, and cut at a lone one.

    Other jumps are real, and stay for the misfit to show.
    """
    near, far = (wrapped(headings.turns(lag)[0]) for lag in (1, 4))
    if len(far) < FEWEST_TURNS or not (usual := scatter(near)):
        return headings
    growth = np.clip(math.log(max(scatter(far) / usual, 1), 4), 0, 1)
    plausible = 5 * usual * np.abs(np.diff(headings.t) / spacing) ** growth
    least = np.maximum(plausible, np.pi - np.maximum(plausible, 0.3))
    segment, theta, flips = headings.segment, headings.theta.copy(), headings.flips
    cuts = np.diff(segment) != 0
    jumps = np.flatnonzero((np.abs(wrapped(np.diff(theta))) > least) & ~cuts).tolist()
    while jumps:
        end = jumps.pop()
        if jumps and end - jumps[-1] <= _LONGEST_FLIP and segment[jumps[-1]] == segment[end]:
            start = jumps.pop()
            theta[start + 1 : end + 1] += np.pi
            flips += end - start
        else:
            cuts[end] = True
    return replace(headings, segment=np.cumsum(np.append(0, cuts)), theta=theta, flips=flips)


def scatter(deviations: Floats) -> float:
    """Their standard deviation, but for outliers. Not the median, which coarse rounding makes 0."""
    return float(np.quantile(np.abs(deviations), 0.8)) / 1.2816


def _neighbours(headings: Headings, width: float) -> tuple[Complexes, Floats]:
    """Σ w·exp(iθ) and Σ w over the rest of each angle's segment, with w = exp(−|Δt|/width)."""
    fading = np.exp(-np.abs(np.diff(headings.t)) / width) * (np.diff(headings.segment) == 0)
    return _sum_both_ways(np.exp(1j * headings.theta), fading)


@kernel
def _sum_both_ways(u: Complexes, fading: Floats) -> tuple[Complexes, Floats]:
    total, weight = np.zeros(len(u), np.complex128), np.zeros(len(u))
    for n in range(1, len(u)):
        total[n] = fading[n - 1] * (total[n - 1] + u[n - 1])
        weight[n] = fading[n - 1] * (weight[n - 1] + 1)
    later, later_weight = 0j, 0.0
    for n in range(len(u) - 2, -1, -1):
        later, later_weight = fading[n] * (later + u[n + 1]), fading[n] * (later_weight + 1)
        total[n] += later
        weight[n] += later_weight
    return total, weight
