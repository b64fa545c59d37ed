"""Leaps are steps that no motion explains: misplaced points, wrong links and unrecorded frames.

A leap's velocity is far from those before and after it, and from any mixture of the two. So a
sharp turn is no leap, and stays for the verdict to see.
"""

import numpy as np
import pandas as pd

from ....base.arrays import Flags, Floats
from ..recording import Recording

# A leap changes the velocity by _LEAP times the usual change, or has _TOO_LONG times the usual
# speed. For diffusion, either limit is five standard deviations, so the model's tails are kept.
_LEAP, _TOO_LONG = 2.5, 3
_LONGEST_MISPLACED = 4  # points
_OWN_SCALE = 50  # With this many steps, a track that is rougher than the rest gets its own scale.


def lost_at_origin(recording: Recording) -> Flags:
    """Points at exactly (0, 0), which is so common a placeholder that one visit is enough.

    A track may really start there, or arrive from the next pixel. Such points are kept.
    """
    is_zero = recording.z == 0
    last_seen = pd.Series(np.abs(recording.z)).mask(is_zero).groupby(recording.track).ffill()
    return is_zero & (last_seen.to_numpy() > 1.5 * recording.pixel)


def landings(recording: Recording) -> Flags:
    """The points at which a leap ends."""
    gaps = np.where(recording.linked, np.diff(recording.t), np.nan)
    velocity = np.diff(recording.z) * (1 / gaps)
    before, after = np.append(np.nan, velocity[:-1]), np.append(velocity[1:], np.nan)
    usual_change = _usual(np.abs(velocity - before), recording)
    before = np.where(np.isnan(before), after, before)
    after = np.where(np.isnan(after), before, after)
    between = after - before
    share = ((velocity - before) * between.conj()).real / (np.abs(between) ** 2 + 1e-300)
    astray = np.abs(velocity - before - share.clip(0, 1) * between) * gaps.clip(max=1)

    # Across lost frames, or beside another leap, a leap shows only by its length.
    speed, over_two = np.abs(velocity), pd.Series(np.abs(velocity + after) / 2).quantile(0.8)
    slowing = np.clip(over_two / (np.nanquantile(speed, 0.8) + 1e-300), 0.5**0.5, 1)
    fastest = _TOO_LONG * _usual(speed, recording) * slowing ** np.log2(gaps.clip(min=1))
    return np.append(False, (astray > _LEAP * usual_change) | (speed * gaps.clip(max=1) > fastest))


def _usual(sizes: Floats, recording: Recording) -> Floats:
    """For each step, the 80th percentile of `sizes` in all tracks, or in its own if larger."""
    by_track = pd.Series(sizes).groupby(recording.track[1:])
    own = by_track.transform("quantile", 0.8).where(by_track.transform("count") >= _OWN_SCALE)
    usual = np.fmax(np.fmax(own.to_numpy(), by_track.obj.quantile(0.8)), recording.pixel)
    return np.where(usual > 0, usual, np.inf)


def misplaced(recording: Recording) -> Flags:
    """The few points between two leaps, or between a leap and the end of its track."""
    landed = landings(recording)
    piece = recording.track + np.cumsum(landed)
    beside_leap = np.bincount(piece, landed | np.append(landed[1:], False)) > 0
    return (beside_leap & (np.bincount(piece) <= _LONGEST_MISPLACED))[piece]
