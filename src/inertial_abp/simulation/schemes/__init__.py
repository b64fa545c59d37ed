"""The integration schemes. Importing this does not import numba.

Each scheme is a folder here, and is found by its name. There is no list of schemes, because adding
to it would count as an edit of every scheme, and their stored runs would no longer be used.

__init__.py  ORDER, STABILITY and LENGTHENS_STEPS.
step.py      The equations.
cost.py      An estimate of the cost. The simulator does not import it, so an edit changes no run.
"""

import importlib
import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ...base.particle import Particle


@dataclass(frozen=True)
class Scheme:
    """Loads each file of a scheme's folder when it is first needed."""

    name: str

    @property
    def folder_name(self) -> str:
        return self.name.replace("-", "_")

    @property
    def order(self) -> int:
        """The weak order: the bias shrinks as dt to this power."""
        return self._constants.ORDER

    @property
    def stability(self) -> float:
        """The scheme is stable for dt below this multiple of β and of μ, where they are not 0."""
        return self._constants.STABILITY

    @property
    def lengthens_steps(self) -> bool:
        """Whether `dt: auto` takes longer steps at later times."""
        return self._constants.LENGTHENS_STEPS

    @cached_property
    def step(self) -> Any:
        """The module step.py, which imports numba.

        For (θ, ω) it has `turn_for`, `coefficients`, `relaxation` and `NORMALS`.
        For (r, v) it has `massive_move`, `translation` and `END_WEIGHT`.
        """
        return importlib.import_module(f".{self.folder_name}.step", __name__)

    @cached_property
    def cost(self) -> Any:
        """The module cost.py. It has `SECONDS_PER_STEP`, and `rough_dt(job)` for `dt: auto`."""
        return importlib.import_module(f".{self.folder_name}.cost", __name__)

    @cached_property
    def _constants(self) -> Any:
        return importlib.import_module(f".{self.folder_name}", __name__)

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
    """The smaller of β and μ, with its name. A value of 0 does not count: nothing relaxes then."""
    return min((particle.beta or math.inf, "beta"), (particle.mass or math.inf, "mass"))


def _scheme_names() -> list[str]:
    folders = sorted(file.parent.name for file in Path(__file__).parent.glob("*/step.py"))
    # An editor's copy, such as "exact_rotation copy", has a name that cannot be imported.
    return [folder.replace("_", "-") for folder in folders if folder.isidentifier()]


SCHEMES = {name: Scheme(name) for name in _scheme_names()}
