"""The catalogue of integration schemes. Importing it does not import numba."""

import importlib
import math
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Scheme:
    """What is known of a scheme before its module is loaded.

    The module holds `step_for`, `coefficients`, `relaxation`, `NORMALS` and `END_WEIGHT`.
    """

    name: str
    order: int
    """Weak order: the bias shrinks as dt to this power."""
    stability: float
    """Stable for dt below this multiple of β, and always at β = 0."""
    lengthens_steps: bool
    """Whether `dt: auto` takes longer steps at later times."""

    @property
    def module_name(self) -> str:
        return self.name.replace("-", "_")

    @property
    def module(self) -> Any:
        return importlib.import_module(f".{self.module_name}", __name__)

    def unstable_from(self, beta: float) -> float:
        return self.stability * beta if beta > 0 else math.inf

    def check_stable(self, dt: float, beta: float) -> None:
        if dt >= self.unstable_from(beta):
            raise ValueError(
                f"dt = {dt:g} is unstable under {self.name} at beta = {beta:g}. Use a dt well "
                f"below {self.unstable_from(beta):g}, dt auto, or scheme exact-rotation."
            )


SCHEMES = {
    scheme.name: scheme
    for scheme in [
        Scheme("euler-maruyama", order=1, stability=2, lengthens_steps=False),
        Scheme("exact-rotation", order=2, stability=math.inf, lengthens_steps=True),
    ]
}
