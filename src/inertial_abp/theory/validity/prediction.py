"""What the theories say about one experiment, in the experimenter's own units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from ...base.arrays import Floats
from ...base.limits import HERMITE_ORDER
from ...base.particle import Particle
from .. import catalogue
from .error_scan import ErrorScan, Worst, error_scans


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """In any consistent units. With both diffusion coefficients 1 they are the model's own."""

    velocity: float
    d_trans: float = 1.0
    d_rot: float = 1.0
    rotation_time: float = 0.0
    """I/γ."""
    translation_time: float = 0.0
    """M/ξ."""
    angular_velocity: float = 0.0

    @property
    def particle(self) -> Particle:
        """In the model's units. Without translational noise, its speed Ū is infinite."""
        scale = math.sqrt(self.d_trans * self.d_rot)
        return Particle(
            beta=self.rotation_time * self.d_rot,
            speed=self.velocity / scale if scale else math.inf,
            mass=self.translation_time * self.d_rot,
            chirality=self.angular_velocity / self.d_rot,
        )

    def persistence_time(self, theory: str = "exact") -> float:
        return float(catalogue.persistence_time(self.particle, theory)) / self.d_rot

    def effective_diffusion(self, theory: str = "exact") -> float:
        return self.d_trans + self.velocity**2 * self.persistence_time(theory) / 2

    def worst_error(self, theory: str, until: float | None) -> float:
        """The largest relative error of the MSD up to the time `until`, or at any time."""
        return self._worst(theory, until).error.item()

    def error_ceiling(self, theory: str, until: float | None) -> float:
        """`worst_error`, or a higher estimate if the error oscillates too often to be resolved."""
        return self._worst(theory, until).ceiling.item()

    def holds_until(self, theory: str, tolerance: float, until: float | None) -> float:
        """When the error first exceeds `tolerance`: 0 if at once, infinite if not by `until`."""
        return self._scan(until).first_failure(theory, tolerance).item() / self.d_rot

    def lowest_order(self, tolerance: float, until: float | None) -> int | None:
        """The lowest order of the Hermite hierarchy whose worst error is within `tolerance`."""
        times = self._scan(until).times
        some = times[:: -(len(times) // 50 | 1)]  # a quick check, which most orders fail
        for order in range(1, HERMITE_ORDER + 1):
            theory = f"hermite_{order}"
            if (
                np.abs(catalogue.relative_error(some, self.particle, theory)).max() <= tolerance
                and self.error_ceiling(theory, until) <= tolerance
            ):
                return order
        return None

    def msd(self, t: Floats, theory: str = "exact") -> Floats:
        reduced, particle = t * self.d_rot, self.particle
        passive = self.d_trans / self.d_rot * catalogue.passive_msd(reduced, particle)
        active = (self.velocity / self.d_rot) ** 2 * catalogue.active_msd(reduced, particle, theory)
        return passive + active

    def msd_curves(self, theories: Sequence[str], until: float | None) -> pd.DataFrame:
        """A column of times, and the MSD of each theory."""
        memory = max(replace(self, angular_velocity=0).persistence_time(), self.translation_time)
        end = 1000 * memory if until is None else until
        if turn := abs(self.angular_velocity):
            t = np.geomspace(min(end * 1e-6, 0.01 / turn), end, 1201)
        else:
            t = np.geomspace(end * 1e-6, end, 121)
        return pd.DataFrame({"t": t} | {theory: self.msd(t, theory) for theory in theories})

    @lru_cache(maxsize=256)  # noqa: B019  (it is asked for twice, and `self` is small)
    def _worst(self, theory: str, until: float | None) -> Worst:
        return self._scan(until).worst(theory)

    @lru_cache(maxsize=32)  # noqa: B019  (the theories share it)
    def _scan(self, until: float | None) -> ErrorScan:
        """A scan over all the times, in units of 1/D_r, at which the error still changes."""
        beta, mass, turn = self.particle.beta, self.particle.mass, self.particle.chirality
        diffusive = 1e8 * (1 + beta + mass) * (1 + beta * turn**2)
        end = diffusive if until is None else until * self.d_rot
        return next(error_scans(self.particle, (1e-8 * min(end, 1), end)))
