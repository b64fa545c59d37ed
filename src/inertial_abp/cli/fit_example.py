"""The robot of `iabp fit --example`: simulated, then filmed by an imperfect camera."""

import math
from dataclasses import asdict

import numpy as np
import pandas as pd

from ..api.simulate import simulate
from ..theory.validity.prediction import Experiment

TRACKS, FRAMES, FRAME_TIME = 12, 2000, 0.02
LOST = 0.01  # the share of frames
MARKER_OFFSET = math.radians(25)  # from the marker to the direction of motion

# In millimetres and seconds, like a vibrating toy robot
ROBOT = Experiment(
    velocity=60,
    d_trans=20,
    d_rot=1.5,
    rotation_time=0.3,
    translation_time=0.12,
    angular_velocity=1.2,
)
POSITION_NOISE, ANGLE_NOISE = 0.1, 0.02


def truth() -> dict[str, float]:
    """Under the names of the fit's parameters."""
    noises = {"position_noise": POSITION_NOISE, "angle_noise": ANGLE_NOISE}
    return asdict(ROBOT) | noises | asdict(ROBOT.particle) | {"d_eff": ROBOT.effective_diffusion()}


def filmed() -> pd.DataFrame:
    """The table that a tracker would write."""
    frame_time = FRAME_TIME * ROBOT.d_rot
    true = simulate(
        np.arange(FRAMES) * frame_time,
        **asdict(ROBOT.particle),
        trajectories=TRACKS,
        keep_trajectories=TRACKS,
        scheme="exact-rotation",
        dt=frame_time / 20,
    ).tracks()
    camera = np.random.default_rng(1)
    length = math.sqrt(ROBOT.d_trans / ROBOT.d_rot)
    marker = camera.normal(true.theta - MARKER_OFFSET, ANGLE_NOISE)
    table = pd.DataFrame(
        {
            "robot": true.trajectory,
            "time (s)": true.t / ROBOT.d_rot,
            "x (mm)": camera.normal(true.x * length, POSITION_NOISE),
            "y (mm)": camera.normal(true.y * length, POSITION_NOISE),
            "angle (deg)": np.degrees(marker) % 360,
        }
    )
    return table[camera.uniform(size=len(table)) > LOST]
