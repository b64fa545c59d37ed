"""The theory without inertia: C(t) = e⁻ᵗ, whatever β is."""

import numpy as np

from ..arrays import Floats
from .exact import ramp_response


def correlation(t: Floats, beta: Floats) -> Floats:
    return np.exp(-t)


def active_msd(t: Floats, beta: Floats) -> Floats:
    return 2 * t * (t * ramp_response(t))


def persistence_time(beta: Floats) -> Floats:
    return np.ones_like(beta)
