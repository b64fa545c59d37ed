"""Turn a tracker's angles into a continuous heading, despite axes, flips, wrapping and gaps."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import solve_banded

from ....base.arrays import Complexes, Flags, Floats, Integers
from ..recording import Recording

FEWEST_TURNS = 10
_WIDTHS = (0.5, 1, 2, 4, 8, 16, 32)  # in frames; angles are unwrapped around a running mean
_WILD = 5  # times the scatter of the turns
_MOSTLY_HEAD_FIRST = 0.9  # If fewer angles point head first, they are taken as an axis.
_LEAST_AGREEMENT = 0.62  # ⟨cos⟩ of an angle with its neighbours' mean: a scatter of 1 rad


@dataclass(frozen=True)
class Headings:
    """The measured angles in segments, within each of which no whole turn is in doubt."""

    points: Integers  # of the recording
    segment: Integers
    t: Floats
    theta: Floats
    is_axis: bool = False  # then each segment may still be out by half a turn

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
    spacing, is_axis = float(np.median(raw.turns(1)[1])), _is_axis(raw)
    # Twice the angle is the same whichever end is the head.
    fold = 2 if is_axis or _has_flips(raw.without(_wild(raw, spacing))) else 1
    headings = replace(raw, theta=fold * raw.theta)
    rate, bridged = _mean_turn_and_longest_gap(headings, spacing)
    headings = replace(headings, theta=headings.theta - rate * raw.t)
    headings = headings.without(_wild(headings, spacing))
    breaks = (np.diff(headings.segment) != 0) | (np.diff(headings.t) > bridged)
    if fold == 2:  # a jump of nearly a quarter turn could have gone either way
        breaks |= np.abs(wrapped(np.diff(headings.theta))) > max(
            2, 3 * scatter(wrapped(headings.turns(1)[0]))
        )
    headings = replace(headings, segment=np.cumsum(np.append(0, breaks)))
    if len(headings.turns(1)[0]) < FEWEST_TURNS:
        return None
    agreement, width = _best_width(headings, spacing)
    if agreement < _LEAST_AGREEMENT:
        return None
    centre = np.angle(_neighbours(headings, width)[0] + np.exp(1j * headings.theta))
    theta = (np.unwrap(centre) + wrapped(headings.theta - centre) + rate * headings.t) / fold
    # Each segment faces as most of its measurements do.
    facing = np.cos(theta - recording.theta[headings.points])
    backwards = (np.bincount(headings.segment, facing) < 0)[headings.segment]
    is_axis |= np.mean((facing < 0) == backwards) < _MOSTLY_HEAD_FIRST
    return replace(headings, theta=theta + np.pi * backwards, is_axis=bool(is_axis))


def wrapped(angle: Floats) -> Floats:
    return (angle + np.pi) % (2 * np.pi) - np.pi


def _is_axis(raw: Headings) -> bool:
    """Whether the angles span only half a turn, or were unwrapped as if they did."""
    sizes = np.abs(wrapped(raw.turns(1)[0])) / (np.pi / 2)
    is_cut_off = np.count_nonzero((sizes > 0.9) & (sizes < 1)) > FEWEST_TURNS * (
        1 + np.sum(sizes > 1.01)
    )
    return bool(np.ptp(raw.theta) <= np.pi * 1.001 or is_cut_off)


def _has_flips(headings: Headings) -> bool:
    """Whether jumps of half a turn are commoner than smaller ones. Tumbles do not do that."""
    sizes = np.abs(wrapped(headings.turns(1)[0]))
    _, smaller, _, half_turns = np.histogram(sizes, np.pi / 6 * np.array([0, 3, 4, 5, 7]))[0]
    return bool(half_turns > 2 * smaller)


def _jumps(headings: Headings, spacing: float) -> Flags:
    turns, gaps = wrapped(np.diff(headings.theta)), np.abs(np.diff(headings.t)) / spacing
    within = np.diff(headings.segment) == 0
    # Rounded angles may have no scatter at all.
    return within & (np.abs(turns) > _WILD * max(scatter(turns[within]), 0.02) * gaps.clip(min=1))


def _wild(headings: Headings, spacing: float) -> Flags:
    """Single angles that jump away and back. A jump that lasts is real, and stays."""
    jumps = _jumps(headings, spacing)
    return np.r_[False, jumps[:-1] & jumps[1:], False]


def _mean_turn_and_longest_gap(headings: Headings, spacing: float) -> tuple[float, float]:
    """The mean turning rate, and the longest gap in which the angle wanders by well under π."""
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


def scatter(deviations: Floats) -> float:
    """A robust standard deviation, from the 80th percentile. Rounding can make the median 0."""
    return float(np.quantile(np.abs(deviations), 0.8)) / 1.2816


def _neighbours(headings: Headings, width: float) -> tuple[Complexes, Floats]:
    """Σ w·exp(iθ) and Σ w over the rest of each angle's segment, with w = exp(−|Δt|/width)."""
    fading = np.exp(-np.abs(np.diff(headings.t)) / width) * (np.diff(headings.segment) == 0)
    terms = np.c_[np.exp(1j * headings.theta), np.ones(len(headings.t))]
    # The forward and the backward running sum each solve a bidiagonal system.
    bands = np.array([np.append(0, -fading), np.ones(len(terms)), np.append(-fading, 0)])
    sums = solve_banded((1, 0), bands[1:], terms) + solve_banded((0, 1), bands[:2], terms)
    total, weight = (sums - 2 * terms).T
    return total, weight.real
