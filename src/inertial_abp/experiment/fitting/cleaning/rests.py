"""Stuck particles and rests: stretches that move by no more than the camera's noise."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ....base.arrays import Flags
from ..recording import Recording

# A window of this many points is at rest if the variance of its positions is under this share of
# the 90th percentile of all windows. Diffusion hardly ever stays that low. If the other particles
# are slow, only the longer windows show a rest.
_STILL = {32: 1 / 30, 64: 1 / 15, 128: 1 / 15}
# The variance must also be under this multiple of the mean square step, so that slow, smooth motion
# is kept. The ratio is ½ for pure noise, and 5 or more for diffusion.
_JITTERING = 1.2
_SPIN_UP = 8  # points
# A piece with this few steps may hold no whole window, as when the tracker briefly follows a speck
# of dust. It is at rest if its mean step is under _STILL_STEP times that of all tracks.
_BRIEF, _STILL_STEP = range(3, 40), 0.1


def resting(recording: Recording) -> Flags:
    """The points at rest, and a few on either side, where a motor speeds up or slows down."""
    z, track = recording.z, recording.track
    edges = np.zeros(len(z) + 1, int)
    for size, share in _STILL.items():
        starts = np.arange(0, len(z) - size + 1, size // 4)
        if not len(starts := starts[track[starts] == track[starts + size - 1]]):
            break
        # With its first point subtracted, a window without any move has a variance of exactly 0.
        windows = sliding_window_view(z, size)[starts] - z[starts, None]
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
    stays_put = np.isin(counts, _BRIEF) & (paths < _STILL_STEP * steps.mean() * counts)
    return (np.cumsum(edges)[:-1] > 0) | stays_put[track]
