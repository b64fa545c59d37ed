"""The exact solution with mass and chirality, from its C as a sum of decaying modes.

Up to β = 1 the modes are the terms of its series. For larger β those terms cancel, and the modes
are instead the nodes of the trapezoid rule on the Mellin–Barnes integral

    C(t) = (1/2πi) ∫ e^(zt) e^β β^(1−a) Γ(a) dz,    a = β(1 + z),

along a hyperbola between z = 0 and the poles of Γ. Either way C is right to 1e-14 at every t.
"""

import numpy as np
from scipy import special

from ....base.arrays import Complexes, Floats
from .. import exact
from . import from_modes

_NEGLIGIBLE_AMPLITUDE = 1e-19
_TILT = 0.36  # of the hyperbola's arms from the vertical; twice it must stay below π/4
_STEP = 0.056  # the rule's error is about exp(−2π·_TILT/_STEP)
_NODES = _STEP * np.arange(-63, 64)
_STIRLING = [b / (n * (n - 1)) for n, b in enumerate(special.bernoulli(18)) if n and n % 2 == 0]
_CHUNK = 1000  # points at a time, so that their modes stay in the cache


def general_msd(t: Floats, beta: Floats, mass: Floats, chirality: Floats) -> Floats:
    """The active part of the MSD, at unit speed. Arrays are flat and equally long."""
    distinct, which = np.unique(beta + 1j * chirality, return_inverse=True)
    persistence = chiral_persistence_time(distinct.real, distinct.imag)[which]
    result = np.empty_like(t)
    for expansion, members in ((_series, beta <= 1), (_contour, beta > 1)):
        indices = np.flatnonzero(members)
        for start in range(0, len(indices), _CHUNK):
            points = indices[start : start + _CHUNK]
            betas, row = np.unique(beta[points], return_inverse=True)
            amplitudes, rates = expansion(betas)
            amplitudes[np.abs(amplitudes) < _NEGLIGIBLE_AMPLITUDE] = 0
            turning = rates[row] - 1j * np.abs(chirality[points, None])
            result[points] = from_modes.active_msd(
                t[points], mass[points], amplitudes[row], turning, persistence[points]
            )
    return result


def chiral_persistence_time(beta: Floats, chirality: Floats) -> Floats:
    """∫₀^∞ C(s)ds, from enough levels of the hierarchy's continued fraction to converge."""
    return continued_fraction(beta, chirality, int(60 + 20 * np.cbrt(beta.max(initial=0))))


def continued_fraction(beta: Floats, chirality: Floats, order: int) -> Floats:
    """The persistence time of the Hermite modes 0…order.

    Every real part is a sum of positive terms, so the result keeps its digits however small it is.
    """
    z, tail = 1j * beta * chirality, np.zeros_like(beta, complex)
    for n in range(order, 1, -1):
        tail = n * beta / (z + n + tail)
    return (1 / (1j * chirality + 1 / (z + 1 + tail))).real


def _series(beta: Floats) -> tuple[Complexes, Complexes]:
    amplitudes, rates = exact.series(beta)
    return amplitudes.astype(complex), rates.astype(complex)


def _contour(beta: Floats) -> tuple[Complexes, Complexes]:
    beta = beta[:, None]
    # A contour nearer to z = 0 would need more nodes. Further out, the amplitudes grow and cancel.
    size = 2 / (np.sqrt(beta) + 3) / np.sin(_TILT)
    z = size * np.sin(1j * _NODES - _TILT)
    weights = size * np.cos(1j * _NODES - _TILT) * _STEP / (2 * np.pi)
    # Stirling's formula is taken out of Γ, because it nearly cancels the powers of β.
    log = special.log1p(z)
    exponent = beta * (1 + z) * log**2 * exact.ramp_response(log) - log / 2
    exponent += _stirling_remainder(beta * (1 + z))
    return weights * np.sqrt(2 * np.pi * beta) * np.exp(exponent), -z


def _stirling_remainder(a: Complexes) -> Complexes:
    direct = special.loggamma(a) - (a - 0.5) * np.log(a) + a - np.log(2 * np.pi) / 2
    return np.where(np.abs(a) < 8, direct, np.polynomial.polynomial.polyval(a**-2, _STIRLING) / a)
