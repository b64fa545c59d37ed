"""The paper's expansion in β: the overdamped MSD plus 2βŪ²[1 − (1 + t)e⁻ᵗ]."""

import numpy as np
from scipy.special import gammainc

from ...base.arrays import Floats
from . import overdamped
from .mass_and_chirality import from_matrix


def correlation(t: Floats, beta: Floats) -> Floats:
    """Half the active MSD's second derivative. It starts at 1 + β: the expansion needs t ≫ β."""
    return (1 + beta * (1 - t)) * np.exp(-t)


def active_msd(t: Floats, beta: Floats) -> Floats:
    # gammainc(2, t) is 1 − (1 + t)e⁻ᵗ without its cancellation.
    return overdamped.active_msd(t, beta) + 2 * beta * gammainc(2, t)


def persistence_time(beta: Floats) -> Floats:
    return np.ones_like(beta)


def general_msd(t: Floats, beta: Floats, mass: Floats, chirality: Floats) -> Floats:
    return from_matrix.active_msd(_system, 2, t, beta, mass, chirality)


def chiral_persistence_time(beta: Floats, chirality: Floats) -> Floats:
    return (1 + (1 + 2 * beta) * chirality**2) / (1 + chirality**2) ** 2


def _system(beta: Floats, chirality: Floats) -> tuple[Floats, Floats, Floats]:
    """The term in t·e⁻ᵗ comes from a second mode with the same rate."""
    generators = np.tile([[-1.0, 1.0], [0.0, -1.0]], (len(beta), 1, 1))
    return generators, np.stack([1 + beta, -beta], 1), chiral_persistence_time(beta, chirality)
