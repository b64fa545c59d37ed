"""Tracks of the fitted model as the camera would see them, for averages that have no closed form.

The sweep's simulator cannot serve: it works in units that need D_t > 0, at up to 2,000 times.
"""

import math

import numpy as np
from scipy import signal

from ...base.arrays import Complexes, Floats
from .model import ANGLE_NOISE, D_ROT, D_TRANS, MASS_TIME, POSITION_NOISE, SPIN_TIME, TURN, VELOCITY
from .recording import Recording

_SUBSTEPS = 3
_LONGEST_RUN_IN = 2000  # frames


def replica(p: Floats, tracks: int, frames: int, pixel: float) -> Recording:
    """Positions are rounded to a `pixel` if that is not 0, which is then part of their noise."""
    random, h = np.random.default_rng(0), 1 / _SUBSTEPS
    run_in = _SUBSTEPS * min(math.ceil(5 * p[MASS_TIME]), _LONGEST_RUN_IN)
    shape = tracks, run_in + frames * _SUBSTEPS

    def kicks(diffusion: float, time: float) -> Floats:
        """Their effect in each step, if that relaxes over `time`, from a stationary start."""
        white, kept = math.sqrt(2 * diffusion * h) * random.standard_normal(shape), _kept(time)
        white[:, 0] /= math.sqrt(1 - kept**2)
        return _relaxed(white, time)

    theta = np.cumsum(p[TURN] * h + kicks(p[D_ROT], p[SPIN_TIME]), axis=1)
    steps = _relaxed(p[VELOCITY] * h * np.exp(1j * theta), p[MASS_TIME])
    steps += kicks(p[D_TRANS], p[MASS_TIME]) + 1j * kicks(p[D_TRANS], p[MASS_TIME])
    z: Complexes = np.cumsum(steps, axis=1)[:, run_in::_SUBSTEPS].ravel()
    noise = math.sqrt(max(p[POSITION_NOISE] ** 2 - pixel**2 / 12, 0))
    z += noise * random.standard_normal(2 * len(z)).view(complex)
    z = np.round(z / pixel) * pixel if pixel else z
    theta = random.normal(theta[:, run_in::_SUBSTEPS].ravel(), p[ANGLE_NOISE])
    track, frame = np.divmod(np.arange(len(z)), frames)
    return Recording(track, frame.astype(float), z, theta, 1, 1)


def _kept(time: float) -> float:
    return math.exp(-1 / (_SUBSTEPS * time)) if time else 0.0


def _relaxed(pushes: np.ndarray, time: float) -> np.ndarray:
    return signal.lfilter([1 - _kept(time)], [1, -_kept(time)], pushes, axis=1)
