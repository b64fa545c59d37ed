"""Every reported quantity as a function of the parameters, on a scale that suits its profile."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....base.arrays import Floats
from ..likelihood.space import Space
from ..model.parameters import (
    ANGLE_NOISE,
    D_ROT,
    D_TRANS,
    MASS_TIME,
    NOISE_TIME,
    POSITION_NOISE,
    SPIN_TIME,
    TURN,
    VELOCITY,
)
from ..model.swimming import persistence_times


@dataclass(frozen=True)
class Quantity:
    """Its level is a logarithm that stays finite at 0, and at infinity if `large` is finite."""

    raised: Callable[[Floats], Floats]  # the quantity to its `power`, for each set of parameters
    small: float
    large: float = math.inf
    power: int = 1
    signed: bool = False

    def value(self, p: Floats) -> float:
        raised = float(self.raised(p[None])[0])
        return math.inf if raised > 1e6 * self.large else raised ** (1 / self.power)

    def level(self, sets: Floats) -> Floats:
        raised = self.raised(sets)
        if self.signed:
            return np.arcsinh(raised / self.small)
        return np.log1p(raised / self.small) - np.log1p(raised / self.large)

    def end(self, side: int) -> float:
        """The level beyond which there is nothing to find."""
        if self.signed:
            return side * math.inf
        return math.log(self.large / self.small) if side > 0 else 0.0

    def from_level(self, level: float) -> float:
        if self.signed:
            return self.small * math.sinh(level)
        remaining = 1 - math.exp(level - self.end(1))
        if remaining <= 0:
            return math.inf
        return max(self.small * math.expm1(level) / remaining, 0) ** (1 / self.power)


def quantities(space: Space, best: Floats, frames: float) -> dict[str, Quantity]:
    """Scaled to the `best` parameters, and to a recording of so many `frames` in all."""

    def parameter(index: int, small: float | None = None) -> Quantity:
        power = 2 if index in space.squared else 1
        small = small or space.scales[index]
        return Quantity(lambda p: p[:, index] ** power, small, power=power, signed=index == TURN)

    slow = 1e-2 / frames
    d_rot = best[D_ROT] / math.sqrt(1 + best[D_ROT] * best[SPIN_TIME]) + slow  # or 1/persistence
    least_d_trans = space.scales[D_TRANS] * (1 + best[NOISE_TIME]) ** 2
    fast = (best[VELOCITY] ** 2 + 1e-4) / (least_d_trans * d_rot)

    def speed_squared(p: Floats) -> Floats:
        return p[:, VELOCITY] ** 2 / ((p[:, D_TRANS] + 1e-12 * least_d_trans) * p[:, D_ROT])

    def d_eff(p: Floats) -> Floats:
        return p[:, D_TRANS] + p[:, VELOCITY] ** 2 * persistence_times(p) / 2

    return {
        "velocity": parameter(VELOCITY),
        "d_trans": parameter(D_TRANS, least_d_trans),
        "d_rot": parameter(D_ROT, slow),
        "rotation_time": parameter(SPIN_TIME),
        "translation_time": parameter(MASS_TIME),
        "angular_velocity": parameter(TURN),
        "position_noise": parameter(POSITION_NOISE),
        "angle_noise": parameter(ANGLE_NOISE),
        "beta": Quantity(lambda p: p[:, D_ROT] * p[:, SPIN_TIME], 0.3 * d_rot),
        "speed": Quantity(speed_squared, min(1e-3 * fast, 0.01), fast, power=2),
        "mass": Quantity(lambda p: p[:, D_ROT] * p[:, MASS_TIME], 0.3 * d_rot),
        "chirality": Quantity(lambda p: p[:, TURN] / p[:, D_ROT], 1, signed=True),
        "d_eff": Quantity(d_eff, 1e-3 * float(d_eff(best[None])[0]) + 1e-12),
    }
