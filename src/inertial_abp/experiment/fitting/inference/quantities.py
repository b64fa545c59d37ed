"""Every reported quantity as a function of the parameters, with a scale for its profile."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....base.arrays import Floats
from ..likelihood.space import Space
from ..model.parameters import DIMENSIONS, NAMES, SIGNED, Parameters
from ..model.swimming import persistence_times


@dataclass(frozen=True)
class Quantity:
    """A quantity q, and the scale on which its profile is followed.

    With r = q**power, the level is ln(1 + r/small) − ln(1 + r/large). It is logarithmic between
    `small` and `large`, but finite at r = 0 and, if `large` is finite, at r = ∞. A profile can
    therefore reach both limits. A signed quantity has the level asinh(r/small).
    """

    formula: Callable[[Parameters], Any]  # It gives r.
    small: float
    large: float = math.inf
    power: int = 1
    signed: bool = False

    def raised(self, sets: Floats) -> Floats:
        return self.formula(Parameters(*sets.T))

    def value(self, p: Floats) -> float:
        raised = float(self.raised(p[None])[0])
        return math.inf if raised > 1e6 * self.large else raised ** (1 / self.power)

    def level(self, sets: Floats) -> Floats:
        raised = self.raised(sets)
        if self.signed:
            return np.arcsinh(raised / self.small)
        return np.log1p(raised / self.small) - np.log1p(raised / self.large)

    def end(self, side: int) -> float:
        """The lowest (side −1) or highest (side +1) level that the quantity can have."""
        if self.signed:
            return side * math.inf
        return math.log(self.large / self.small) if side > 0 else 0.0

    def at(self, side: int, outward_level: float) -> float:
        """The value of the quantity at the level `side * outward_level`."""
        level = side * outward_level
        if self.signed:
            return self.small * math.sinh(level)
        if level >= self.end(1):
            return math.inf
        remaining = -math.expm1(level - self.end(1))
        return max(self.small * math.expm1(level) / remaining, 0) ** (1 / self.power)


def quantities(space: Space, best: Parameters, frames: float) -> dict[str, Quantity]:
    """All quantities by name, with scales that suit the `best` fit and the total of `frames`."""

    def parameter(name: str, small: float | None = None) -> Quantity:
        index = NAMES.index(name)
        power = 2 if index in space.squared else 1
        small = small or space.scales[index]
        return Quantity(lambda p: p[index] ** power, small, power=power, signed=name in SIGNED)

    slow = 1e-2 / frames
    # Roughly the rate at which the heading is lost. Without inertia it is D_r.
    d_rot = best.d_rot / math.sqrt(1 + best.d_rot * best.rotation_time) + slow
    least_d_trans = Parameters(*space.scales).d_trans * (1 + best.noise_time) ** 2
    fast = (best.velocity**2 + 1e-4) / (least_d_trans * d_rot)

    def speed_squared(p: Parameters) -> Any:
        return p.velocity**2 / ((p.d_trans + 1e-12 * least_d_trans) * p.d_rot)

    def d_eff(p: Parameters) -> Any:
        return p.d_trans + p.velocity**2 * persistence_times(np.column_stack(p)) / 2

    return {
        **{name: parameter(name) for name in DIMENSIONS if name in NAMES},
        "d_trans": parameter("d_trans", least_d_trans),
        "d_rot": parameter("d_rot", slow),
        "beta": Quantity(lambda p: p.d_rot * p.rotation_time, 0.3 * d_rot),
        "speed": Quantity(speed_squared, min(1e-3 * fast, 0.01), fast, power=2),
        "mass": Quantity(lambda p: p.d_rot * p.translation_time, 0.3 * d_rot),
        "chirality": Quantity(lambda p: p.angular_velocity / p.d_rot, 1, signed=True),
        "d_eff": Quantity(d_eff, 1e-3 * float(d_eff(best)[0]) + 1e-12),
    }
