"""The exact solution: θ is Gaussian, so C(t) = exp(−t + β(1 − e^(−t/β)))."""

import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Floats

Inexact = TypeVar("Inexact", np.float64, np.complex128)

_NEGLIGIBLE_BETA = 1e-100  # keeps t/β finite
_MODES = np.arange(20)  # 1/20! < 1e-18
_FACTORIALS = np.array([math.factorial(k) for k in _MODES], float)
_CUTOFF = 45.0  # where −ln C exceeds this, the rest of an integral is negligible
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_PANELS = 6


def ramp_response(x: NDArray[Inexact]) -> NDArray[Inexact]:
    """(x − 1 + e⁻ˣ)/x², the double integral of a decaying exponential, without cancellation."""
    x = np.asarray(x)
    near = np.abs(x) < 0.5
    small, large, result = x[near], x[~near], np.empty_like(x)
    result[~near] = (1 + np.expm1(-large) / large) / large
    if small.size:
        taylor = np.zeros_like(small)
        for order in range(16, 1, -1):
            taylor = 1 / math.factorial(order) - small * taylor
        result[near] = taylor
    return result


def correlation(t: Floats, beta: Floats) -> Floats:
    x = t / np.maximum(beta, _NEGLIGIBLE_BETA)
    return np.exp(-t * (x * ramp_response(x)))


def active_msd(t: Floats, beta: Floats) -> Floats:
    """2∫₀ᵗ(t − s)C(s)ds: the active part of the MSD, at unit speed."""
    result = np.empty_like(t)
    light = beta <= 1
    t_light, t_heavy = t[light, None], t[~light, None]
    result[light] = _over_modes(
        lambda rate: t_light**2 * ramp_response(rate * t_light), beta[light]
    )
    result[~light] = _by_quadrature(lambda s: t_heavy - s, t[~light], beta[~light])
    return 2 * result


def persistence_time(beta: Floats) -> Floats:
    result = np.empty_like(beta)
    light = beta <= 1
    result[light] = _over_modes(lambda rate: 1 / rate, beta[light])
    result[~light] = _by_quadrature(np.ones_like, np.inf, beta[~light])
    return result


def series(beta: Floats) -> tuple[Floats, Floats]:
    """Amplitudes and rates of C = e^β Σ (−β)ᵏ/k! · e^(−(1 + k/β)t).

    Above β ≈ 1 its terms cancel, and digits are lost.
    """
    beta = np.maximum(beta, _NEGLIGIBLE_BETA)[:, None]
    return np.exp(beta) * (-beta) ** _MODES / _FACTORIALS, 1 + _MODES / beta


def _over_modes(integral: Callable[[Floats], Floats], beta: Floats) -> Floats:
    amplitudes, rates = series(beta)
    return (amplitudes * integral(rates)).sum(axis=1)


def _by_quadrature(weight: Callable[[Floats], Floats], end: Floats | float, beta: Floats) -> Floats:
    """∫₀^end weight(s)·C(s) ds by Gauss–Legendre panels. C is smooth for β ≥ 1."""
    # −ln C ≥ s²/(2β + s), which reaches the cut-off here.
    end = np.minimum(end, _CUTOFF / 2 + np.sqrt(_CUTOFF**2 / 4 + 2 * _CUTOFF * beta))
    edges = np.linspace(0, 1, _PANELS + 1) ** 2
    total = np.zeros_like(beta)
    for start, width in zip(edges[:-1], np.diff(edges), strict=True):
        s = end[:, None] * (start + width * (_NODES + 1) / 2)
        total += width / 2 * (weight(s) * correlation(s, beta[:, None]) * _WEIGHTS).sum(axis=1)
    return end * total
