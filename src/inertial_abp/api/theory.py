"""The theories as public functions. Arguments broadcast, as in NumPy."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..base import limits
from ..base.arrays import Floats
from ..base.particle import Particle
from ..theory import catalogue
from ..theory.scattering_and_moments import moments
from ..theory.scattering_and_moments.scattering import scattering as _scattering
from .arguments import broadcasting, number, theory_name


def msd(
    t: ArrayLike,
    beta: ArrayLike,
    speed: ArrayLike,
    theory: str = "exact",
    *,
    mass: ArrayLike = 0,
    chirality: ArrayLike = 0,
) -> Floats:
    """The mean-squared displacement ⟨r²(t)⟩.

    `theory` is "overdamped", "first_order", "resummed", "hermite_N" (N from 1 to 64) or "exact".
    Each treats `mass` μ = M·D_r/ξ and `chirality` Ω, the mean angular velocity over D_r, exactly.
    """
    t, *parameters = broadcasting(t=t, beta=beta, speed=speed, mass=mass, chirality=chirality)
    particle = _check_beta(Particle(*parameters))
    if np.any(catalogue.msd_cancellation(particle) > 1e6):
        raise ValueError(
            "speed is too high for this chirality, beta and mass: the particle returns so close to "
            "its start after each circle that rounding would spoil the MSD. Keep speed at most "
            "1000·√|chirality|."
        )
    return catalogue.msd(t, particle, theory_name(theory))


def orientation_correlation(
    t: ArrayLike, beta: ArrayLike, theory: str = "exact", *, chirality: ArrayLike = 0
) -> Floats:
    """C(t) = ⟨cos(θ(t) − θ(0))⟩, in any theory that `msd` knows."""
    t, beta, chirality = broadcasting(t=t, beta=beta, chirality=chirality)
    particle = _check_beta(Particle(beta, 0, chirality=chirality))
    return catalogue.correlation(t, particle, theory_name(theory))[()]


def effective_diffusion(
    beta: ArrayLike, speed: ArrayLike, theory: str = "exact", *, chirality: ArrayLike = 0
) -> Floats:
    """The long-time limit of MSD/4t, in any theory that `msd` knows. Mass does not change it."""
    beta, speed, chirality = broadcasting(beta=beta, speed=speed, chirality=chirality)
    particle = _check_beta(Particle(beta, speed, chirality=chirality))
    return catalogue.effective_diffusion(particle, theory_name(theory))


def scattering(
    k: ArrayLike,
    t: ArrayLike,
    beta: ArrayLike,
    speed: ArrayLike,
    tolerance: float = 1e-8,
    *,
    mass: ArrayLike = 0,
    chirality: ArrayLike = 0,
) -> Floats:
    """The intermediate scattering function F(k, t) = ⟨exp(−ik·r)⟩, to an absolute `tolerance`.

    Raises ArithmeticError if the Fourier–Hermite basis that this needs is too large.
    """
    tolerance = number("tolerance", tolerance, least=1e-12, most=1)
    return _curve_by_curve(
        lambda times, particle, k: _scattering(times, k, particle, tolerance),
        *broadcasting(t=t, beta=beta, speed=speed, mass=mass, chirality=chirality, k=k),
    )


def fourth_moment(
    t: ArrayLike,
    beta: ArrayLike,
    speed: ArrayLike,
    *,
    mass: ArrayLike = 0,
    chirality: ArrayLike = 0,
) -> Floats:
    """⟨r⁴(t)⟩, from the converged Fourier–Hermite hierarchy."""
    arguments = broadcasting(t=t, beta=beta, speed=speed, mass=mass, chirality=chirality)
    return _curve_by_curve(moments.fourth_moment, *arguments)


def non_gaussian(
    t: ArrayLike,
    beta: ArrayLike,
    speed: ArrayLike,
    *,
    mass: ArrayLike = 0,
    chirality: ArrayLike = 0,
) -> Floats:
    """The non-Gaussian parameter ⟨r⁴⟩/(2⟨r²⟩²) − 1: 0 for diffusion, −1/2 for straight flight."""
    arguments = broadcasting(t=t, beta=beta, speed=speed, mass=mass, chirality=chirality)
    return _curve_by_curve(moments.non_gaussian, *arguments)


def _check_beta(particle: Particle) -> Particle:
    largest = np.where(np.logical_or(particle.mass, particle.chirality), particle.beta, 0)
    if np.any(largest > limits.BETA):
        raise ValueError(
            f"beta must be at most {limits.BETA:g} with mass or chirality, got {largest.max():g}"
        )
    return particle


def _curve_by_curve(curve: Callable[..., Floats], t: Floats, *parameters: Floats) -> Floats:
    """Call `curve(increasing times, particle, *others)` once for each distinct parameter set."""
    t, *broadcast = np.broadcast_arrays(t, *parameters)
    sets, set_of = np.unique(
        np.stack([p.ravel() for p in broadcast], 1), return_inverse=True, axis=0
    )
    result = np.empty(t.size)
    for index, (beta, speed, mass, chirality, *others) in enumerate(sets.tolist()):
        members = set_of == index
        times, positions = np.unique(t.ravel()[members], return_inverse=True)
        particle = _check_beta(Particle(beta, speed, mass, chirality))
        result[members] = curve(times, particle, *others)[positions]
    return result.reshape(t.shape)[()]
