"""Tracks of the fitted model as the camera would see them, for averages that have no closed form.

The sweep's simulator cannot be used: its units need D_t > 0, and it has at most 2,000 output times.
"""

import math

import numpy as np
from scipy import signal

from ....base.arrays import Floats
from ..model.parameters import Parameters
from ..recording import Recording

_SUBSTEPS = 5
_LONGEST_RUN_IN = 2000  # frames
_POINTS = (24_000, 72_000)  # fewest and most


def replica(p: Parameters, like: Recording) -> Recording:
    """Positions are rounded to the pixels of `like`. The rounding counts as part of their noise."""
    points = int(np.clip(4 * len(like.t), *_POINTS))
    frames = int(np.clip(like.longest + 1, 100, points / 6))
    random, h = np.random.default_rng(0), 1 / _SUBSTEPS
    run_in = _SUBSTEPS * min(1 + math.ceil(5 * p.translation_time), _LONGEST_RUN_IN)
    shape = points // frames, run_in + frames * _SUBSTEPS

    def kicks(diffusion: float, time: float) -> Floats:
        """Random moves in each substep, with a memory of `time`, from a stationary start."""
        white = math.sqrt(2 * diffusion * h) * random.standard_normal(shape)
        white[:, 0] /= math.sqrt(1 - _kept(time) ** 2)
        return _relaxed(white, time)

    def exposed(path: np.ndarray) -> np.ndarray:
        shutter = np.clip(max(p.exposure * _SUBSTEPS, 1) - np.arange(_SUBSTEPS), 0, 1)
        return sum(
            w * path[:, run_in - i : shape[1] - i : _SUBSTEPS]
            for i, w in enumerate(shutter / shutter.sum())
        ).ravel()

    turns = p.angular_velocity * h + kicks(p.d_rot, p.rotation_time)
    theta = random.uniform(0, math.tau, (shape[0], 1)) + np.cumsum(turns, axis=1)
    heading = np.exp(1j * (theta - turns / 2 + p.marker_offset))
    steps = _relaxed(p.velocity * h * heading, p.translation_time)
    steps += kicks(p.d_trans, p.noise_time) + 1j * kicks(p.d_trans, p.noise_time)
    z, theta = exposed(np.cumsum(steps + complex(p.drift_x, p.drift_y) * h, axis=1)), exposed(theta)
    z += complex(p.point_offset_x, p.point_offset_y) * np.exp(1j * theta)
    noise = math.sqrt(max(p.position_noise**2 - like.pixel**2 / 12, 0))
    z += noise * random.standard_normal(2 * len(z)).view(complex)
    z = np.round(z / like.pixel) * like.pixel if like.pixel else z
    theta = random.normal(theta, p.angle_noise) if like.has_angles else np.full(len(z), np.nan)
    track, frame = np.divmod(row := np.arange(len(z)), frames)
    return Recording(row, track, track, frame.astype(float), z, theta, track, np.isfinite(theta))


def _kept(time: float) -> float:
    """The share of a push that is left after one substep, so that its mean delay is `time`."""
    return time * _SUBSTEPS / (1 + time * _SUBSTEPS)


def _relaxed(pushes: np.ndarray, time: float) -> np.ndarray:
    return signal.lfilter([1 - _kept(time)], [1, -_kept(time)], pushes, axis=1)
