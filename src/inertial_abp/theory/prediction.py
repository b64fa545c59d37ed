"""What the theories say about one experiment, in the experimenter's own units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from ..base.arrays import Floats
from ..base.limits import HERMITE_ORDER
from ..base.particle import Particle
from . import catalogue

_PHASES = 16  # times in each turn of a particle that circles
_ZOOM = 33  # times between two neighbours of the axis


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
        """Its speed is infinite without translational noise."""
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
        return float(self._errors(theory, until)[1].max())

    def holds_until(self, theory: str, tolerance: float, until: float | None) -> float:
        """When that error first passes `tolerance`: 0 if at once, infinite if not by `until`."""
        times, errors = self._errors(theory, until)
        if errors.max() <= tolerance:
            return math.inf
        if errors[0] > tolerance:
            return 0.0
        first = int(np.argmax(errors > tolerance))
        holds, fails = times[first - 1 : first + 1]
        for _ in range(4):
            between = np.linspace(holds, fails, _ZOOM)
            first = int(np.argmax([*(self._error(between[1:-1], theory) > tolerance), True]))
            holds, fails = between[first : first + 2]
        return float(holds) / self.d_rot

    def lowest_order(self, tolerance: float, until: float | None) -> int | None:
        """Of the Hermite hierarchy, whose worst error is within `tolerance`."""
        sample = self._times(until)[::-25]  # most orders fail on these few already
        for order in range(1, HERMITE_ORDER + 1):
            theory = f"hermite_{order}"
            if self._error(sample, theory).max() <= tolerance:
                times, errors = self._errors(theory, until)
                if errors.max() <= tolerance:
                    return order
                sample = np.append(sample, times[errors.argmax()])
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

    def _error(self, reduced_times: Floats, theory: str) -> Floats:
        return np.abs(catalogue.relative_error(reduced_times, self.particle, theory))

    @lru_cache(maxsize=256)  # noqa: B019  (a verdict asks twice, and an experiment is six numbers)
    def _errors(self, theory: str, until: float | None) -> tuple[Floats, Floats]:
        """Increasing times in units of 1/D_r, and the size of the MSD's relative error at them."""
        times = self._times(until)
        errors = self._error(times, theory)
        # The error has sharp peaks where a particle that circles comes back to its start.
        for _ in range(2 if self.angular_velocity else 0):
            around = times[max(errors.argmax() - 1, 0) : errors.argmax() + 2]
            closer = np.linspace(around[0], around[-1], _ZOOM)
            times, order = np.unique(np.append(times, closer), return_index=True)
            errors = np.append(errors, self._error(closer, theory))[order]
        return times, errors

    def _times(self, until: float | None) -> Floats:
        """In units of 1/D_r: logarithmic, and through whole turns while C may still swing."""
        beta, mass, turn = self.particle.beta, self.particle.mass, abs(self.particle.chirality)
        diffusive = 1e8 * (1 + beta + mass) * (1 + beta * turn**2)
        end = diffusive if until is None else until * self.d_rot
        times = np.geomspace(1e-8 * min(end, 1), end, 1000)
        turns = min(end, 50 * (1 + beta)) * turn / (2 * np.pi)
        if turns > 1 / _PHASES:
            whole = np.unique(np.floor(np.exp(np.arange(0, np.log(turns + 2), 0.04)))) - 1
            swings = (whole[:, None] + np.arange(1, _PHASES + 1) / _PHASES) * (2 * np.pi / turn)
            times = np.union1d(times, swings[swings < end])
        return times
