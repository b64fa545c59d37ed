"""The times at which to look for a theory's error, so that each of its peaks shows.

The error is smooth in ln t, except for two kinds of oscillation:

- A particle that circles comes back near its start after each whole turn. The MSD has a minimum
  there, and the relative error has a sharp peak.
- A truncated hierarchy oscillates by itself (it "rings"), with a period of a few times √β.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats

Span = tuple[float, float]
"""The first time, which is positive, and the last."""

_LOG_STEP = 0.25
_FEWEST_STEPS = 16
_LIFETIMES = 10  # after this many decay times, an oscillation is too small to give the largest peak
_PHASES = 4  # the number of times in each period
_MOST_TURNS = 256  # the first periods, which are all scanned
_LATER_TURNS = 64  # the number of periods that are picked from the rest


class ScanTimes(NamedTuple):
    times: Floats
    """Increasing, from one end of the span to the other."""
    picked: Floats
    """The times in the picked periods, as [period, phase]. Empty if all periods are scanned."""
    ringing: float
    """A step that is short enough to follow the hierarchy's ringing."""


def scan_times(beta: float, chirality: float, span: Span) -> ScanTimes:
    first, last = span
    ringing = math.sqrt(1 + beta) / 2
    step = 1 / max(_PHASES * abs(chirality) / (2 * math.pi), 1 / ringing)
    # `resummed` decays most slowly, at the rate 1/2β.
    calm = min(first + _LIFETIMES * (1 + 2 * beta), last)
    start = max(first, step / _LOG_STEP)
    turns = range(math.floor(start / step / _PHASES), math.ceil(calm / step / _PHASES))
    followed, later = turns[:_MOST_TURNS], turns[_MOST_TURNS:-1]
    picks = np.geomspace(later[0], float(later[-1]), _LATER_TURNS).round() if later else np.empty(0)
    picked = step * np.add.outer(_PHASES * np.unique(picks), np.arange(_PHASES))
    even = step * (float(_PHASES * followed.start) + np.arange(_PHASES * len(followed)))

    smooth = _logarithmic(span)
    if last - first > _FEWEST_STEPS * step:
        smooth = smooth[(smooth < start - step / 2) | (smooth > calm + step / 2)]
    inner = np.concatenate([smooth, even, picked.ravel()])
    # A time just inside each end tells whether the error peaks at that end or near it.
    early, late = (min(step, _LOG_STEP * end, last - first) / 1000 for end in span)
    inner = inner[(first + 2 * early < inner) & (inner < last - 2 * late)]
    return ScanTimes(np.union1d(inner, [first, first + early, last - late, last]), picked, ringing)


@lru_cache(maxsize=1)
def _logarithmic(span: Span) -> Floats:
    steps = math.ceil(math.log(span[1] / span[0]) / _LOG_STEP)
    return np.geomspace(*span, max(steps, _FEWEST_STEPS) + 1)
