"""What the theories say about one experiment, in the experimenter's own units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..limits import HERMITE_ORDER
from ..particle import Particle
from ..theory import catalogue
from .boundary import worst_error


@dataclass(frozen=True)
class Experiment:
    """In any consistent units. With both diffusion coefficients 1 they are the model's own."""

    beta: float
    velocity: float
    rotational_diffusion: float = 1.0
    translational_diffusion: float = 1.0

    @property
    def speed(self) -> float:
        """Ū; infinite without translational noise."""
        scale = math.sqrt(self.translational_diffusion * self.rotational_diffusion)
        return self.velocity / scale if scale else math.inf

    @property
    def particle(self) -> Particle:
        return Particle(self.beta, self.speed)

    def persistence_time(self, theory: str = "exact") -> float:
        return float(catalogue.persistence_time(self.particle, theory)) / self.rotational_diffusion

    def effective_diffusion(self, theory: str = "exact") -> float:
        return self.translational_diffusion + self.velocity**2 * self.persistence_time(theory) / 2

    def worst_error(self, theory: str, until: float | None) -> float:
        """The largest relative error of the MSD up to the time `until`, or at any time."""
        end = 1e8 * (1 + self.beta) if until is None else until * self.rotational_diffusion
        times = np.geomspace(1e-8 * min(end, 1), end, 1000)
        return float(worst_error(theory, self.particle, times))

    def lowest_order(self, tolerance: float, until: float | None) -> int | None:
        orders = range(1, HERMITE_ORDER + 1)
        return next(
            (n for n in orders if self.worst_error(f"hermite_{n}", until) <= tolerance), None
        )

    def msd_curves(self, theories: Sequence[str], until: float | None) -> pd.DataFrame:
        """A column of times, and the MSD of each theory."""
        end = 1000 * self.persistence_time() if until is None else until
        t = np.geomspace(end * 1e-6, end, 121)
        return pd.DataFrame({"t": t} | {theory: self._msd(t, theory) for theory in theories})

    def _msd(self, t: Floats, theory: str) -> Floats:
        active = catalogue.active_msd(t * self.rotational_diffusion, self.particle, theory)
        length = self.velocity / self.rotational_diffusion
        return 4 * self.translational_diffusion * t + length**2 * active
