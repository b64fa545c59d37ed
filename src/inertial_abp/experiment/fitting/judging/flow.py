"""Do the particles move together, as in a flow that changes in time? Free swimmers do not.

In a common flow, each slow Fourier mode of one particle's steps has the same phase as in the other
particles' steps. Among free swimmers the phases are unrelated, however long each keeps its
direction. Only tracks of the same video are compared: separate videos share no flow, but often
start alike.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import fft

from ....base.arrays import Complexes, Floats, Integers
from ..model.parameters import Parameters
from ..recording import Recording

_GROUPS = 32  # Particles are summed in groups, so that the cost does not grow with their pairs.
_SURE = 4  # standard errors
_SHARED = 1 / 3  # If this share of the fitted U² is common motion, U is over a fifth too high.


class _Modes(NamedTuple):
    """The slow Fourier modes of one video."""

    frequency: Floats
    shared: Floats  # the sum over pairs of particles of the product of their amplitudes
    variance: Floats  # of `shared`, if the phases are unrelated
    pairs: float  # of simultaneous steps


def move_together(recording: Recording, times: Floats, videos: Integers, p: Parameters) -> bool:
    """Whether common motion explains much of the swimming, or of the mass, that `p` has.

    `times` and `videos` have a value for each row of the user's table.
    """
    at = np.flatnonzero(recording.linked)
    rows, particle = recording.row[at], recording.particle[at]
    steps = np.diff(recording.without_drift(recording.mean_velocity).z)[at]
    frames = np.round(times[rows] / recording.time_unit)
    rate = p.d_rot + abs(p.angular_velocity) if p.velocity else 1 / max(p.translation_time, 1)
    # Motion that is much faster than the fitted one, such as a shaking camera's, cannot mimic it.
    modes = [
        _slow_modes(steps[own], particle[own], frames[own], fastest=3 * rate)
        for own in pd.Series(at).groupby(videos[rows]).indices.values()
    ]
    least = _SHARED * (p.velocity**2 or 2 * p.d_trans * rate) * sum(own.pairs for own in modes)
    slowest_first = np.argsort(np.concatenate([own.frequency for own in modes]), kind="stable")
    shared = np.concatenate([own.shared for own in modes])[slowest_first].cumsum()
    variance = np.concatenate([own.variance for own in modes])[slowest_first].cumsum()
    return bool(least and np.any(shared > np.maximum(_SURE * np.abs(variance) ** 0.5, least)))


def _slow_modes(steps: Complexes, particle: Integers, frames: Floats, fastest: float) -> _Modes:
    """The modes up to the angular frequency `fastest`, and four more."""
    slot = particle % _GROUPS, np.unique(frames, return_inverse=True)[1]
    sums, counts = np.zeros((2, _GROUPS, slot[1].max() + 1), complex)
    np.add.at(sums, slot, steps)
    np.add.at(counts, slot, 1)
    frequency = 2 * np.pi * np.abs(fft.fftfreq(sums.shape[1]))
    slow = np.argsort(frequency)[: np.sum(frequency < fastest) + 4]
    amplitudes = fft.fft(sums, norm="ortho")[:, slow]
    shared, variance = _of_pairs(amplitudes), _of_pairs(np.abs(amplitudes) ** 2)
    return _Modes(frequency[slow], shared, variance, _of_pairs(counts).sum())


def _of_pairs(groups: np.ndarray) -> Floats:
    """Σ aᵢ·conj(aⱼ) over all pairs of different groups i and j."""
    return np.abs(groups.sum(axis=0)) ** 2 - np.sum(np.abs(groups) ** 2, axis=0)
