"""Synthetic experiments: the Langevin equations in small steps, then a camera and a tracker.

Nothing here comes from the package, so that a fault there cannot hide behind the same fault here.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import integrate, ndimage, signal

from .arena import confined, trapped
from .tracker import Tracker


@dataclass(frozen=True)
class Experiment:
    velocity: float
    d_trans: float
    d_rot: float
    rotation_time: float = 0.0
    translation_time: float = 0.0
    angular_velocity: float = 0.0
    position_noise: float = 0.0
    angle_noise: float | None = None  # None: the camera sees no angles
    marker_offset: float = 0.0  # from the marker to the direction of swimming
    tracks: int = 1
    frames: int = 1000
    frame_time: float = 1.0
    lost: float = 0.0  # the share of frames
    tumbling: bool = False  # then d_rot is the rate of tumbles to a random direction
    substeps: int = 16

    # What a real laboratory adds
    wander: float = 0.0  # the speed's relative standard deviation
    wander_frames: float = 30.0  # and its memory
    drift: complex = 0j
    arena: tuple[str, float] | None = None  # "dish", "box" or "bouncy dish", and half its width
    trap: float = 0.0  # the rate at which a harmonic force closes a distance to the origin
    rest: int = 0  # frames before the motor starts
    stuck: int = 0  # further tracks, of particles that never move
    point_offset: complex = 0j  # from the centre to the tracked point; real if it is straight ahead
    exposure: float = 0.0  # in frames
    tails: float = math.inf  # the degrees of freedom of the noise, which is Student's t
    tracker: Tracker = Tracker()  # noqa: RUF009  (it is frozen)

    def but(self, **changes) -> "Experiment":
        """The changes may also be the tracker's."""
        its = {name: changes.pop(name) for name in vars(self.tracker) if name in changes}
        return replace(self, tracker=replace(self.tracker, **its), **changes)

    def truth(self) -> pd.Series:
        """What a fit should report."""
        names = ["velocity", "d_trans", "d_rot", "rotation_time", "translation_time"]
        names += ["angular_velocity", "position_noise"]
        names += [] if self.angle_noise is None else ["angle_noise"]
        d_rot, tau = self.d_rot, self.rotation_time

        def envelope(t):
            return math.exp(-d_rot * (t + (tau * math.expm1(-t / tau) if tau else 0)))

        end = 50 / d_rot + 10 * math.sqrt(tau / d_rot)
        persistence = integrate.quad(envelope, 0, end, weight="cos", wvar=self.angular_velocity)[0]
        thermal = math.sqrt(self.d_trans * d_rot)
        derived = {
            "beta": d_rot * tau,
            "speed": self.velocity / thermal if thermal else math.inf,
            "mass": d_rot * self.translation_time,
            "chirality": self.angular_velocity / d_rot,
            "d_eff": self.d_trans + self.velocity**2 * persistence / 2,
        }
        return pd.Series({name: getattr(self, name) for name in names} | derived)

    def record(self, seed) -> pd.DataFrame:
        random = np.random.default_rng(seed)
        z, theta = self._motion(random)
        z, theta = self._exposed(z + self.point_offset * np.exp(1j * theta)), self._exposed(theta)
        z = z + self.position_noise * (self._noise(random, z) + 1j * self._noise(random, z))
        marker = None
        if self.angle_noise is not None:
            marker = theta - self.marker_offset + self.angle_noise * self._noise(random, z)
        table = self.tracker.table(z, marker, random)
        table["t"] *= self.frame_time
        return table[random.random(len(table)) >= self.lost].reset_index(drop=True)

    def _motion(self, random):
        """Position and heading at every substep, a row for each track."""
        h = self.frame_time / self.substeps
        run_in = math.ceil(12 * max(self.rotation_time, self.translation_time) / h)
        shape = self.tracks + self.stuck, run_in + self.frames * self.substeps
        moving = np.ones(shape, bool)
        moving[self.tracks :] = False
        moving[:, : run_in + self.rest * self.substeps] &= not self.rest

        turns = moving * (self.angular_velocity * h + self._random_turns(random, shape, h))
        theta = random.uniform(0, 2 * np.pi, (shape[0], 1)) + np.cumsum(turns, axis=1)
        kicks = math.sqrt(2 * self.d_trans * h) * _complex_normal(random, shape)
        kicks, speed = moving * (kicks + self.drift * h), moving * self._speeds(random, shape)
        if self.arena:
            z, theta = confined(theta, speed * h, kicks, self.translation_time / h, *self.arena)
        else:
            heading = np.exp(1j * theta)
            heading[:, 1:] = (heading[:, 1:] + heading[:, :-1]) / 2
            moves = _relaxed(speed * h * heading + kicks, self.translation_time / h)
            z = trapped(moves, self.trap * h) if self.trap else np.cumsum(moves, axis=1)
        return z[:, run_in:], theta[:, run_in:]

    def _random_turns(self, random, shape, h):
        if self.tumbling:
            return (random.random(shape) < self.d_rot * h) * random.uniform(-np.pi, np.pi, shape)
        kicks = math.sqrt(2 * self.d_rot * h) * random.standard_normal(shape)
        return _relaxed(kicks, self.rotation_time / h)

    def _speeds(self, random, shape):
        if not self.wander:
            return self.velocity
        kept = math.exp(-1 / (self.wander_frames * self.substeps))
        white = random.standard_normal(shape)
        white[:, 1:] *= math.sqrt(1 - kept**2)
        return self.velocity * (1 + self.wander * signal.lfilter([1], [1, -kept], white, axis=1))

    def _exposed(self, path):
        if open_for := round(self.exposure * self.substeps):
            path = ndimage.uniform_filter1d(path, open_for, axis=1, mode="nearest")
        return path[:, open_for // 2 :: self.substeps]

    def _noise(self, random, like):
        if self.tails == math.inf:
            return random.standard_normal(like.shape)
        return random.standard_t(self.tails, like.shape) * math.sqrt(1 - 2 / self.tails)


def _complex_normal(random, shape):
    return random.standard_normal(shape) + 1j * random.standard_normal(shape)


def _relaxed(pushes, time):
    """The moves of time·dv/dt = push − v in each step, by the trapezoidal rule."""
    if not time:
        return pushes
    return signal.lfilter([1, 1], [2 * time + 1, 1 - 2 * time], pushes, axis=1)


def pooled(*recordings: pd.DataFrame) -> pd.DataFrame:
    return pd.concat(
        [
            part.assign(track=part["track"] * len(recordings) + i)
            for i, part in enumerate(recordings)
        ],
        ignore_index=True,
    )


# In centimetres and seconds: β = 0.45, Ū = 15, μ = 0.18 and Ω = 0.8.
ROBOT = Experiment(
    velocity=8.2,
    d_trans=0.2,
    d_rot=1.5,
    rotation_time=0.3,
    translation_time=0.12,
    angular_velocity=1.2,
    position_noise=0.01,
    angle_noise=0.02,
    marker_offset=0.6,
    tracks=6,
    frames=1000,
    frame_time=0.02,
    lost=0.02,
)
# In micrometres and seconds: a sphere 2 µm across, in water.
COLLOID = Experiment(
    velocity=2.0,
    d_trans=0.22,
    d_rot=0.16,
    position_noise=0.05,
    tracks=10,
    frames=600,
    frame_time=0.1,
    lost=0.02,
)
CASES = {
    "robot": ROBOT,
    "one-track": ROBOT.but(tracks=1, frames=2500),
    "no-angles": ROBOT.but(angle_noise=None),
    "colloid": COLLOID,
    "passive": COLLOID.but(velocity=0.0),
}
