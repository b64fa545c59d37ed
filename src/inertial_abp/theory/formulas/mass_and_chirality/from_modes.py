"""The MSD with mass and chirality, when C is a sum of modes a·e^(−λt).

Chirality turns each λ into λ − iΩ, and the real part is taken. At unit speed a mode adds

    2a[g(λ) − λμ·g(1/μ)]/(1 − λ²μ²),    g(λ) = (e^(−λt) − 1 + λt)/λ².

That is a divided difference of the exponential, and evaluated as one it has no pole at λμ = 1.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from ....base.arrays import Complexes, Floats
from ..exact import ramp_response

_SERIES_TERMS = 15  # for arguments below 1/2, the remainder is below 1e-18
_INSTANT = 1e100  # stands for t/μ without mass


def relaxations(t: ArrayLike, mass: ArrayLike) -> Floats:
    """t/μ, kept finite."""
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        return np.fmin(np.divide(t, mass), _INSTANT)


def passive_msd(t: ArrayLike, mass: ArrayLike) -> Floats:
    """4[t − μ(1 − e^(−t/μ))]: the part of the MSD that is due to translational noise."""
    m = relaxations(t, mass)
    return 4 * np.asarray(t, float) * np.where(m < _INSTANT, m * ramp_response(m), 1)


def active_msd(
    t: Floats, mass: Floats, amplitudes: Complexes, rates: Complexes, persistence: Floats
) -> Floats:
    """At unit speed, from amplitudes[point, mode] and rates[point, mode] = λ − iΩ.

    For a particle that circles, the modes' terms are much larger than their sum. So at late times
    the part that grows with t is left out of each term. It is computed from the `persistence` time
    Re Σa/λ instead.
    """
    sizes = np.abs(amplitudes)
    late = t**2 * sizes.sum(axis=1) > 4 * (sizes / np.abs(rates) ** 2).sum(axis=1)
    point, mode = np.nonzero(sizes)
    rate, is_late = rates[point, mode], late[point]
    x, m = rate * t[point], relaxations(t, mass)[point]

    terms = np.empty_like(x)
    terms[is_late] = _bounded_part(x[is_late], m[is_late])
    terms[~is_late] = _whole(x[~is_late], m[~is_late])
    terms *= amplitudes[point, mode] / (1 + rate * mass[point])
    growing = np.where(late, persistence * passive_msd(t, mass) / 2, 0)
    return 2 * t * (t * np.bincount(point, terms.real, len(t))) + growing


def _bounded_part(x: Complexes, m: Floats) -> Complexes:
    """`_whole` without the part that grows like the passive MSD."""
    return (m * _exponential_slope(x, m) + np.expm1(-m)) / x / x


def _whole(x: Complexes, m: Floats) -> Complexes:
    """A mode's term divided by 2at²/(1 + λμ), with x = λt and m = t/μ."""
    slope = np.empty_like(x)  # minus the slope of ramp_response between x and m
    near = np.maximum(np.abs(x), m) < 0.5
    slope[near] = _ramp_slope_series(x[near], m[near])
    far_x, far_m = x[~near], m[~near]
    # Divide only by the larger of the two, since the other may be 0.
    small, large = np.where(np.abs(far_x) < far_m, (far_x, far_m), (far_m, far_x))
    ramp = ramp_response(small)
    slope[~near] = (ramp - (1 - small * ramp - _exponential_slope(far_x, far_m)) / large) / large
    return ramp_response(m) + m * slope


def _ramp_slope_series(x: Complexes, m: Floats) -> Complexes:
    slope, value = np.zeros_like(x), np.zeros_like(m)
    for order in range(_SERIES_TERMS + 2, 2, -1):
        value = 1 / math.factorial(order) - m * value
        slope = value - x * slope
    return slope


def _exponential_slope(x: Complexes, m: Floats) -> Complexes:
    """(e⁻ˣ − e⁻ᵐ)/(m − x), also at x = m."""
    gap = x - m
    near = np.abs(gap) < 0.5
    slope = np.empty_like(x)
    slope[~near] = (np.exp(-m[~near]) - np.exp(-x[~near])) / gap[~near]
    slope[near] = np.exp(-m[near]) * (1 - gap[near] * ramp_response(gap[near]))
    return slope
