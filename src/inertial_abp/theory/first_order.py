"""The paper's expansion in β: the overdamped MSD plus 2βŪ²[1 − (1 + t)e⁻ᵗ]."""

import numpy as np
from scipy.special import gammainc

from ..arrays import Floats
from . import overdamped


def correlation(t: Floats, beta: Floats) -> Floats:
    """Half the active MSD's second derivative. It starts at 1 + β: the expansion needs t ≫ β."""
    return (1 + beta * (1 - t)) * np.exp(-t)


def active_msd(t: Floats, beta: Floats) -> Floats:
    # gammainc(2, t) is 1 − (1 + t)e⁻ᵗ without its cancellation.
    return overdamped.active_msd(t, beta) + 2 * beta * gammainc(2, t)


def persistence_time(beta: Floats) -> Floats:
    return np.ones_like(beta)
