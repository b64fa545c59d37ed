"""MSD, orientation correlation and effective diffusion, against high precision."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import inertial_abp as abp
from support import reference

THEORIES = ["overdamped", "first_order", "resummed", "hermite_2", "hermite_4", "exact"]
TIMES = np.array([1e-8, 1e-5, 1e-3, 0.1, 0.49, 1, 3, 10, 30, 100, 600, 1e4, 1e6])
BETAS = [0, 1e-30, 1e-9, 1e-4, 0.1, 0.25 - 1e-9, 0.25, 0.25 + 1e-12, 0.7, 1, 1 + 1e-9, 4, 50, 1e3]
FAST = 1e8  # the swimmer's share of the MSD then shows at every time


def assert_msd(theory, times, beta, active):
    assert_allclose(
        abp.msd(times, beta, FAST, theory), 4 * times + FAST**2 * np.array(active), 1e-11
    )


@pytest.mark.parametrize("theory", THEORIES)
def test_msd_matches_the_stored_table(theory):
    table = reference.table("msd")
    assert_allclose(abp.msd(table.t, table.beta, table.speed, theory), table[theory], rtol=1e-12)


@pytest.mark.parametrize("theory", ["overdamped", "first_order", "resummed"])
@pytest.mark.parametrize("beta", BETAS)
def test_the_papers_formulas(theory, beta):
    assert_msd(theory, TIMES, beta, [reference.printed_active_msd(theory, t, beta) for t in TIMES])


@pytest.mark.long
@pytest.mark.parametrize("beta", BETAS)
def test_exact(beta):
    times = TIMES if beta < 100 else TIMES[[0, 5, 9, 12]]
    modes = reference.Modes("exact", beta)
    assert_msd("exact", times, beta, [modes.active_msd(t) for t in times])
    with mp.workdps(60):
        exponents = [-t - (beta * mp.expm1(-mp.mpf(t) / beta) if beta else 0) for t in TIMES]
        expected = [float(mp.exp(exponent)) for exponent in exponents]
    assert_allclose(abp.orientation_correlation(TIMES, beta), expected, rtol=1e-11)


@pytest.mark.long
@pytest.mark.parametrize(
    ("order", "beta"),
    [
        *((order, beta) for order in (2, 3, 8) for beta in (1e-9, 1e-3, 0.4, 10, 1e3)),
        (1, 0.25 + 1e-14),
        *((order, reference.coinciding_beta(order)) for order in (2, 3, 8)),
        (24, 10),
        (64, 15),
    ],
)
def test_hermite(order, beta):
    modes = reference.Modes(f"hermite_{order}", beta)
    assert_msd(f"hermite_{order}", TIMES, beta, [modes.active_msd(t) for t in TIMES])
    computed = abp.orientation_correlation(TIMES, beta, f"hermite_{order}")
    assert_allclose(computed, [modes.correlation(t) for t in TIMES], rtol=1e-10, atol=1e-300)


def test_hermite_1_is_the_papers_formula_and_high_orders_are_exact():
    betas = np.array([[0], [1e-6], [0.25], [1], [3]])
    assert_msd(
        "hermite_1", TIMES, 3, [reference.printed_active_msd("resummed", t, 3) for t in TIMES]
    )
    assert_allclose(abp.msd(TIMES, betas, FAST, "hermite_64"), abp.msd(TIMES, betas, FAST), 1e-12)


def test_effective_diffusion_matches_the_stored_persistence_times():
    table = reference.table("persistence_time")
    assert_allclose(abp.effective_diffusion(table.beta, 10), 1 + 50 * table.persistence_time, 1e-12)


@pytest.mark.parametrize("theory", [*THEORIES, "hermite_7", "hermite_64"])
def test_the_three_functions_of_a_theory_are_consistent(theory):
    betas = np.array([0, 0.01, 0.25, 2, 300])
    late = np.diff(abp.msd([[1e6], [2e6]], betas, 3, theory), axis=0)[0] / 4e6
    assert_allclose(abp.effective_diffusion(betas, 3, theory), late, rtol=1e-11)
    curvature = np.diff(abp.msd([[0.699], [0.7], [0.701]], betas, 1, theory), 2, axis=0)[0] / 2e-6
    assert_allclose(abp.orientation_correlation(0.7, betas, theory), curvature, rtol=1e-5)


@given(st.floats(0, 1e6), st.floats(0, 1e3), st.floats(0, 1e3), st.sampled_from(THEORIES))
def test_a_value_does_not_depend_on_what_else_is_in_the_array(t, beta, speed, theory):
    alone = abp.msd(t, beta, speed, theory)
    among = abp.msd([t, 5, 1e-3], [[beta], [0.3]], speed, theory)
    assert among.shape == (2, 3)
    assert among[0, 0] == pytest.approx(alone, rel=1e-13)
    assert isinstance(alone, float)
    assert alone >= 4 * t


@pytest.mark.parametrize("theory", THEORIES)
def test_empty_arrays_give_empty_arrays(theory):
    assert abp.msd([], 0.5, 1, theory).shape == (0,)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("t", bad) for bad in (-1, [1, np.nan], np.inf, "1", None)),
        *(("beta", bad) for bad in (-0.1, np.nan)),
        *(("theory", bad) for bad in ("exakt", "hermite_0", "hermite_65", "hermite_-1", None)),
        ("speed", -1),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} "):
        abp.msd(**{"t": 1, "beta": 1, "speed": 1, name: value})


def test_shapes_that_do_not_broadcast_are_named():
    with pytest.raises(ValueError, match=r"t \(2,\), beta \(3,\)"):
        abp.orientation_correlation([1, 2], [1, 2, 3])
