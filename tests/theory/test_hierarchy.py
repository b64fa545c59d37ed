"""The scattering function and the fourth moment."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, special

import inertial_abp as abp
from inertial_abp.theory import evolution
from support import reference


def test_scattering_matches_the_stored_table():
    table = reference.table("scattering")
    computed = abp.scattering(table.k, table.t, table.beta, table.speed)
    assert_allclose(computed, table.scattering, rtol=0, atol=1e-8)


def naive_scattering(k, t, beta, speed, harmonics, order):
    """The recurrence as the paper prints it: complex, with both signs of α, and a hard cut."""
    alpha, n = np.arange(-harmonics, harmonics + 1.0), np.arange(order + 1.0)
    matrix = -0.5j * speed * k * np.kron(np.abs(alpha[:, None] - alpha) == 1, np.eye(len(n)))
    if beta:
        ladder = np.eye(len(n), k=-1) + np.diag(n[1:], 1)
        matrix -= np.kron(np.eye(len(alpha)), np.diag(n / beta))
        matrix -= 1j / beta**0.5 * np.kron(np.diag(alpha), ladder)
    else:
        matrix -= np.diag(alpha**2)
    start = harmonics * len(n)
    return np.exp(-k * k * t) * linalg.expm(matrix * t)[start, start].real


@pytest.mark.parametrize(
    ("k", "beta", "speed", "basis"),
    [
        (0.5, 0, 10, (30, 0)),
        (0.5, 0, 400, (80, 0)),
        (0.3, 0.01, 10, (12, 12)),
        (0.2, 1, 5, (8, 30)),
    ],
)
@pytest.mark.parametrize("tolerance", [1e-4, 1e-10])
def test_scattering_meets_its_tolerance(k, beta, speed, basis, tolerance):
    times = [0, 0.4, 6]
    expected = [naive_scattering(k, t, beta, speed, *basis) for t in times]
    assert_allclose(
        abp.scattering(k, times, beta, speed, tolerance), expected, rtol=0, atol=tolerance
    )


def test_scattering_in_its_limits():
    t = np.array([0, 0.1, 1, 1e6])
    assert_allclose(abp.scattering(0, t, 1, 10), 1)
    assert_allclose(abp.scattering(0.5, t, 1, 0), np.exp(-t / 4))
    assert_allclose(abp.scattering(0.5, t, 1e-12, 10), abp.scattering(0.5, t, 0, 10), atol=2e-8)
    straight = special.j0(5 * t[:3]) * np.exp(-t[:3] / 4)
    assert_allclose(abp.scattering(0.5, t[:3], 1e9, 10), straight, atol=2e-8)
    diffusive = np.exp(-1e-8 * 1e6 * abp.effective_diffusion(1, 10))
    assert abp.scattering(1e-4, 1e6, 1, 10) == pytest.approx(diffusive, abs=1e-5)


def test_dense_and_sparse_solvers_agree():
    coupling = np.random.default_rng(1).normal(size=(30, 30))
    generator, times = coupling - coupling.T - np.diag(np.arange(30) / 10), np.array([0, 0.1, 2, 9])
    expected = [linalg.expm(generator * t)[0, 0] for t in times]
    assert_allclose(evolution.evolve(generator[None], times[None])[0, 0], expected, atol=1e-13)
    norm = np.abs(generator).sum(axis=0).max()
    assert_allclose(evolution.evolve_sparse(generator, norm, times, 1e-14), expected, atol=1e-12)


def test_scattering_says_when_it_cannot(monkeypatch):
    monkeypatch.setattr("inertial_abp.theory.scattering._LONGEST_SECONDS", 0.01)
    with pytest.raises(ArithmeticError, match=r"cannot reach tolerance = 1e-08 at k = 0.1.*looser"):
        abp.scattering(0.1, 100, 100, 1000)


@pytest.mark.parametrize(("name", "value"), [("k", -1), ("t", np.nan), ("tolerance", 0)])
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} "):
        abp.scattering(**{"k": 1, "t": 1, "beta": 1, "speed": 1, name: value})


def active_fourth_by_quadrature(t, beta):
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
        for signs in itertools.permutations([1, 1, -1, -1])
    )
    return (integrand * volume).sum()


@pytest.mark.parametrize(("t", "beta"), [(1e-4, 1), (2, 0), (2, 0.25), (5, 3), (30, 100)])
def test_fourth_moment_matches_quadrature(t, beta):
    speed = 7
    msd = abp.msd(t, beta, speed)
    expected = speed**4 * active_fourth_by_quadrature(t, beta) + 16 * t * (msd - 4 * t) + 32 * t**2
    assert abp.fourth_moment(t, beta, speed) == pytest.approx(expected, rel=1e-9)
    assert abp.non_gaussian(t, beta, speed) == pytest.approx(expected / (2 * msd**2) - 1, abs=1e-9)


def test_non_gaussian_parameter_in_its_limits():
    assert_allclose(abp.non_gaussian([0, 1e-4, 1e6], 1, 1e8), [0, -0.5, 0], atol=1e-5)
    assert abp.non_gaussian(1, 1, 0) == 0
