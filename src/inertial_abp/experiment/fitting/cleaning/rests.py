"""Stuck particles and rests: stretches that move by no more than the camera's noise."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ....base.arrays import Flags
from ..recording import Recording

# By a window's length in points: the share of the top decile's variance under which diffusion
# hardly ever stays. The slower the other particles, the longer it takes to tell.
_STILL = {32: 1 / 30, 64: 1 / 15, 128: 1 / 15}
# The variance must also be under so many squared steps, which spares slow and smooth motion.
# Noise has ½, and diffusion 5 or more.
_JITTERING = 1.2
_SPIN_UP = 8  # points
# Pieces of so many steps may hold no window, like a run of (−1, −1) between two leaps. They rest
# if their steps are under this share of the mean.
_BRIEF, _PUT = range(3, 40), 0.1


def resting(recording: Recording) -> Flags:
    """With a few points on either side, in which a motor gets up to speed."""
    z, track = recording.z, recording.track
    edges = np.zeros(len(z) + 1, int)
    for size, share in _STILL.items():
        starts = np.arange(0, len(z) - size + 1, size // 4)
        if not len(starts := starts[track[starts] == track[starts + size - 1]]):
            break
        windows = sliding_window_view(z, size)[starts] - z[starts, None]  # so that no move gives 0
        variance = windows.var(axis=1)
        still = variance.clip(min=recording.pixel**2 / 6) < share * np.quantile(variance, 0.9)
        still[still] = variance[still] <= _JITTERING * np.mean(
            np.abs(np.diff(windows[still])) ** 2, axis=1
        )
        starts = starts[still]
        first, end = (np.searchsorted(track, track[starts], side) for side in ("left", "right"))
        np.add.at(edges, np.maximum(starts - _SPIN_UP, first), 1)
        np.add.at(edges, np.minimum(starts + size + _SPIN_UP, end), -1)
    steps, own = np.abs(np.diff(z))[recording.linked], track[1:][recording.linked]
    counts, paths = (np.bincount(own, terms, track[-1] + 1) for terms in (None, steps))
    stays_put = np.isin(counts, _BRIEF) & (paths < _PUT * steps.mean() * counts)
    return (np.cumsum(edges)[:-1] > 0) | stays_put[track]
