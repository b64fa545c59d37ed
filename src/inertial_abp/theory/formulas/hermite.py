"""The paper's Hermite hierarchy for the orientation, truncated after mode N."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ..matrix_exponential import evolve
from .hermite_tail import precise_correlation
from .mass_and_chirality import from_matrix
from .mass_and_chirality.exact_modes import continued_fraction

NEGLIGIBLE_BETA = 1e-20  # changes no digit, and keeps 1/β finite
_ROUNDING = 1e-12  # relative; a noisier correlation is computed again with more digits


def rotation_generator(beta: Floats | float, order: int, harmonic: int = 1) -> Floats:
    """[..., n, n'] for the Hermite modes 0…order of the Fourier mode `harmonic` of θ.

    This is the paper's recurrence with mode n scaled by iⁿ√(n!), which makes it real.
    """
    rate = 1 / np.maximum(beta, NEGLIGIBLE_BETA)[..., None, None]
    modes = np.arange(order + 1.0)
    ladder = np.diag(np.sqrt(modes[1:]), -1)
    return harmonic * np.sqrt(rate) * (ladder - ladder.T) - rate * np.diag(modes)


@dataclass(frozen=True)
class Hermite:
    order: int

    def correlation(self, t: Floats, beta: Floats) -> Floats:
        values = self._component(0, t, beta)
        # In another unit of time every rounding error differs, so the two results show its size.
        again = self._component(0, t, beta, time_unit=0.7)
        for index in np.flatnonzero(np.abs(again - values) > _ROUNDING * np.abs(values) + 1e-310):
            positive_beta = max(beta[index], NEGLIGIBLE_BETA)
            values[index] = precise_correlation(t[index], positive_beta, self.order)
        return values

    def active_msd(self, t: Floats, beta: Floats) -> Floats:
        return 2 * self._component(-1, t, beta)

    def persistence_time(self, beta: Floats) -> Floats:
        """The continued fraction at s = 0, where every term is positive."""
        tail = np.zeros_like(beta)
        for n in range(self.order, 1, -1):
            tail = n * beta / (n + tail)
        return 1 + tail

    def general_msd(self, t: Floats, beta: Floats, mass: Floats, chirality: Floats) -> Floats:
        return from_matrix.active_msd(self._system, self.order + 1, t, beta, mass, chirality)

    def chiral_persistence_time(self, beta: Floats, chirality: Floats) -> Floats:
        return continued_fraction(beta, chirality, self.order)

    def _system(self, beta: Floats, chirality: Floats) -> tuple[Floats, Floats, Floats]:
        starts = np.tile(np.eye(1, self.order + 1), (len(beta), 1))
        persistence = self.chiral_persistence_time(beta, chirality)
        return rotation_generator(beta, self.order), starts, persistence

    def _component(self, index: int, t: Floats, beta: Floats, time_unit: float = 1) -> Floats:
        """One component of (modes 0…N, ∫C, ∫∫C). `beta` is sorted, so equal β share a matrix."""
        result = np.empty_like(t)
        for points in from_matrix.batches(self.order + 3, beta):
            rotation = rotation_generator(beta[points[:, 0]], self.order)
            generators = np.pad(rotation, [(0, 0), (0, 2), (0, 2)])
            generators[:, -2, 0] = generators[:, -1, -2] = 1
            result[points] = evolve(generators * time_unit, t[points] / time_unit)[:, index]
        return result
