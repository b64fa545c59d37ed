"""The theories as public functions. Arguments broadcast, as in NumPy."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..particle import Particle
from ..theory import catalogue, moments
from ..theory.scattering import scattering as _scattering
from .arguments import broadcasting, number, theory_name


def msd(t: ArrayLike, beta: ArrayLike, speed: ArrayLike, theory: str = "exact") -> Floats:
    """The mean-squared displacement ⟨r²(t)⟩.

    `theory` is "overdamped", "first_order", "resummed", "hermite_N" (N from 1 to 64) or "exact".
    """
    t, beta, speed = broadcasting(t=t, beta=beta, speed=speed)
    return catalogue.msd(t, Particle(beta, speed), theory_name(theory))


def orientation_correlation(t: ArrayLike, beta: ArrayLike, theory: str = "exact") -> Floats:
    """C(t) = ⟨cos(θ(t) − θ(0))⟩, in any theory that `msd` knows."""
    t, beta = broadcasting(t=t, beta=beta)
    return catalogue.correlation(t, Particle(beta, 0), theory_name(theory))[()]


def effective_diffusion(beta: ArrayLike, speed: ArrayLike, theory: str = "exact") -> Floats:
    """The long-time limit of MSD/4t, in any theory that `msd` knows."""
    beta, speed = broadcasting(beta=beta, speed=speed)
    return catalogue.effective_diffusion(Particle(beta, speed), theory_name(theory))


def scattering(
    k: ArrayLike, t: ArrayLike, beta: ArrayLike, speed: ArrayLike, tolerance: float = 1e-8
) -> Floats:
    """The intermediate scattering function F(k, t) = ⟨exp(−ik·r)⟩, to an absolute `tolerance`.

    Raises ArithmeticError if the Fourier–Hermite basis that this needs is too large.
    """
    tolerance = number("tolerance", tolerance, least=1e-12, most=1)
    t, k, beta, speed = broadcasting(t=t, k=k, beta=beta, speed=speed)
    return _curve_by_curve(
        lambda times, particle, k: _scattering(times, k, particle, tolerance), t, beta, speed, k
    )


def fourth_moment(t: ArrayLike, beta: ArrayLike, speed: ArrayLike) -> Floats:
    """⟨r⁴(t)⟩, from the converged Fourier–Hermite hierarchy."""
    return _curve_by_curve(moments.fourth_moment, *broadcasting(t=t, beta=beta, speed=speed))


def non_gaussian(t: ArrayLike, beta: ArrayLike, speed: ArrayLike) -> Floats:
    """The non-Gaussian parameter ⟨r⁴⟩/(2⟨r²⟩²) − 1: 0 for diffusion, −1/2 for straight flight."""
    return _curve_by_curve(moments.non_gaussian, *broadcasting(t=t, beta=beta, speed=speed))


def _curve_by_curve(curve: Callable[..., Floats], t: Floats, *parameters: Floats) -> Floats:
    """Call `curve(increasing times, *parameters)` once for each distinct set of parameters."""
    t, *broadcast = np.broadcast_arrays(t, *parameters)
    sets, set_of = np.unique(
        np.stack([p.ravel() for p in broadcast], 1), return_inverse=True, axis=0
    )
    result = np.empty(t.size)
    for index, values in enumerate(sets):
        members = set_of == index
        times, positions = np.unique(t.ravel()[members], return_inverse=True)
        result[members] = curve(times, Particle(*values[:2].tolist()), *values[2:].tolist())[
            positions
        ]
    return result.reshape(t.shape)[()]
