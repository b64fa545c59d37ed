"""The scattering function and the fourth moment."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, special

import inertial_abp as abp
from inertial_abp.base.particle import Particle
from inertial_abp.theory import moments
from inertial_abp.theory.scattering import scattering
from support import reference


def test_scattering_matches_the_stored_table():
    table = reference.table("scattering")
    computed = abp.scattering(table.k, table.t, table.beta, table.speed)
    assert_allclose(computed, table.scattering, rtol=0, atol=1e-8)


def naive_scattering(k, t, beta, speed, chirality, harmonics, order):
    """The recurrence as the paper prints it: complex, with both signs of α, and a hard cut."""
    alpha, n = np.arange(-harmonics, harmonics + 1.0), np.arange(order + 1.0)
    matrix = -0.5j * speed * k * np.kron(np.abs(alpha[:, None] - alpha) == 1, np.eye(len(n)))
    matrix -= 1j * chirality * np.kron(np.diag(alpha), np.eye(len(n)))
    if beta:
        ladder = np.eye(len(n), k=-1) + np.diag(n[1:], 1)
        matrix -= np.kron(np.eye(len(alpha)), np.diag(n / beta))
        matrix -= 1j / beta**0.5 * np.kron(np.diag(alpha), ladder)
    else:
        matrix -= np.diag(alpha**2)
    start = harmonics * len(n)
    return np.exp(-k * k * t) * linalg.expm(matrix * t)[start, start].real


@pytest.mark.parametrize(
    ("k", "beta", "speed", "chirality", "basis"),
    [
        (0.5, 0, 10, 0, (30, 0)),
        (0.5, 0, 400, 0, (80, 0)),
        (0.3, 0.01, 10, 0, (12, 12)),
        (0.2, 1, 5, 0, (8, 30)),
        (0.5, 0, 400, 30, (80, 0)),
        (0.2, 1, 5, -2, (7, 28)),
    ],
)
def test_scattering_meets_its_tolerance(k, beta, speed, chirality, basis):
    times = [0, 0.4, 6]
    expected = [naive_scattering(k, t, beta, speed, chirality, *basis) for t in times]
    for tolerance in (1e-4, 1e-10):
        computed = abp.scattering(k, times, beta, speed, tolerance, chirality=chirality)
        assert_allclose(computed, expected, rtol=0, atol=tolerance)


def test_scattering_returns_with_a_particle_that_circles():
    def on_a_circle(t):
        return special.j0(2 * 0.1 * 50 / 3 * np.sin(3 * t / 2)) * np.exp(-0.01 * t)

    for t in (0.5, 2 * np.pi / 3, 4 * np.pi / 3):  # one at a time: no earlier one warns of it
        computed = abp.scattering(0.1, t, 1e6, 50, chirality=3)
        assert computed == pytest.approx(on_a_circle(t), abs=2e-4)  # ω still has a spread of 1e-3
    diffusive = np.exp(-1e-8 * 1e7 * abp.effective_diffusion(1, 10, chirality=3))
    assert abp.scattering(1e-4, 1e7, 1, 10, chirality=3) == pytest.approx(diffusive, abs=1e-6)


def test_scattering_in_its_limits():
    t = np.array([0, 0.1, 1, 1e6])
    assert_allclose(abp.scattering(0, t, 1, 10), 1)
    assert_allclose(abp.scattering(0.5, t, 1, 0), np.exp(-t / 4))
    assert_allclose(abp.scattering(0.5, t, 1e-12, 10), abp.scattering(0.5, t, 0, 10), atol=2e-8)
    straight = special.j0(5 * t[:3]) * np.exp(-t[:3] / 4)
    assert_allclose(abp.scattering(0.5, t[:3], 1e9, 10), straight, atol=2e-8)
    diffusive = np.exp(-1e-8 * 1e6 * abp.effective_diffusion(1, 10))
    assert abp.scattering(1e-4, 1e6, 1, 10) == pytest.approx(diffusive, abs=1e-5)


@pytest.mark.parametrize(("name", "value"), [("k", -1), ("t", np.nan), ("tolerance", 0)])
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} "):
        abp.scattering(**{"k": 1, "t": 1, "beta": 1, "speed": 1, name: value})


def active_fourth_by_quadrature(t, beta, chirality):
    """⟨|∫e^(iθ)|⁴⟩ for a Gaussian θ, integrated over the four ordered times."""
    nodes, weights = np.polynomial.legendre.leggauss(20)
    fractions = np.meshgrid(*4 * [(nodes + 1) / 2], indexing="ij")
    s = t * np.cumprod(fractions, axis=0)
    volume = np.einsum("a,b,c,d->abcd", *4 * [weights / 2]) * t * s[0] * s[1] * s[2]

    def half_variance(lag):
        return lag + (beta * np.expm1(-lag / beta) if beta else 0)

    pairs = list(itertools.combinations(range(4), 2))
    integrand = sum(
        np.exp(sum(signs[i] * signs[j] * half_variance(s[i] - s[j]) for i, j in pairs))
        * np.cos(chirality * np.tensordot(signs, s, 1))
        for signs in itertools.permutations([1, 1, -1, -1])
    )
    return (integrand * volume).sum()


@pytest.mark.long
@pytest.mark.parametrize(
    ("t", "beta", "chirality"),
    [
        *((t, beta, 0) for t, beta in [(1e-4, 1), (2, 0), (2, 0.25), (5, 3), (30, 100)]),
        *[(2, 0, 3), (2, 0.25, -2), (5, 3, 1), (2 * np.pi / 30, 100, 30)],
    ],
)
def test_fourth_moment_matches_quadrature(t, beta, chirality):
    arguments = {"t": t, "beta": beta, "speed": 70, "chirality": chirality}
    msd, active = abp.msd(**arguments), active_fourth_by_quadrature(t, beta, chirality)
    expected = 70**4 * active + 16 * t * (msd - 4 * t) + 32 * t**2
    assert abp.fourth_moment(**arguments) == pytest.approx(expected, rel=1e-9)
    assert abp.non_gaussian(**arguments) == pytest.approx(expected / (2 * msd**2) - 1, abs=1e-9)


def test_non_gaussian_parameter_in_its_limits():
    assert_allclose(abp.non_gaussian([0, 1e-4, 1e6], 1, 1e8), [0, -0.5, 0], atol=1e-5)
    assert abp.non_gaussian(1, 1, 0) == 0
    assert abp.non_gaussian([0, 1e6], 3, 100, chirality=30) == pytest.approx([0, 0], abs=1e-5)


def test_there_is_no_hierarchy_with_mass():
    times, particle = np.ones(1), Particle(1, 1, mass=0.1)
    with pytest.raises(ValueError, match=r"no theory of F\(k, t\) with mass"):
        scattering(times, 1, particle, 1e-5, quick=True)
    with pytest.raises(ValueError, match="no theory of the fourth moment with mass"):
        moments.non_gaussian(times, particle)


def test_circles_too_perfect_for_floats_are_refused():
    with pytest.raises(ArithmeticError, match="rounding would spoil the fourth moment"):
        abp.fourth_moment(2 * np.pi / 1e3, 1, 1e6, chirality=1e3)
    with pytest.raises(ArithmeticError, match="cannot reach tolerance = 1e-08"):
        abp.scattering(1e-4, 1e8, 1, 1e7, chirality=1e5)
