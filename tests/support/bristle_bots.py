"""Toy robots as they are really filmed: one short track, steady but for the motor's power.

In pixels and seconds, at 30 frames a second. Each seed draws another robot.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import signal

FRAME_TIME, _SUBSTEPS = 1 / 30, 4
NEAR = 0.25  # how far U may be from the speed that the robot is seen to have


@dataclass(frozen=True)
class Bots:
    radii: tuple[float, float] = (20, 45)
    starts_and_stops: bool = False
    rough: bool = False  # It rocks, its turning rate wanders, and its angle has systematic errors.
    point_offset: complex = 0j  # from the centre to the tracked point; real if it is straight ahead
    has_angles: bool = True

    def record(self, seed) -> tuple[pd.DataFrame, float, float]:
        """The track, and the mean speed and turning rate of the tracked point while it runs."""
        random, h = np.random.default_rng(seed), FRAME_TIME / _SUBSTEPS
        t = h * np.arange(random.integers(300, 800) * _SUBSTEPS)

        def wandering(size, memory):
            kept, white = np.exp(-h / memory), random.standard_normal(len(t))
            white[1:] *= np.sqrt(1 - kept**2)
            return size * signal.lfilter([1], [1, -kept], white)

        running = np.ones(len(t))
        if self.starts_and_stops:
            before, after, spin_up = *random.uniform(0, 1.5, 2), random.uniform(0.1, 0.5)
            running = (np.minimum(t - before, t[-1] - after - t) / spin_up).clip(0, 1)
        power = running * (1 + wandering(random.uniform(0.05, 0.2), random.uniform(0.3, 2)))
        speed = 3 * 24 ** random.random()
        turn = random.choice([-1, 1]) * speed / random.uniform(*self.radii)
        turns = h * turn * power * (1 + wandering(0.1 if self.rough else 0, 1))
        turns += running * np.sqrt(2 * 0.001 * h) * random.standard_normal(len(t))
        theta = random.uniform(0, 2 * np.pi) + np.cumsum(turns)
        z = np.cumsum(h * speed * power * np.exp(1j * (theta - turns / 2)))
        z += self.point_offset * np.exp(1j * theta)
        seen = abs(np.mean((np.diff(z) / np.exp(1j * theta[1:]))[running[1:] == 1])) / h

        axis = theta + random.uniform(0, np.pi)
        if self.rough:
            axis += 0.03 * np.sin(2 * axis) + running * wandering(0.02, 0.3)
            z += running * (wandering(0.2, 0.1) + 1j * wandering(0.2, 0.1))
        t, z, axis = (series[::_SUBSTEPS] for series in (t, z, axis))
        x, y = random.normal([z.real, z.imag], random.uniform(0.02, 0.2))
        axis = random.normal(random.choice([-1, 1]) * axis, random.uniform(0.002, 0.02)) % np.pi
        track = pd.DataFrame({"track": 0, "t": t, "x": x + 300, "y": y + 200, "theta": axis})
        rate = turns[running == 1].mean() / h
        return track if self.has_angles else track.drop(columns="theta"), seen, rate


_STRAIGHT = (500, 5000)
BOTS = {
    "circling": Bots(),
    "circling, starts and stops": Bots(starts_and_stops=True),
    "circling, rough": Bots(starts_and_stops=True, rough=True),
    "circling, tracked point behind": Bots(point_offset=-6),
    "circling, no angles": Bots(starts_and_stops=True, has_angles=False),
    "straight": Bots(_STRAIGHT),
    "straight, starts and stops": Bots(_STRAIGHT, starts_and_stops=True),
    "straight, rough": Bots(_STRAIGHT, starts_and_stops=True, rough=True),
    "straight, tracked point behind": Bots(_STRAIGHT, point_offset=-6),
    "straight, no angles": Bots(_STRAIGHT, starts_and_stops=True, has_angles=False),
}


def outcome(fit, speed: float) -> dict[str, bool]:
    """None of these robots has mass."""
    velocity = fit.parameters().loc["velocity"]
    return {
        "U is right": velocity["status"] == "measured"
        and abs(velocity["value"] / speed - 1) < NEAR,
        "called passive": "No swimming shows" in str(fit),
        "mass claimed": fit.inertia["translational"] == "detected",
        "poor": fit.quality == "poor",
    }
