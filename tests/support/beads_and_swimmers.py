"""Passive beads and overdamped swimmers in few or short tracks, and what the fit calls each.

In frames, with D_t = 0.5. Each seed draws another camera, drift and swimmer.
"""

import zlib
from typing import NamedTuple

import numpy as np
import pandas as pd

from .experiments import Experiment

TRACKS, FRAMES = (1, 2, 3, 10), (40, 100, 500, 3000)
NEAR = 0.25  # how far the U of a bead that is given as a swimmer may be from its drift's speed


class Cell(NamedTuple):
    swims: bool
    drifts: bool
    tracks: int
    frames: int

    @property
    def particle(self) -> str:
        return "swimmers" if self.swims else "beads"

    @property
    def kind(self) -> str:
        return f"{self.particle} in a drift" if self.drifts else self.particle

    def __str__(self) -> str:
        return f"{self.kind}, {self.tracks} of {self.frames} frames"

    def record(self, seed: int) -> pd.DataFrame:
        """One film in four has angles."""
        random = np.random.default_rng([zlib.crc32(str(self).encode()), seed])
        noise = random.uniform(0, 0.7)
        random_step = np.sqrt(2 + 4 * noise**2)  # of diffusion and noise, root mean square
        # From a drift that hardly shows in 3,000 frames to one that is as long as that step
        drift = random_step * 30 ** -random.random() * np.exp(2j * np.pi * random.random())
        velocity = random.uniform(2, 4) * random_step
        experiment = Experiment(
            velocity=velocity if self.swims else 0.0,
            d_trans=0.5,
            d_rot=0.05 * 25 ** -random.random(),
            position_noise=noise,
            angle_noise=0.05 if seed % 4 == 3 else None,
            tracks=self.tracks,
            frames=self.frames,
            substeps=4,
            drift=drift if self.drifts else 0j,
            exposure=random.choice([0, 0.5, 1]),
        )
        return experiment.record(random)


CELLS = [
    Cell(swims, drifts, tracks, frames)
    for swims in (False, True)
    for drifts in (False, True)
    for tracks in TRACKS
    for frames in FRAMES
]


def outcome(fit, swims: bool) -> dict[str, bool]:
    """It is wrong to call a swimmer passive, or to let a bead swim other than as its drift."""
    words, velocity = " ".join(str(fit).split()), fit.parameters().loc["velocity"]
    is_passive = "No swimming shows" in words or "fitted as passive" in words
    is_measured = velocity["status"] == "measured"
    moved = fit.points().groupby("track")[["t", "x", "y"]].diff().sum()
    drift = np.hypot(moved["x"], moved["y"]) / moved["t"]
    as_drift = "a passive one in a drift" in words and abs(velocity["value"] / drift - 1) < NEAR
    return {
        "usable": fit.quality != "poor",
        "wrong": is_passive if swims else is_measured and not as_drift,
        "measured": is_measured,
        "passive": is_passive,
    }
