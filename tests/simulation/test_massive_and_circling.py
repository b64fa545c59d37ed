"""Ensembles with mass and chirality. Statistical thresholds are 4.5 standard errors."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

import inertial_abp as abp
from inertial_abp.simulation import ensemble
from inertial_abp.simulation.coefficients import gap_records
from inertial_abp.simulation.run_in import NO_RUN_IN
from inertial_abp.simulation.statistics import estimates
from inertial_abp.simulation.statistics.bootstrap import Bootstrap
from inertial_abp.simulation.steps import plan_steps
from inertial_abp.sweep.analysis.self_check import self_check_table
from support import reference
from support.jobs import SCHEMES, job

LIMIT = 4.5
PARTICLE = ["beta", "speed", "mass", "chirality"]
STORED = reference.table("mass_and_chirality").query("t < 10")


def departures(run, exact):
    """How far the MSD is from the scheme's computed mean and from `exact`, in standard errors."""
    table = run.msd(40)
    return [
        np.abs((table.msd - mean) / table.stderr).max() for mean in (exact * (1 + run.bias), exact)
    ]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_msd_is_the_stored_one(scheme):
    # Euler–Maruyama is spared the cells that take it a million steps.
    stored = STORED if scheme == "exact-rotation" else STORED.query("mass < 2 and mass != 1e-4")
    for particle, rows in stored.groupby(PARTICLE):
        settings = dict(zip(PARTICLE, particle, strict=True))
        count = 512 if settings["mass"] > 2 else 8192
        run = abp.simulate(rows.t, scheme=scheme, trajectories=count, **settings)
        assert departures(run, rows.exact.to_numpy())[0] < LIMIT, particle
        assert np.abs(run.bias).max() <= 0.002


@pytest.mark.filterwarnings("ignore:dt = .* biases the MSD")
@pytest.mark.parametrize(
    ("scheme", "mass", "chirality", "dt"),
    [
        ("euler-maruyama", 0.3, 2, 0.1),
        ("euler-maruyama", 0.06, 0, 0.1),  # v alternates
        ("exact-rotation", 0.3, 2, 0.5),
        ("exact-rotation", 0, 4 * np.pi, 0.5),  # a whole circle a step
    ],
)
def test_the_computed_bias_of_a_coarse_step_is_the_simulated_one(scheme, mass, chirality, dt):
    times, particle = [0.5, 1, 3], {"beta": 0.2, "speed": 100, "mass": mass, "chirality": chirality}
    run = abp.simulate(times, scheme=scheme, dt=dt, trajectories=400_000, **particle)
    from_scheme, from_truth = departures(run, abp.msd(times, **particle))
    assert from_scheme < LIMIT < from_truth
    turned = run.orientation_correlation(40)
    expected = abp.orientation_correlation(times, 0.2, chirality=chirality) + turned.bias
    assert (abs(turned.correlation - expected) < LIMIT * turned.stderr).all()


@pytest.mark.parametrize(
    ("mass", "speed", "count"),
    [(5e-324, 10, 9000), (1e-9, 1e6, 9000), (1, 0, 9000), (1e6, 0, 9000), (1e3, 1e3, 640)],
)
def test_exact_rotation_copes_with_any_mass_at_any_time(mass, speed, count):
    times = np.geomspace(1e-12, 100, 15)
    run = abp.simulate(times, 4, speed, count, scheme="exact-rotation", mass=mass)
    assert departures(run, abp.msd(times, 4, speed, mass=mass))[0] < LIMIT


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_shape_of_a_circling_swimmer_agrees_with_theory(scheme):
    times, k, particle = [0.3, 1, 3], 0.3, {"beta": 0.5, "speed": 10, "chirality": 2}
    settings = {"scheme": scheme, "max_bias": 5e-4, "wavenumbers": [k], "trajectories": 30_000}
    run = abp.simulate(times, **particle, **settings)
    shape, waves = run.non_gaussian(40), run.scattering(40)
    for found, stderr, expected in [
        (shape.non_gaussian, shape.stderr, abp.non_gaussian(times, **particle)),
        (waves.scattering, waves.stderr, abp.scattering(k, times, **particle)),
    ]:
        assert (abs(found - expected) < LIMIT * stderr).all()


def self_check(scheme):
    sample = ensemble.run_job(job(mass=0.3, chirality=2.0, scheme=scheme))
    msd = estimates.msd(sample, Bootstrap(40, 0.95)).assign(beta=0.5, speed=10.0)
    return self_check_table(msd.assign(mass=0.3, chirality=2.0)).outcome.item()


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_self_check_catches_a_start_from_rest(scheme, monkeypatch):
    assert self_check(scheme) == "agrees"
    monkeypatch.setattr(ensemble, "plan_steps", lambda j: replace(plan_steps(j), run_in=NO_RUN_IN))
    assert self_check(scheme) == "disagrees"


def handedness(scheme, mass, chirality):
    """Three means that are odd in Ω, as the MSD is not. Departures in standard errors."""
    beta, speed, t, count = 0.5, 10, 0.7, 4000
    settings = {"scheme": scheme, "mass": mass, "chirality": chirality, "keep_trajectories": count}
    # No bias is computed for the last of the three, so the step is made short.
    tracks = abp.simulate([0, t], beta, speed, count, max_bias=2e-4, **settings).tracks()
    start, end = (rows.reset_index() for _, rows in tracks.groupby("t"))
    assert not start[["x", "y"]].any(axis=None)

    def sideways(s):
        """What the heading at time s adds to the displacement, to the left of the first one."""
        coasted = np.exp(min(s, 0) / mass) - np.exp((s - t) / mass) if mass else float(s > 0)
        return speed * coasted * abp.orientation_correlation(abs(s), beta) * np.sin(chirality * s)

    left = end.y * np.cos(start.theta) - end.x * np.sin(start.theta)
    return [
        abs(values.mean() - expected) / values.sem()
        for values, expected in [
            (end.theta - start.theta, chirality * t),
            (end.omega, chirality),
            (left, quad(sideways, -20, t, points=[0])[0]),
        ]
    ]


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(("mass", "chirality"), [(0, 2), (0.1, 2), (1, -2)])
def test_a_positive_chirality_turns_from_x_towards_y(scheme, mass, chirality, monkeypatch):
    assert max(handedness(scheme, mass, chirality)) < LIMIT

    def mirrored(scheme, gaps, counts, particle):
        return gap_records(scheme, gaps, counts, replace(particle, chirality=-particle.chirality))

    monkeypatch.setattr(ensemble, "gap_records", mirrored)
    turned, _, left = handedness(scheme, mass, chirality)
    assert min(turned, left) > LIMIT
