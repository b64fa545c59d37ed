"""The parameters, as columns of an array with a row for each set of values."""

from typing import Any, NamedTuple

import numpy as np

from ....base.arrays import Floats


class Parameters(NamedTuple):
    """The costly integrals in `swimming.py` depend only on the last four."""

    drift_x: float = 0.0
    drift_y: float = 0.0
    velocity: float = 0.0
    d_trans: float = 0.0
    position_noise: float = 0.0
    angle_noise: float = 0.0
    marker_offset: float = 0.0  # from the measured angle to the direction of swimming
    # From the centre of rotation to the tracked point, in the frame that turns with the marker
    point_offset_x: float = 0.0
    point_offset_y: float = 0.0
    exposure: float = 0.0
    noise_time: float = 0.0  # the memory of the motion that the heading does not explain
    translation_time: float = 0.0
    d_rot: float = 0.0
    rotation_time: float = 0.0
    angular_velocity: float = 0.0

    @property
    def wanders(self) -> bool:
        """Whether the noise lasts clearly longer than mass and the camera would make it."""
        return self.noise_time > 2 * (self.translation_time + CAMERA_MEMORY)


NAMES = Parameters._fields
DRIFT_X, DRIFT_Y, VELOCITY, D_TRANS, POSITION_NOISE, ANGLE_NOISE, MARKER_OFFSET = range(7)
POINT_OFFSET_X, POINT_OFFSET_Y, EXPOSURE, NOISE_TIME = range(7, 11)
MASS_TIME, D_ROT, SPIN_TIME, TURN = range(11, 15)
DRIFT, POINT_OFFSET = ("drift_x", "drift_y"), ("point_offset_x", "point_offset_y")

# Cameras and video files smooth a little beyond their exposure. So a memory of this many frames,
# on top of a whole frame's blur, may be theirs and is no evidence of inertia or swimming.
CAMERA_MEMORY = 1.0

# Every reported quantity in the order shown, with its powers of length and time.
DIMENSIONS = {
    "velocity": (1, -1),
    "d_trans": (2, -1),
    "d_rot": (0, -1),
    "rotation_time": (0, 1),
    "translation_time": (0, 1),
    "angular_velocity": (0, -1),
    "position_noise": (1, 0),
    "angle_noise": (0, 0),
    "beta": (0, 0),
    "speed": (0, 0),
    "mass": (0, 0),
    "chirality": (0, 0),
    "d_eff": (2, -1),
}
SIGNED = ("angular_velocity", "chirality")
# Fixing a derived quantity settles this parameter.
SETTLES = {
    "beta": "rotation_time",
    "mass": "translation_time",
    "chirality": "angular_velocity",
    "speed": "velocity",
    "d_eff": "velocity",
}


def values(**named: float) -> Floats:
    return np.array(Parameters(**named), float)


def changed(p: Floats | Parameters, **named: float) -> Floats:
    return np.array(Parameters(*p)._replace(**named))


def drift(p: Floats) -> Any:
    """As a complex number, for one set of parameters or for each."""
    return p[..., DRIFT_X] + 1j * p[..., DRIFT_Y]


def of_angle(sets: Floats) -> Floats:
    """The unwrapped angle moves just as one coordinate of a passive particle with these would."""
    passive = np.zeros_like(sets)
    its = [DRIFT_X, D_TRANS, NOISE_TIME, POSITION_NOISE, EXPOSURE]
    passive[:, its] = sets[:, [TURN, D_ROT, SPIN_TIME, ANGLE_NOISE, EXPOSURE]]
    return passive
