"""The theory without inertia: C(t) = e⁻ᵗ, whatever β is."""

import numpy as np

from ...base.arrays import Floats
from .exact import ramp_response
from .mass_and_chirality import from_modes


def correlation(t: Floats, beta: Floats) -> Floats:
    return np.exp(-t)


def active_msd(t: Floats, beta: Floats) -> Floats:
    return 2 * t * (t * ramp_response(t))


def persistence_time(beta: Floats) -> Floats:
    return np.ones_like(beta)


def general_msd(t: Floats, beta: Floats, mass: Floats, chirality: Floats) -> Floats:
    rates = 1 - 1j * np.abs(chirality[:, None])
    persistence = chiral_persistence_time(beta, chirality)
    return from_modes.active_msd(t, mass, np.ones_like(rates), rates, persistence)


def chiral_persistence_time(beta: Floats, chirality: Floats) -> Floats:
    return 1 / (1 + chirality**2)
