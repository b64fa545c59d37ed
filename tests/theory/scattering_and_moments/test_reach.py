"""The solvers behind F(k, t), and the bounds on their effort."""

import itertools
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, sparse, special

import inertial_abp as abp
from inertial_abp.base.particle import Particle
from inertial_abp.theory import matrix_exponential
from inertial_abp.theory.scattering_and_moments import constant_drive_solver, moments, reach
from inertial_abp.theory.scattering_and_moments.scattering import _generator, scattering

TIMES = np.geomspace(1e-3, 100, 51)


@pytest.fixture
def spent(monkeypatch):
    """The seconds that the solver is charged, by the cost model."""
    charges, spend = [], reach.Budget.spend

    def record(budget, seconds):
        if affordable := spend(budget, seconds):
            charges.append(seconds)
        return affordable

    monkeypatch.setattr(reach.Budget, "spend", record)
    return charges


def test_the_three_solvers_agree():
    size, times = 300, np.array([0.1, 2, 9])
    links = np.random.default_rng(1).uniform(1, 2, size - 1)
    generator = sparse.diags_array([links, -np.arange(size) / 3, -links], offsets=[-1, 0, 1])
    matrix = generator.toarray()
    expected = [linalg.expm(matrix * t)[0, 0] for t in times]
    assert_allclose(
        matrix_exponential.evolve(matrix[None], times[None])[0, 0], expected, atol=1e-13
    )
    norm, first = np.abs(matrix).sum(axis=0).max(), np.eye(size)[0]
    stepped = constant_drive_solver.by_taylor_steps(generator, norm, times, first, first, 1e-14)
    assert_allclose(stepped, expected, atol=1e-12)

    direct = min(cost(size, norm, 9) for cost in (reach.dense_seconds, reach.stepped_seconds))
    solver = constant_drive_solver.Solver(times, rate=3, error=1e-10, seconds=direct / 2)
    assert_allclose(solver.first_component(generator, damping=0), expected, atol=1e-10)


@pytest.mark.parametrize("size", [10, 300])  # too small to project, and not
def test_the_solver_takes_any_start_and_end(size):
    times, random = np.array([0.1, 2, 9]), np.random.default_rng(1)
    links, (start, end) = random.uniform(1, 2, size - 1), random.uniform(0, size**-0.5, (2, size))
    generator = sparse.diags_array([links, -np.arange(size) / 3, -links], offsets=[-1, 0, 1])
    expected = [end @ linalg.expm(generator.toarray() * t) @ start for t in times]
    solver = constant_drive_solver.Solver(times, rate=3, error=1e-10, seconds=10)
    assert_allclose(solver.overlap(generator, 0, times, start, end), expected, atol=1e-10)
    stepped = constant_drive_solver.by_taylor_steps(
        generator, 4 + size / 3, times, start, end, 1e-14
    )
    assert_allclose(stepped, expected, atol=1e-12)


def test_projections_that_agree_by_chance_at_the_one_time_asked_for_are_not_believed():
    generator, times = _generator(10, Particle(30, 1, chirality=10), 13, 13), np.array([300.0])
    solver = constant_drive_solver.Solver(times, rate=20 + 31**-0.5, error=5e-5, seconds=10)
    expected = linalg.expm(300 * generator.toarray())[0, 0]
    assert solver.first_component(generator, damping=0) == pytest.approx([expected], abs=1e-4)


@pytest.mark.long
@pytest.mark.parametrize(("mass", "chirality"), [(0, 0), (0.1, 0), (1, 2)])
def test_the_default_sweeps_curves_are_all_quick_and_forecast(mass, chirality, spent):
    forecast = 0
    betas, speeds = [0, 0.01, 0.03, 0.1, 0.25, 0.5, 1, 3], [0.3, 1, 3, 10]
    for beta, speed, k in itertools.product(betas, speeds, [0.1, 0.3, 1]):
        particle = Particle(beta, speed, mass, chirality)
        assert np.isfinite(scattering(TIMES, k, particle, 1e-5, quick=True)).all()
        forecast += reach.scattering_seconds(TIMES, k, particle, 1e-5)
    assert 1 / 2 < sum(spent) / forecast < 2


@pytest.mark.long
@pytest.mark.parametrize(
    "particle", [Particle(10, 100), Particle(1e6, 1000), Particle(1000, 1000, chirality=2)], ids=str
)
def test_a_hard_curve_gives_its_early_part_for_about_its_forecast(particle, spent):
    values = scattering(TIMES, 0.3, particle, 1e-5, quick=True)
    assert 1 / 3 < sum(spent) / reach.scattering_seconds(TIMES, 0.3, particle, 1e-5) < 3
    early = np.isfinite(values)
    assert 20 < early.sum() < len(TIMES)
    assert early[: early.sum()].all()
    if particle.beta == 1e6:
        straight = special.j0(300 * TIMES) * np.exp(-0.09 * TIMES)
        assert_allclose(values[early], straight[early], atol=1e-5)


@pytest.mark.parametrize("mass", [0, 0.1])
def test_a_budget_that_runs_out_keeps_what_has_converged(mass, monkeypatch, spent):
    whole = abp.scattering(1, TIMES, 3, 10, 1e-6, mass=mass)
    spent.clear()
    monkeypatch.setattr(reach, "QUICK_CURVE", 0.05)
    values = scattering(TIMES, 1, Particle(3, 10, mass), 1e-5, quick=True)
    assert sum(spent) <= 0.05
    assert 0 < np.isnan(values).sum() < 20
    assert np.nanmax(np.abs(values - whole)) < 1e-5

    monkeypatch.setattr(reach, "LONGEST_CURVE", 0.05)
    with pytest.raises(ArithmeticError, match=r"cannot reach tolerance = 1e-08 at k = 1.*looser"):
        abp.scattering(1, TIMES, 3, 10, mass=mass)


@pytest.mark.parametrize(("beta", "speed"), [(1000, 100), (1000, 1000), (1e6, 1000), (10, 1e4)])
@pytest.mark.parametrize("mass", [0, 0.1])
def test_a_hopeless_curve_is_refused_untried(beta, speed, mass, spent):
    with pytest.raises(ArithmeticError, match="cannot reach tolerance"):
        abp.scattering(0.3, TIMES, beta, speed, mass=mass)
    assert not spent


def test_a_time_after_f_has_died_out_is_not_hopeless():
    assert abp.scattering(0.1, 100, 1, 1e4) == pytest.approx(0, abs=1e-8)


@pytest.mark.long
def test_the_fourth_moment_out_of_reach(monkeypatch):
    times, particle = np.geomspace(1, 1e6, 7), Particle(1e6, 10)
    values = moments.non_gaussian(times, particle, quick=True)
    assert np.isnan(values).tolist() == (times > 1e3).tolist()
    assert_allclose(values[:4], abp.non_gaussian(times[:4], 1e6, 10), atol=1e-9)

    monkeypatch.delattr(moments, "evolve")
    with pytest.raises(ArithmeticError, match="does not converge within 364"):
        abp.non_gaussian(times, 1e6, 10)


def test_the_forecast_needs_no_numpy():
    script = f"import sys, {reach.__name__}; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
