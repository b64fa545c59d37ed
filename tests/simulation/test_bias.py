"""The computed step-size bias, and the step that is chosen from it."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import inertial_abp as abp
from inertial_abp.particle import Particle
from inertial_abp.simulation.bias import step_bias
from inertial_abp.simulation.schemes import SCHEMES as CATALOGUE
from inertial_abp.simulation.steps import plan_steps
from support import reference
from support.jobs import SCHEMES, SWEEP_TIMES, job


def bias(scheme, times, counts, beta, speed=10.0):
    return step_bias(
        CATALOGUE[scheme], np.array(times, float), np.array(counts), Particle(float(beta), speed)
    )


@pytest.mark.parametrize("row", list(reference.table("euler_chain").itertuples()))
def test_bias_matches_the_stored_means_of_the_euler_chain(row):
    computed = bias("euler-maruyama", [row.t], [round(row.t / row.dt)], row.beta, row.speed)
    assert computed.msd[0] == pytest.approx(row.mean_of_scheme / row.exact - 1, abs=1e-8)


@given(
    scheme=st.sampled_from(SCHEMES),
    beta=st.sampled_from([0, 1e-3, 0.02, 0.25, 1, 7, 1000]),
    gaps=st.lists(st.tuples(st.integers(1, 300), st.floats(0.003, 1.95)), min_size=1, max_size=4),
)
@example(scheme="exact-rotation", beta=7, gaps=[(44, 1.5)])
@example(scheme="euler-maruyama", beta=1000, gaps=[(96, 1.024), (13, 0.041)])
def test_bias_matches_a_naive_double_sum_on_uneven_steps(scheme, beta, gaps):
    counts, fractions = np.array([count for count, _ in gaps]), np.array([f for _, f in gaps])
    unit = min(beta or 1, 3) if scheme == "euler-maruyama" else 0.5
    times = np.cumsum(counts * fractions * unit)
    active, correlation = reference.naive_scheme_means(scheme, times, counts, beta)
    computed = bias(scheme, times, counts, beta, speed=1e3)
    expected = (4 * times + 1e6 * active) / abp.msd(times, beta, 1e3) - 1
    np.testing.assert_allclose(computed.msd, expected, atol=1e-7, rtol=0)
    expected = correlation - abp.orientation_correlation(times, beta)
    np.testing.assert_allclose(computed.correlation, expected, atol=1e-9, rtol=0)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("beta", [0.1, 1])
def test_computed_bias_falls_with_the_stated_order(scheme, beta):
    counts = np.array([400, 800, 1600, 3200])
    errors = [abs(bias(scheme, [2], [count], beta).msd[0]) for count in counts]
    assert -np.polyfit(np.log(counts), np.log(errors), 1)[0] == pytest.approx(
        CATALOGUE[scheme].order, abs=0.05
    )


def test_bias_of_a_hundred_million_steps_continues_the_trend():
    coarse, fine = (bias("euler-maruyama", [1e4], [n], 0.5).msd[0] * n for n in (10**7, 10**8))
    assert fine == pytest.approx(coarse, rel=0.005)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("beta", [0.0, 0.02, 0.5, 30.0])
@pytest.mark.parametrize("max_bias", [1e-4, 0.002])
def test_auto_meets_max_bias_and_wastes_little(scheme, beta, max_bias):
    steps = plan_steps(job(scheme=scheme, beta=beta, max_bias=max_bias, times=SWEEP_TIMES))
    worst = np.abs(bias(scheme, SWEEP_TIMES, steps.counts, beta).msd).max()
    assert 0.5 * max_bias < worst <= max_bias
    assert (np.diff(SWEEP_TIMES, prepend=0) / steps.counts <= steps.dt * (1 + 1e-12)).all()


def test_auto_protects_the_orientation_of_a_particle_that_does_not_swim():
    steps = plan_steps(job(speed=0.0, times=(0.3, 1.0, 3.0)))
    _, correlation = reference.naive_scheme_means("euler-maruyama", [0.3, 1, 3], steps.counts, 0.5)
    assert np.abs(correlation - abp.orientation_correlation([0.3, 1, 3], 0.5)).max() <= 0.002


def test_exact_rotation_takes_no_more_steps_as_beta_vanishes():
    def steps(beta):
        return plan_steps(job(scheme="exact-rotation", beta=beta, times=SWEEP_TIMES)).counts.sum()

    assert max(steps(beta) for beta in (1e-3, 1e-9, 1e-300)) <= 1.05 * steps(0.0) < 1000


def test_an_explicit_step_is_used_as_given():
    steps = plan_steps(job(dt=0.001, times=(0.1, 0.3, 0.3005, 0.302)))
    assert (steps.dt, steps.counts.tolist()) == (0.001, [100, 200, 1, 2])


def test_an_explicit_step_warns_of_its_bias_every_time():
    for _ in range(2):
        with pytest.warns(UserWarning, match=r"dt = 0.01 biases the MSD by -0.961 % at t = 10"):
            plan_steps(job(beta=0.01, dt=0.01, times=(10.0,)))


def test_an_unstable_step_is_refused():
    with pytest.raises(ValueError, match=r"dt = 0.02 is unstable.*below 0.02"):
        plan_steps(job(beta=0.01, dt=0.02))


@pytest.mark.parametrize("changes", [{"beta": 1e-9}, {"beta": 1e-300}, {"trajectories": 10**13}])
def test_an_endless_job_is_refused(changes):
    with pytest.raises(ValueError, match=r"over the limit.*exact-rotation"):
        plan_steps(job(**changes))
