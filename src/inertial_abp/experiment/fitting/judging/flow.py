"""Do the particles move together, as in a flow that changes? Free swimmers do not.

Each slow wave in one particle's steps then has the same phase in the others'. Among free swimmers
the phases are unrelated, however long each keeps its direction.
"""

import numpy as np
from scipy import fft

from ....base.arrays import Floats
from ..model.parameters import Parameters
from ..recording import Recording

_GROUPS = 32  # of particles, so that the cost does not grow with the number of pairs
_SURE = 4  # standard errors
_SHARED = 1 / 3  # of the fitted square speed, at which U is over a fifth too high


def move_together(recording: Recording, times: Floats, p: Parameters) -> bool:
    """Whether that gives much of the swimming or coasting in `p`. `times` are the user's."""
    at = np.flatnonzero(recording.linked)
    frames = np.round(times[recording.row[at]] / recording.time_unit)
    cell = recording.particle[at] % _GROUPS, np.unique(frames, return_inverse=True)[1]
    steps, counts = np.zeros((2, _GROUPS, cell[1].max() + 1), complex)
    np.add.at(steps, cell, np.diff(recording.without_drift(recording.mean_velocity).z)[at])
    np.add.at(counts, cell, 1)
    rate = p.d_rot + abs(p.angular_velocity) if p.velocity else 1 / max(p.translation_time, 1)
    least = _SHARED * (p.velocity**2 or 2 * p.d_trans * rate) * _of_pairs(counts).sum()
    # Much faster waves than the fitted motion has, as of a shaking camera, do not pass for it.
    rates = 2 * np.pi * np.abs(fft.fftfreq(steps.shape[1]))
    waves = fft.fft(steps, norm="ortho")[:, np.argsort(rates)[: np.sum(rates < 3 * rate) + 4]]
    shared, variance = (np.cumsum(_of_pairs(own)) for own in (waves, np.abs(waves) ** 2))
    return bool(least and np.any(shared > np.maximum(_SURE * np.abs(variance) ** 0.5, least)))


def _of_pairs(groups: np.ndarray) -> Floats:
    """The sum of the products of different groups."""
    return np.abs(groups.sum(axis=0)) ** 2 - np.sum(np.abs(groups) ** 2, axis=0)
