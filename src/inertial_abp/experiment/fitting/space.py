"""Coordinates for the search: linear near 0, a bound that can be reached, and logarithmic beyond.

Each diffusion coefficient is taken over one frame, since that is what the data pin down whatever
the inertia.
"""

import math
from collections.abc import Mapping

import numpy as np

from ...base.arrays import Floats
from .model import (
    ANGLE_NOISE,
    D_ROT,
    D_TRANS,
    MASS_TIME,
    NAMES,
    OFFSET,
    POSITION_NOISE,
    SETTLES,
    SPIN_TIME,
    TURN,
    VELOCITY,
    values,
)
from .moments import persistence_times
from .recording import Recording


class Space:
    def __init__(
        self, recording: Recording, fixed: Mapping[str, float], turns: Floats | None, guided: bool
    ) -> None:
        """`turns` are the angle's measured steps; if `guided`, the angle predicts the motion."""
        self.fixed = fixed
        self._given = {NAMES.index(name): fixed[name] for name in fixed if name in NAMES}
        self.jitter = jitter = _roughness(np.diff(recording.z)[np.diff(recording.track) == 0])
        self.scales = values(
            velocity=0.02 if guided else 1e-4,
            d_trans=1e-3 * jitter,
            position_noise=1e-3 * jitter,
            angle_noise=1 if turns is None else 1e-3 * _roughness(turns),
            marker_offset=1,
            translation_time=0.3,
            d_rot=1e-9,
            rotation_time=0.3,
            angular_velocity=0.01,
        )
        # The likelihood is regular at 0 in these only as squares.
        self.squared = [POSITION_NOISE, ANGLE_NOISE, *([] if guided else [VELOCITY])]
        slowest = min(30 * recording.longest, 1e5)
        # Without angles, swimming that turns within a frame cannot be told from diffusion.
        fastest = 1.0 if turns is None else math.pi
        most = [1e6, 1e3, 1e3, 10, 1, slowest, fastest, slowest, 1.5 * fastest]
        self.high = np.arcsinh(most / self.scales)
        self.low = np.zeros_like(self.high)
        self.high[OFFSET], self.low[D_ROT] = np.inf, 1e-3
        self.low[[OFFSET, TURN]] = -self.high[[OFFSET, TURN]]
        held = {SETTLES.get(name, name) for name in fixed}
        held |= {"angle_noise"} if turns is None else set()
        held |= set() if guided else {"marker_offset"}
        self.free = frozenset(i for i, name in enumerate(NAMES) if name not in held)

    def coordinates(self, p: Floats) -> Floats:
        q = p.copy()
        q[[i for i in range(len(q)) if i not in self.free]] = 0
        for i, value in self._given.items():
            q[i] = value
        q[D_ROT] /= 1 + 2 * q[SPIN_TIME]
        q[D_TRANS] /= (1 + q[MASS_TIME]) ** 2
        q[self.squared] **= 2
        x = np.arcsinh(q / self.scales)
        x[OFFSET] = q[OFFSET]
        return x.clip(self.low, self.high)

    def parameters(self, x: Floats) -> Floats:
        """A set of parameters for each row of coordinates."""
        p = np.sinh(x.clip(-50, 50)) * self.scales
        p[:, OFFSET] = x[:, OFFSET]
        for i in self.squared:
            np.sqrt(p[:, i], out=p[:, i])
        self._hold(p)
        p[:, D_ROT] *= 1 + 2 * p[:, SPIN_TIME]
        p[:, D_TRANS] *= (1 + p[:, MASS_TIME]) ** 2
        self._hold(p)
        if len(self.fixed) > len(self._given):
            self._hold_derived(p)
        return p

    def endless(self, x: Floats) -> set[int]:
        """The relaxation times that are so far beyond the tracks as to be as good as infinite."""
        return {i for i in (SPIN_TIME, MASS_TIME) if x[i] > self.high[i] - 1}

    def _hold(self, p: Floats) -> None:
        for i, value in self._given.items():
            p[:, i] = value

    def _hold_derived(self, p: Floats) -> None:
        fixed, d_rot = self.fixed, p[:, D_ROT]
        if "beta" in fixed:
            p[:, SPIN_TIME] = fixed["beta"] / d_rot
        if "mass" in fixed:
            p[:, MASS_TIME] = fixed["mass"] / d_rot
        if "chirality" in fixed:
            p[:, TURN] = fixed["chirality"] * d_rot
        if "speed" in fixed:
            p[:, VELOCITY] = fixed["speed"] * np.sqrt(p[:, D_TRANS] * d_rot)
        if "d_eff" in fixed:
            p[:, D_TRANS] = np.minimum(p[:, D_TRANS], fixed["d_eff"])
            p[:, VELOCITY] = np.sqrt(2 * (fixed["d_eff"] - p[:, D_TRANS]) / persistence_times(p))


def _roughness(steps: np.ndarray) -> float:
    """Roughly the variance of a step that its forerunners do not foretell."""
    squares = [np.abs(np.diff(steps, order)) ** 2 for order in range(3)]
    return max(min(float(np.quantile(square, 0.7)) for square in squares), 1e-6 * squares[0].mean())
