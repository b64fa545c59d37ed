"""The parameters, as columns of an array with a row for each set of values."""

import numpy as np

from ...base.arrays import Floats

# Those that leave the costly integrals of `moments` as they are come first.
NAMES = (
    "velocity",
    "d_trans",
    "position_noise",
    "angle_noise",
    "marker_offset",
    "translation_time",
    "d_rot",
    "rotation_time",
    "angular_velocity",
)
VELOCITY, D_TRANS, POSITION_NOISE, ANGLE_NOISE, OFFSET, MASS_TIME, D_ROT, SPIN_TIME, TURN = range(9)
OF_ROTATION = [D_ROT, SPIN_TIME, TURN]
OF_ANGLES = [ANGLE_NOISE, *OF_ROTATION]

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
    """One set of parameters; those not named are 0."""
    return np.array([named.get(name, 0.0) for name in NAMES])
