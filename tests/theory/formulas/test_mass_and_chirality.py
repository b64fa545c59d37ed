"""Every theory with mass and chirality, against high precision."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate

import inertial_abp as abp
from inertial_abp.base.particle import Particle
from inertial_abp.theory import catalogue
from inertial_abp.theory.formulas.mass_and_chirality import exact_modes
from support import reference

THEORIES = ["overdamped", "first_order", "resummed", "hermite_2", "hermite_5", "exact"]
FAST = 1e12  # the passive share then hides no error of the swimmer's


def assert_right(theory, beta, points, speed=FAST, rtol=1e-10):
    """`points` are rows of t, μ and Ω."""
    modes = reference.Modes(theory, beta)
    expected = [
        reference.passive_msd(t, mass) + speed**2 * modes.active_msd(t, mass, chirality)
        for t, mass, chirality in points
    ]
    t, mass, chirality = np.transpose(points)
    assert_allclose(abp.msd(t, beta, speed, theory, mass=mass, chirality=chirality), expected, rtol)


def scattered(seed, count, *decades):
    """Points spread evenly over the decades of t, μ and |Ω|; some lack mass or chirality."""
    random = np.random.default_rng(seed)
    points = 10 ** random.uniform(*np.transpose(decades), (count, 3))
    points[::5, 1] = points[1::5, 2] = 0
    points[::2, 2] *= -1
    return points.tolist()


@pytest.mark.parametrize("theory", ["overdamped", "resummed", "exact"])
def test_the_stored_table(theory):
    table = reference.table("mass_and_chirality")
    extras = {"mass": table.mass, "chirality": table.chirality}
    assert_allclose(
        abp.msd(table.t, table.beta, table.speed, theory, **extras), table[theory], 1e-13
    )
    diffusion = abp.effective_diffusion(table.beta, table.speed, chirality=table.chirality)
    assert_allclose(diffusion, table.exact_diffusion, 1e-13)


@pytest.mark.long
@pytest.mark.parametrize("theory", THEORIES)
@pytest.mark.parametrize("beta", [0, 1e-9, 0.25, 1, 1 + 1e-9, 7, 100])
def test_across_the_range_and_at_its_corners(theory, beta):
    corners = itertools.product([1e-6, 2 * np.pi / 30, 1e6], [0, 100], [30])
    assert_right(theory, beta, [*corners, *scattered(1, 14, (-3, 3), (-3, 2), (-1, 1.4))])


@pytest.mark.parametrize(
    ("theory", "beta", "mass"),
    [
        *((theory, 0, 1) for theory in THEORIES),
        ("first_order", 0.3, 1),  # a double rate meets 1/μ
        ("resummed", 0.25, 0.5),  # and here
        ("resummed", 3 / 16, 0.25),
        ("exact", 1, 0.5),
        ("exact", 2, 0.5),
    ],
)
def test_at_and_beside_a_removable_pole(theory, beta, mass):
    masses = mass * np.array([1, 1 + 1e-15, 1 - 1e-8, 1 + 1e-3])
    assert_right(theory, beta, list(itertools.product([1e-6, 0.7, 30], masses, [0, 1e-7])))


@pytest.mark.parametrize("theory", THEORIES)
def test_as_the_mass_vanishes(theory):
    masses = [1e-6, 1e-12, 1e-19, 1e-21, 1e-200, 5e-324]
    for speed in (1, FAST):
        assert_right(theory, 0.5, list(itertools.product([1e-6, 1e6], masses, [2])), speed)


@pytest.mark.long
@pytest.mark.parametrize(
    ("theory", "beta"),
    [*itertools.product(THEORIES, [1e-3, 10]), *itertools.product(THEORIES[1:-1], [1e3, 1e6])],
)
def test_out_to_the_limits_it_is_right_or_refuses(theory, beta):
    points = scattered(2, 30, (-12, 15), (-6, 6), (-1, 6))
    points += [[2 * np.pi / turn, mass, turn] for turn in (1, 30, 1e3, 1e6) for mass in (0, 1e3)]
    assert_right(theory, beta, points, speed=1000, rtol=1e-9)
    spared = [p for p in points if catalogue.msd_cancellation(Particle(beta, FAST, *p[1:])) <= 1e6]
    assert_right(theory, beta, spared, rtol=1e-9)
    with pytest.raises(ValueError, match=r"^speed is too high"):
        abp.msd(1, beta, FAST, theory, chirality=1e6)


@pytest.mark.parametrize("beta", [1 + 1e-9, 3, 1e3, 1e6])
def test_the_modes_of_exact_add_up_to_its_correlation(beta):
    t = np.sqrt(beta) * np.append(np.linspace(0, 40, 400), np.geomspace(1e-6, 1e6, 50))
    amplitudes, rates = exact_modes._contour(np.array([beta]))
    total = (amplitudes * np.exp(-rates * t[:, None])).sum(axis=1)
    assert_allclose(total, abp.orientation_correlation(t, beta), rtol=0, atol=2e-14)


@pytest.mark.parametrize(("beta", "mass", "chirality"), [(1e3, 5, 0.1), (1e6, 3e3, 2e-3)])
def test_exact_at_large_beta_matches_quadrature_of_the_kernel(beta, mass, chirality):
    def integrand(s, t):
        lagging = np.exp(-abs(t - s) / mass) + np.exp(-(t + s) / mass) - 2 * np.exp(-s / mass)
        correlation = np.exp(-s - beta * np.expm1(-s / beta)) * np.cos(chirality * s)
        return 2 * correlation * (max(t - s, 0) + mass / 2 * lagging)

    for t in np.sqrt(beta) * np.array([0.5, 3, 11]):
        expected, _ = integrate.quad(integrand, 0, 12 * beta**0.5, (t,), points=[t], epsrel=1e-11)
        computed = abp.msd(t, beta, FAST, mass=mass, chirality=chirality) / FAST**2
        assert computed == pytest.approx(expected, rel=1e-10)


def test_the_persistence_time_of_exact_has_converged():
    beta, turn = np.meshgrid(np.geomspace(1, 1e6, 7), np.geomspace(1e-3, 1e3, 61))
    for beta_row, chirality in zip(beta.T, (turn / np.sqrt(beta)).T, strict=True):
        deeper = exact_modes.continued_fraction(beta_row, chirality, 6000)
        assert_allclose(exact_modes.chiral_persistence_time(beta_row, chirality), deeper, 1e-13)


@pytest.mark.parametrize("theory", THEORIES)
@pytest.mark.parametrize(("beta", "chirality"), [(0, 3), (0.25, -0.1), (30, 29.7)])
def test_correlation_and_diffusion(theory, beta, chirality):
    modes, times = reference.Modes(theory, beta), [0, 1e-6, np.pi / 2 / abs(chirality), 3, 40.1]
    computed = abp.orientation_correlation(times, beta, theory, chirality=chirality)
    expected = [modes.correlation(t, chirality) for t in times]
    assert_allclose(computed, expected, rtol=1e-7)  # one of them is a zero, to 16 digits
    assert_allclose(np.delete(computed, 2), np.delete(expected, 2), rtol=1e-10)
    diffusion = abp.effective_diffusion(beta, FAST, theory, chirality=chirality)
    assert diffusion == pytest.approx(1 + FAST**2 / 2 * modes.persistence_time(chirality), 1e-13)


@given(
    st.floats(0, 1e6), st.floats(0, 100), st.floats(0, 100), st.floats(-30, 30),
    st.sampled_from(THEORIES),
)  # fmt: skip
def test_a_value_depends_neither_on_its_neighbours_nor_on_the_sense(t, beta, mass, turn, theory):
    alone = abp.msd(t, beta, 100, theory, mass=mass, chirality=turn)
    among = abp.msd([t, 5], beta, 100, theory, mass=[[mass], [0]], chirality=[[-turn], [0]])
    assert among[0, 0] == pytest.approx(alone, rel=1e-11)
    assert among[1, 1] == pytest.approx(abp.msd(5, beta, 100, theory), rel=1e-13)
    assert isinstance(alone, float)
    assert alone >= 0


@pytest.mark.parametrize("theory", THEORIES)
def test_time_zero_and_no_times(theory):
    particle = Particle(np.array([[0], [0.5], [3]]), np.array([0, 1, np.inf]), 0.3, 2)
    assert not catalogue.relative_error(0, particle, theory).any()
    assert abp.msd(0, 0.5, 1, theory, mass=0.3, chirality=2) == 0
    assert abp.msd([], 0.5, 1, theory, mass=0.3).shape == (0,)


def test_the_relative_error_counts_the_passive_share_with_mass():
    t, extras = np.array([0.01, 1, 100]), {"mass": 0.3, "chirality": 2}
    ratio = abp.msd(t, 1, 3, "resummed", **extras) / abp.msd(t, 1, 3, **extras)
    assert_allclose(catalogue.relative_error(t, Particle(1, 3, **extras), "resummed"), ratio - 1)


@pytest.mark.parametrize(
    ("name", "value"),
    [("mass", -1), ("mass", 1e7), ("chirality", np.nan), ("chirality", -1e7), ("beta", 1e7)],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} "):
        abp.msd(**{"t": 1, "beta": 1, "speed": 1, "mass": 1, name: value})
