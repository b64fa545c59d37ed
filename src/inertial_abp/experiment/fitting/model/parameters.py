"""The parameters, as columns of an array with a row for each set of values."""

import numpy as np

from ....base.arrays import Floats

# Those that leave the costly integrals of `swimming` as they are come first.
NAMES = (
    "drift_x",
    "drift_y",
    "velocity",
    "d_trans",
    "position_noise",
    "angle_noise",
    "marker_offset",  # from the measured angle to the direction of swimming
    "lever_x",  # from the centre of rotation to the tracked point, seen from the marker
    "lever_y",
    "exposure",
    "noise_time",  # the memory of the motion that the heading does not explain
    "translation_time",
    "d_rot",
    "rotation_time",
    "angular_velocity",
)
DRIFT_X, DRIFT_Y, VELOCITY, D_TRANS, POSITION_NOISE, ANGLE_NOISE, OFFSET = range(7)
LEVER_X, LEVER_Y, EXPOSURE, NOISE_TIME, MASS_TIME, D_ROT, SPIN_TIME, TURN = range(7, 15)
DRIFT, LEVER, ROTATION = (DRIFT_X, DRIFT_Y), (LEVER_X, LEVER_Y), (D_ROT, SPIN_TIME, TURN)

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
    """One set of parameters; those not named are 0."""
    return np.array([named.get(name, 0.0) for name in NAMES])


def changed(p: Floats, **named: float) -> Floats:
    return values(**dict(zip(NAMES, p, strict=True)) | named)


def drift(p: Floats) -> complex:
    return complex(p[DRIFT_X], p[DRIFT_Y])


def of_angle(sets: Floats) -> Floats:
    """The unwrapped angle moves just as one coordinate of a passive particle with these would."""
    passive = np.zeros_like(sets)
    its = [DRIFT_X, D_TRANS, NOISE_TIME, POSITION_NOISE, EXPOSURE]
    passive[:, its] = sets[:, [TURN, D_ROT, SPIN_TIME, ANGLE_NOISE, EXPOSURE]]
    return passive
