"""The computed step-size bias, and the step that is chosen from it."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import inertial_abp as abp
from inertial_abp.base.particle import Particle
from inertial_abp.simulation.bias import step_bias
from inertial_abp.simulation.run_in import RunIn
from inertial_abp.simulation.schemes import SCHEMES as CATALOGUE
from inertial_abp.simulation.steps import plan_steps
from support import naive_scheme, reference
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
    unit = min(beta or 1, 3) if CATALOGUE[scheme].stability < np.inf else 0.5
    times = np.cumsum(counts * fractions * unit)
    active, correlation = naive_scheme.means(scheme, times, counts, Particle(beta, 1))
    computed = bias(scheme, times, counts, beta, speed=1e3)
    expected = (4 * times + 1e6 * active) / abp.msd(times, beta, 1e3) - 1
    np.testing.assert_allclose(computed.msd, expected, atol=1e-7, rtol=0)
    expected = correlation - abp.orientation_correlation(times, beta)
    np.testing.assert_allclose(computed.correlation, expected, atol=1e-9, rtol=0)


@given(
    scheme=st.sampled_from(SCHEMES),
    beta=st.sampled_from([0, 1e-3, 0.02, 0.25, 1, 7, 1000]),
    mass=st.sampled_from([0, 1e-4, 0.03, 1, 50, 1e6]),
    chirality=st.sampled_from([0.1, -2, 30]),
    gaps=st.lists(st.tuples(st.integers(1, 150), st.floats(0.003, 1.9)), min_size=2, max_size=5),
)
@example(scheme="exact-rotation", beta=1, mass=0.5, chirality=0, gaps=[(9, 1), (3, 1e-9), (40, 1)])
@example(scheme="exact-rotation", beta=7, mass=0, chirality=4 * np.pi, gaps=[(1, 1), (99, 1)])
@example(scheme="euler-maruyama", beta=1, mass=1, chirality=0, gaps=[(5, 1), (96, 1.9), (9, 0.1)])
def test_bias_with_mass_and_chirality_matches_a_naive_covariance(
    scheme, beta, mass, chirality, gaps
):
    """The first gap is the run-in, and mostly far too short."""
    counts, fractions = np.array([count for count, _ in gaps]), np.array([f for _, f in gaps])
    unit = min(beta or 1, mass or 1, 3) if CATALOGUE[scheme].stability < np.inf else 0.5
    durations = counts * fractions * unit
    particle, times = Particle(beta, 1e3, mass, chirality), durations[1:].cumsum()
    cut = times, counts[1:], particle, RunIn(durations[0], counts[0])
    active, correlation = naive_scheme.means(scheme, *cut)
    computed = step_bias(CATALOGUE[scheme], *cut)
    passive, true = (abp.msd(times, beta, u, mass=mass, chirality=chirality) for u in (0, 1e3))
    np.testing.assert_allclose(1 + computed.msd, (passive + 1e6 * active) / true, rtol=1e-7)
    expected = correlation - abp.orientation_correlation(times, beta, chirality=chirality)
    found = computed.correlation * np.cos(chirality * times)
    np.testing.assert_allclose(found, expected, atol=1e-8, rtol=0)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(
    "particle", [Particle(0.1, 10), Particle(1, 10), Particle(0.1, 10, 0.5, 2)], ids=str
)
def test_computed_bias_falls_with_the_stated_order(scheme, particle):
    def error(count):
        cut = np.array([2.0]), np.array([count]), particle, RunIn(20.0, 10 * count)
        return abs(step_bias(CATALOGUE[scheme], *cut).msd[0])

    counts = np.array([400, 800, 1600, 3200])
    errors = [error(count) for count in counts]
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


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("mass", [0.0, 0.3])
def test_auto_meets_max_bias_where_the_msd_dips(scheme, mass):
    times = (0.5, 1.0, 1.5, 2.0)  # half and whole circles
    circling = job(100.0, 1e3, mass, 2 * np.pi, scheme=scheme, times=times, max_bias=0.01)
    passive, true = (abp.msd(times, 100, u, mass=mass, chirality=2 * np.pi) for u in (0, 1e3))
    assert true[1] < true[0] / 100
    steps = plan_steps(circling)
    active, _ = naive_scheme.means(scheme, times, steps.counts, circling.particle, steps.run_in)
    assert 0.005 < np.abs((passive + 1e6 * active) / true - 1).max() <= 0.01


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("chirality", [1e3, -1e6])
def test_auto_resolves_every_circle_even_where_the_msd_would_not_tell(scheme, chirality):
    steps = plan_steps(job(speed=0.01, chirality=chirality, scheme=scheme))
    assert 0.9 < steps.dt * abs(chirality) <= 1


@pytest.mark.parametrize("particle", [(0, 1e3, 1e-3), (0.5, 10, 1), (100, 1e3, 3, 2 * np.pi)])
def test_the_run_in_takes_a_small_share_of_max_bias(particle):
    run_in_job = job(*particle, scheme="exact-rotation", times=(1e-6, 1.0))
    steps = plan_steps(run_in_job)

    def with_run_in(multiple):
        run_in = RunIn(multiple * steps.run_in.duration, multiple * steps.run_in.steps)
        cut = np.array(run_in_job.times), steps.counts, run_in_job.particle, run_in
        return step_bias(CATALOGUE["exact-rotation"], *cut).msd

    assert np.abs(with_run_in(1) - with_run_in(10)).max() < 0.02 * run_in_job.max_bias
    assert with_run_in(0)[0] < -0.9


def test_auto_protects_the_orientation_of_a_particle_that_does_not_swim():
    steps = plan_steps(job(speed=0.0, times=(0.3, 1.0, 3.0)))
    _, correlation = naive_scheme.means(
        "euler-maruyama", [0.3, 1, 3], steps.counts, Particle(0.5, 0)
    )
    assert np.abs(correlation - abp.orientation_correlation([0.3, 1, 3], 0.5)).max() <= 0.002


def test_a_zero_of_the_circling_does_not_hide_the_bias_of_the_orientation():
    straight, circling = (job(speed=0.0, chirality=c, times=(1.0,)) for c in (0.0, np.pi / 2))
    assert plan_steps(circling).dt == plan_steps(straight).dt


def test_exact_rotation_takes_no_more_steps_as_beta_vanishes():
    def steps(beta):
        return plan_steps(job(scheme="exact-rotation", beta=beta, times=SWEEP_TIMES)).counts.sum()

    assert max(steps(beta) for beta in (1e-3, 1e-9, 1e-300)) <= 1.05 * steps(0.0) < 1000


@pytest.mark.parametrize(("beta", "speed"), [(0.0, 1e3), (0.5, 10.0)])
def test_exact_rotation_takes_no_more_steps_as_mass_vanishes(beta, speed):
    def steps(mass):
        return plan_steps(job(beta, speed, mass, scheme="exact-rotation", times=SWEEP_TIMES)).total

    assert max(steps(mass) for mass in (0.01, 1e-4, 1e-9, 1e-300)) <= 1.15 * steps(0.0)


def test_early_times_do_not_shorten_the_steps_of_the_run_in():
    assert plan_steps(job(mass=1.0, scheme="exact-rotation", times=(1e-9,))).total < 200


def test_a_first_guess_over_the_limit_of_steps_is_not_the_last_word():
    assert plan_steps(job(beta=0.0, mass=3e5)).total < 1e8


def test_an_explicit_step_is_used_as_given():
    steps = plan_steps(job(dt=0.001, times=(0.1, 0.3, 0.3005, 0.302)))
    assert (steps.dt, steps.counts.tolist()) == (0.001, [100, 200, 1, 2])


def test_an_explicit_step_warns_of_its_bias_every_time():
    for _ in range(2):
        with pytest.warns(UserWarning, match=r"dt = 0.01 biases the MSD by -0.961 % at t = 10"):
            plan_steps(job(beta=0.01, dt=0.01, times=(10.0,)))


@pytest.mark.parametrize("name", ["beta", "mass"])
def test_an_unstable_step_is_refused(name):
    with pytest.raises(ValueError, match=rf"dt = 0.02 is unstable.* {name} = 0.01.*below 0.02"):
        plan_steps(job(dt=0.02, **{name: 0.01}))


@pytest.mark.parametrize(
    "changes",
    [{"trajectories": 10**13}, {"mass": 1e6, "beta": 0.01}]
    + [{name: tiny} for name in ("beta", "mass") for tiny in (1e-9, 1e-300, 5e-324)],
)
def test_an_endless_job_is_refused(changes):
    with pytest.raises(ValueError, match=r"over the limit.*exact-rotation"):
        plan_steps(job(**changes))
