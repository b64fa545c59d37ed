"""Verdicts, the boundary and the self-check."""

import re

import numpy as np
import pandas as pd
import pytest

import inertial_abp as abp
from inertial_abp.base.grid import Grid
from inertial_abp.base.particle import Particle
from inertial_abp.simulation.ensemble import run_job
from inertial_abp.simulation.statistics import estimates
from inertial_abp.simulation.statistics.bootstrap import Bootstrap
from inertial_abp.sweep.analysis import error_maps
from inertial_abp.sweep.analysis.boundary import boundary_table
from inertial_abp.sweep.analysis.curves import scattering_table, theory_table
from inertial_abp.sweep.analysis.pairs import for_each_pair
from inertial_abp.sweep.analysis.self_check import describe, self_check_table
from inertial_abp.sweep.analysis.validity import validity_table
from inertial_abp.sweep.reporting.findings import findings
from inertial_abp.theory import catalogue
from inertial_abp.theory.validity.error_scan import worst_errors
from support.dense_scan import dense_errors
from support.jobs import amplify_rotational_noise, job

TIMES = np.geomspace(1e-3, 100, 51)
PLAIN = {"mass": 0.0, "chirality": 0.0}


@pytest.mark.parametrize(
    ("predicted", "band", "bias", "bounds", "verdict"),
    [
        (102, (99, 101), 0, (1 / 101, 3 / 99), "holds"),
        (90, (99, 101), 0, (9 / 99, 11 / 101), "fails"),
        (105, (99, 101), 0, (4 / 101, 6 / 99), "undecided"),
        (107, (99, 101), -0.02, (107 * 0.98 / 101 - 1, 8 / 99), "undecided"),
        (102, (99, 101), 0.03, (1 / 101, 102 * 1.03 / 99 - 1), "undecided"),
        (-10, (50, 200), 0, (1.05, 1.2), "fails"),
        (102, (np.nan, np.nan), 0, (0, np.inf), "undecided"),
    ],
)
def test_verdicts(predicted, band, bias, bounds, verdict):
    cell = {"beta": 1.0, "speed": 2.0} | PLAIN
    low, high = zip((1, 1), band, strict=True)
    columns = {"t": [1, 7], "msd": [1, 100], "band_low": low, "band_high": high, "bias": [0, bias]}
    names = ["resummed", "resummed", "exact", "exact"]
    theory = pd.DataFrame(cell | {"t": [1, 7] * 2, "theory": names, "msd": [1, predicted, 1, 80]})
    (row,) = validity_table(pd.DataFrame(cell | columns), theory, ["resummed"], 0.05).itertuples()
    assert (row.error_low, row.error_high) == pytest.approx(bounds)
    assert (row.error, row.error_exact) == pytest.approx(
        (abs(predicted / 100 - 1), abs(predicted / 80 - 1))
    )
    assert (row.t_worst, row.verdict) == (7, verdict)


@pytest.mark.parametrize(
    ("predicted", "until"),
    [([0, 1, 1, 1], 3), ([0, 1.04, 0.9, 1], 1), ([0, 1.06, 1, 1], 0), ([0, 1, 1, 2], 2)],
)
def test_a_theory_holds_until_it_first_errs_even_if_it_recovers(predicted, until):
    points, exact = {"beta": 0.0, "speed": 2.0, "t": [0, 1, 2, 3]} | PLAIN, [0, 1, 1, 1]
    msd = pd.DataFrame(points | {"msd": exact, "band_low": exact, "band_high": exact, "bias": 0})
    theory = pd.concat(
        pd.DataFrame(points | {"theory": name, "msd": values})
        for name, values in [("resummed", predicted), ("exact", exact)]
    )
    table = validity_table(msd, theory, ["resummed", "exact"], 0.05)
    assert table.holds_until.tolist() == [until, 3]
    assert table.verdict[1] == "holds"


def test_boundary_lies_where_the_error_equals_the_tolerance():
    table = boundary_table(
        ["resummed", "hermite_2", "exact"], Grid([], [0, 1, 10]), [0.05, 0.1], TIMES
    )
    assert table.never_fails.equals((table.theory == "exact") | (table.speed == 0))
    assert np.isinf(table.beta_max[table.never_fails]).all()
    found = table[~table.never_fails]
    for row in found.itertuples():
        errors = dense_errors(row.theory, Particle(row.beta_max, row.speed), (1e-3, 100))[1]
        assert errors.max() == pytest.approx(row.tolerance, rel=1e-3)
    known = [0.17, 0.056, 0.77, 0.44]
    assert [float(f"{beta:.2g}") for beta in found.beta_max[found.tolerance == 0.05]] == known


@pytest.mark.parametrize(
    ("theory", "chirality", "known"),
    [pytest.param("resummed", 20, 0.1455, marks=pytest.mark.long), ("hermite_2", 5, 0.94)],
)
def test_a_circlers_boundary_depends_on_the_ends_of_the_times_alone(theory, chirality, known):
    grid = Grid([], [100], chirality=[chirality])
    few, many = (
        boundary_table([theory], grid, [0.05], times).beta_max.item()
        for times in (np.array([0, 0.01, 100]), np.geomspace(0.01, 100, 41))
    )
    assert few == many == pytest.approx(known, rel=0.005)
    errors = dense_errors(theory, grid.at(few, 100), (0.01, 100))[1]
    assert errors.max() == pytest.approx(0.05, rel=2e-3)


def judged(grid, times, theories, tolerance=0.05):
    """The validity table of a perfect simulation."""
    theory = for_each_pair(grid, lambda plane: theory_table(plane, times, [*theories, "exact"]))
    msd = theory[theory.theory == "exact"].drop(columns="theory")
    msd = msd.assign(band_low=msd.msd, band_high=msd.msd, bias=0, trajectories=1)
    return msd, validity_table(msd, theory, theories, tolerance)


def test_a_theory_holds_until_the_last_output_time_before_it_fails_anywhere():
    times = np.array([0, 0.01, 0.1, 1, 10, 30])
    grid = Grid([0.1, 3], [1, 100], chirality=[-20, 0])
    table = judged(grid, times, ["resummed", "overdamped"])[1]
    for row in table.itertuples():
        particle = Particle(row.beta, row.speed, 0, row.chirality)
        dense, errors = dense_errors(row.theory, particle, (0.01, 30))
        assert row.holds_until == times[times < dense[errors > 0.05].min(initial=np.inf)].max()
        failure = dense[errors > 0.05].min(initial=np.inf)
        if 0.01 < failure < np.inf:
            assert dense[dense < failure].max() <= row.fails_at <= failure
        else:
            assert row.fails_at == (0 if failure == 0.01 else np.inf)
    assert table.holds_until.nunique() > 2
    assert np.isinf(table.fails_at).any()


def test_the_findings_give_the_true_times_of_failure():
    grid, theories = Grid([0.1, 0.25, 1, 3], [10]), ["overdamped", "first_order", "resummed"]
    msd, validity = judged(grid, TIMES, theories)
    boundary = for_each_pair(grid, lambda plane: boundary_table(theories, plane, [0.05], TIMES))
    config = grid.settings | {"tolerance": 0.05, "beta_definition": "linear", "max_bias": 0.002}
    check = self_check_table(msd.assign(stderr=1, blocks=64))
    overdamped, first_order, resummed = findings(config, msd, validity, boundary, check)[1].split(
        "\n"
    )
    assert overdamped.endswith("at β = 0.1 to 3, until t = 0.193 to 0.358")
    assert first_order.endswith("; at β = 3, not even at t = 0.001")
    assert resummed.endswith("at β = 0.1 to 3, until t = 2.03 to 3.69")


def test_a_theory_that_fails_without_inertia_has_its_boundary_at_0(monkeypatch):
    right = catalogue.active_msd

    def too_high(t, particle, theory):
        return right(t, particle, theory) * (1 if theory == "exact" else 1.07)

    monkeypatch.setattr(catalogue, "active_msd", too_high)
    table = boundary_table(["hermite_2"], Grid([], [10]), [0.05, 0.1], TIMES)
    assert table.beta_max[0] == 0
    assert 0.1 < table.beta_max[1] < 10
    assert not table.never_fails.any()


@pytest.mark.parametrize(("times", "is_unseen"), [([1, 10], True), ([1, 3.14], False)])
def test_the_findings_name_a_failure_that_the_output_times_miss(times, is_unseen):
    grid, times = Grid([3], [100], chirality=[20]), np.array(times, float)
    msd, validity = judged(grid, times, ["resummed"])
    assert validity.verdict.item() == ("holds" if is_unseen else "fails")
    boundary = for_each_pair(grid, lambda plane: boundary_table(["resummed"], plane, [0.05], times))
    config = grid.settings | {"tolerance": 0.05, "beta_definition": "linear", "max_bias": 0.002}
    check = self_check_table(msd.assign(stderr=1, blocks=64))
    text = "\n".join(findings(config, msd, validity, boundary, check))
    dense, errors = dense_errors("resummed", grid.at(3, 100), (1, 3))
    fails_at = f"{dense[errors > 0.05].min():.3g}"
    assert f"at β = 3, until t = {fails_at}\n" in text
    assert (f"between them, as resummed does at t = {fails_at} for beta = 3" in text) == is_unseen


@pytest.mark.long
def test_a_sweep_warns_where_the_swings_are_too_many(monkeypatch):
    monkeypatch.setattr(error_maps, "_ORDERS", (1,))
    grid, times = Grid([30], [3e4], chirality=[1e4]), np.array([0.01, 100])
    tolerance = np.mean(worst_errors(["hermite_2"], grid.at(30, 3e4), (0.01, 100)))
    where = "may flatter hermite_2 at beta = .*, speed = 3e.04, mass = 0, chirality = 1e.04"
    with pytest.warns(UserWarning, match=f"beta_max {where}"):
        boundary_table(["hermite_2"], grid, [tolerance], times)
    with pytest.warns(UserWarning, match=f"holds_until {where}"):
        judged(grid, times, ["hermite_2"], tolerance)
    with pytest.warns(UserWarning, match="the convergence figure may flatter hermite_1"):
        error_maps.convergence_table(grid, times)


def simulated(betas, **changes):
    cells = [
        estimates.msd(run_job(job(beta=beta, **changes)), Bootstrap(40, 0.95)).assign(
            beta=beta, speed=10, **PLAIN
        )
        for beta in betas
    ]
    return pd.concat(cells, ignore_index=True)


def checked(betas, **changes):
    return self_check_table(simulated(betas, **changes))


def described(msd):
    return describe(self_check_table(msd), msd)


def test_self_check_catches_a_noise_amplitude_that_is_3_percent_off(monkeypatch):
    assert described(simulated([0.0, 0.5], trajectories=65536)).startswith(
        "Self-check passed: in 2 of 2"
    )
    amplify_rotational_noise(monkeypatch, 1.03)
    msd = simulated([0.0, 0.5], trajectories=65536)
    assert (self_check_table(msd).outcome == "disagrees").all()
    assert described(msd).startswith("SELF-CHECK FAILED")


def test_self_check_allows_for_the_step_bias():
    msd = simulated([0.5], dt=0.25, max_bias=0.5, trajectories=65536)
    assert self_check_table(msd).outcome.tolist() == ["agrees"]
    bias = re.search(
        "shifted by the step's computed bias, which is at most (.*?) %", described(msd)
    )
    worst = (msd.msd / abp.msd(msd.t, 0.5, 10) - 1).abs().max()
    assert float(bias[1]) / 100 == pytest.approx(worst, abs=4.5 * (msd.stderr / msd.msd).max())


@pytest.mark.long
@pytest.mark.parametrize("trajectories", [2, 8, 64])
def test_self_check_raises_no_false_alarm_on_many_tiny_cells(trajectories):
    table = checked(np.linspace(0.5, 1, 200), trajectories=trajectories, dt=0.05, max_bias=0.5)
    assert (table.outcome == "agrees").all()


def test_self_check_does_not_pass_what_it_cannot_check():
    assert described(simulated([0.5], trajectories=1)).startswith("Self-check not possible")


def test_self_check_fails_on_a_nan():
    msd = estimates.msd(run_job(job()), Bootstrap(40, 0.95)).assign(beta=0.5, speed=10, **PLAIN)
    msd.loc[2, "msd"] = np.nan
    assert self_check_table(msd).outcome.tolist() == ["disagrees"]


@pytest.mark.parametrize(("z", "outcome"), [(3.8, "agrees"), (4.5, "doubtful"), (5.1, "disagrees")])
def test_each_pair_has_its_own_limit_and_the_sweep_a_wider_one(z, outcome):
    # Two-sided normal quantiles: 3.89 for 1e-4, and 4.89 for a hundredth of that.
    msd = pd.DataFrame({"beta": 0.5, "speed": 10, "mass": np.arange(100), "chirality": 0, "t": 1})
    exact = abp.msd(1, 0.5, 10, mass=msd.mass)
    msd = msd.assign(
        msd=exact * (1 + 0.01 * z * (msd.mass == 99)), stderr=0.01 * exact, bias=0, blocks=1e6
    )
    table = self_check_table(msd)
    assert table.outcome.tolist() == [*99 * ["agrees"], outcome]
    assert table.z_limit.tolist() == pytest.approx(100 * [3.89], abs=0.005)
    assert ("FAILED" in described(msd), "mass = 99" in described(msd)) == (z > 5, z > 5)


def test_a_curve_beyond_the_hierarchy_is_left_empty():
    table = scattering_table(Grid([1000], [0, 1000]), [0.1], np.array([100.0]))
    assert table.scattering.isna().tolist() == [False, True]


@pytest.mark.long
def test_the_boundary_is_the_first_crossing_where_the_error_falls_again():
    grid, betas = Grid([], [100], chirality=[20]), np.geomspace(0.005, 0.5, 1000)[:, None]
    errors = worst_errors(["resummed"], grid.at(betas, 100), (1e-3, 100)).error.ravel()
    peak = np.flatnonzero((np.diff(errors) < 0) & (errors[:-1] > 0.03))[0]
    for tolerance in (0.9 * errors[peak], 1.02 * errors[peak]):
        (found,) = boundary_table(["resummed"], grid, [tolerance], TIMES).beta_max
        assert found == pytest.approx(betas[np.argmax(errors > tolerance), 0], rel=0.006)


def test_a_falling_msd_keeps_its_slope_inside_its_interval():
    circling = job(beta=10.0, chirality=3.0, times=(0.5, 2.0))
    (row,) = estimates.diffusion(
        run_job(circling), Bootstrap(40, 0.95), circling.particle
    ).itertuples()
    assert row.ci_low < row.diffusion < row.ci_high < 0
    assert row.too_short
