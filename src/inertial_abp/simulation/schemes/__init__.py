"""The catalogue of integration schemes. Importing it does not import numba."""

import importlib
import math
from dataclasses import dataclass
from typing import Any

from ...base.particle import Particle


@dataclass(frozen=True)
class Scheme:
    """What is known of a scheme before its module is loaded.

    The module holds `turn_for`, `coefficients`, `relaxation` and `NORMALS` for (θ, ω), and
    `massive_move`, `translation` and `END_WEIGHT` for the position.
    """

    name: str
    order: int
    """Weak order: the bias shrinks as dt to this power."""
    stability: float
    """Stable for dt below this multiple of β and of μ, where they are not 0."""
    lengthens_steps: bool
    """Whether `dt: auto` takes longer steps at later times."""

    @property
    def module_name(self) -> str:
        return self.name.replace("-", "_")

    @property
    def module(self) -> Any:
        return importlib.import_module(f".{self.module_name}", __name__)

    def unstable_from(self, particle: Particle) -> float:
        return self.stability * _shortest_relaxation(particle)[0]

    def check_stable(self, dt: float, particle: Particle) -> None:
        if dt >= self.unstable_from(particle):
            time, name = _shortest_relaxation(particle)
            raise ValueError(
                f"dt = {dt:g} is unstable under {self.name} at {name} = {time:g}. Use a dt well "
                f"below {self.unstable_from(particle):g}, dt auto, or scheme exact-rotation."
            )


def _shortest_relaxation(particle: Particle) -> tuple[float, str]:
    """Without inertia there is no velocity to relax."""
    return min((particle.beta or math.inf, "beta"), (particle.mass or math.inf, "mass"))


SCHEMES = {
    scheme.name: scheme
    for scheme in [
        Scheme("euler-maruyama", order=1, stability=2, lengthens_steps=False),
        Scheme("exact-rotation", order=2, stability=math.inf, lengthens_steps=True),
    ]
}
