"""Whether stamps jitter about a steady camera, or the frames really were taken at those times.

The stamps look the same either way, but the positions do not: a frame that really was late finds
the particle further along its path.
"""

import numpy as np

from ...base.arrays import Complexes, Floats, Integers
from ..clock import Clock

_FEWEST_POINTS = 20
_LEAP = 5  # times the speed that nine steps in ten stay under
# The limit on the ratio of the stamps' median error to its median change in a frame. That ratio is
# 0.7 for independent errors, and grows without bound if uneven intervals add up.
_ADDING_UP = 5
_SLIGHT = 0.1  # of a frame


def judge(stamps: Floats, clock: Clock, z: Complexes, tracks: Integers) -> tuple[bool, str]:
    """Whether the steady clock is the truth, and why, in words."""
    errors = stamps - clock.times
    changes = np.diff(errors)[np.diff(tracks) == 0]
    typical, change = np.median(np.abs(errors)), np.median(np.abs(changes))
    middles = np.flatnonzero(tracks[4:] == tracks[:-4]) + 2
    if len(middles) < _FEWEST_POINTS or typical >= _ADDING_UP * change:
        return False, ""
    share, stderr = _share_followed(errors, clock.times, z, middles)
    if share > max(0.5, 2 * stderr):
        return False, "which the positions follow"
    if 1 - share > 3 * stderr:
        return True, "which the positions do not follow"
    # Then the choice hardly changes a fit, and most cameras are steady.
    correlation = 1 - np.mean(changes**2) / (2 * errors.var())
    is_random = abs(correlation) < 0.1 + 3 / np.sqrt(len(changes))
    is_slight = errors.std() < _SLIGHT * clock.frame_time
    return bool(is_random and is_slight), "which the positions can neither confirm nor refute"


def _share_followed(errors: Floats, t: Floats, z: Complexes, at: Integers) -> tuple[float, float]:
    """1 if the stamps are the true times, 0 if the steady clock is; and its standard error.

    It is the slope of how far each point lies ahead of the line between its neighbours, against
    its velocity times how late its stamp is. That holds for diffusion as for swimming.
    """
    weight = (t[at] - t[at - 1]) / (t[at + 1] - t[at - 1])
    ahead, late = (v[at] - (1 - weight) * v[at - 1] - weight * v[at + 1] for v in (z, errors))
    # The camera's noise would dilute a velocity's square, but not the product of these two.
    near, far = ((z[at + n] - z[at - n]) / (t[at + n] - t[at - n]) for n in (1, 2))
    speeds = np.maximum(np.abs(near), np.abs(far))
    probe = np.conj(far) * late * (speeds <= _LEAP * np.quantile(speeds, 0.9))
    expected = (probe * near * late).real.sum()
    if expected <= 0:
        return 0.0, np.inf
    share = (probe * ahead).real.sum() / expected
    scatter = (probe * (ahead - share * near * late)).real
    # Neighbours share points, which at most doubles the variance.
    return float(share), float(np.sqrt(2 * scatter @ scatter) / expected)
