"""A theory's worst error over a span of time, against a dense scan."""

import itertools
import re
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from inertial_abp.base.particle import Particle
from inertial_abp.cli.verdict import print_verdict
from inertial_abp.experiment.report.text import theory_table
from inertial_abp.experiment.theories import judge_theories
from inertial_abp.theory import catalogue
from inertial_abp.theory.validity import error_scan
from inertial_abp.theory.validity.error_scan import first_failures, worst_errors
from inertial_abp.theory.validity.prediction import Experiment
from inertial_abp.theory.validity.scan_times import scan_times
from support.dense_scan import dense_errors

THEORIES = ["overdamped", "first_order", "resummed", "hermite_2", "hermite_3", "hermite_8"]


def check_against_dense_scan(theory, particle, span):
    times, errors = dense_errors(theory, particle, span)
    worst, ceiling = (value.item() for value in worst_errors([theory], particle, span))
    assert ceiling == worst == pytest.approx(errors.max(), rel=0.01, abs=1e-10)
    if (tolerance := 0.8 * errors.max()) > 1e-8:
        fails = first_failures([theory], particle, span, tolerance)[0].item()
        assert errors[times < fails].max(initial=0) <= 1.01 * tolerance
        there = dense_errors(theory, particle, 2 * [fails or span[0]])[1].max()
        assert there == pytest.approx(tolerance, rel=1e-4) if fails else there > tolerance


@pytest.mark.parametrize(
    "seed", [*range(30), *(pytest.param(seed, marks=pytest.mark.long) for seed in range(30, 150))]
)
def test_any_particle_and_span(seed):
    random = np.random.default_rng(seed)

    def up_to(most, decades):
        return random.choice([random.uniform(0, most), most * 10 ** -random.uniform(0, decades)])

    particle = Particle(
        beta=up_to(10, 3),
        speed=up_to(1000, 3),
        mass=up_to(10, 3) * random.choice([0, 1]),
        chirality=up_to(30, 2) * random.choice([-1, 0, 1], p=[0.45, 0.1, 0.45]),
    )
    span = sorted([10 ** random.uniform(-3, 1.7), up_to(100, 1)])
    check_against_dense_scan(random.choice(THEORIES), particle, tuple(span))


@pytest.mark.long
@pytest.mark.parametrize(("beta", "mass"), list(itertools.product([0.01, 10], [0, 10])))
@pytest.mark.parametrize("span", [(1e-3, 300), (40, 300)])
def test_the_corners_of_the_range(beta, mass, span):
    for theory in THEORIES[::2]:
        check_against_dense_scan(theory, Particle(beta, 1000, mass, 30), span)


def test_a_span_of_one_time():
    check_against_dense_scan("resummed", Particle(3, 100, 0, 20), (2.0, 2.0))


def test_a_particles_result_does_not_depend_on_its_company(monkeypatch):
    betas, speeds, span = np.array([[0], [0.3], [3]]), np.array([0, 10, 100]), (0.01, 20)
    monkeypatch.setattr(error_scan, "_BATCH", 400)
    together = worst_errors(THEORIES[1:3], Particle(betas, speeds, 0.1, 5), span).error
    alone = [
        worst_errors([theory], Particle(beta, speed, 0.1, 5), span).error.item()
        for theory, beta, speed in itertools.product(THEORIES[1:3], betas, speeds)
    ]
    assert together.ravel() == pytest.approx(alone, rel=1e-9, abs=1e-13)


@pytest.mark.parametrize("span", [(1e-12, 1e12), (1e-8, 1e32), (1e11, 1e12), (1e-12, 2e-12)])
@pytest.mark.parametrize(("beta", "chirality"), list(itertools.product([0, 1e6], [0, 1e-16, 1e6])))
def test_the_work_is_bounded(beta, chirality, span):
    times = scan_times(beta, chirality, span).times
    assert len(times) < 2000
    assert (times[0], times[-1]) == span
    worst, ceiling = worst_errors(["resummed"], Particle(beta, 10, 0, chirality), span)
    assert 0 <= worst <= ceiling < np.inf


@pytest.mark.parametrize(("beta", "first", "is_resolved"), [(1, 0.01, True), (1000, 2000, False)])
def test_a_fast_circler_is_resolved_or_has_a_ceiling(beta, first, is_resolved):
    particle, span = Particle(beta, 1e4, 0, 300), (first, first + 20 * beta)
    half_turns = np.pi / 300 * np.unique(np.round(np.linspace(*span, 20_000) * 300 / np.pi))[1:-1]
    true = np.abs(catalogue.relative_error(half_turns, particle, "resummed")).max()
    worst, ceiling = (value.item() for value in worst_errors(["resummed"], particle, span))
    assert worst / 1.01 < true < 1.01 * ceiling
    assert (worst == ceiling) == is_resolved


def test_predict_does_not_vouch_for_swings_that_it_skipped(capsys):
    experiment = Experiment(velocity=3e4, rotation_time=30, angular_velocity=1e4)
    worst, ceiling = (
        experiment.worst_error("hermite_2", 100),
        experiment.error_ceiling("hermite_2", 100),
    )
    print_verdict(experiment, (worst + ceiling) / 2, 100, "reduced units")
    printed = capsys.readouterr().out
    assert re.search("hermite_2 .* may fail; .* too many to resolve", printed)
    assert printed.endswith(": hermite_3\n")


def test_nor_does_the_fit():
    known = {"velocity": 3e4, "d_rot": 1, "beta": 30, "speed": 3e4, "mass": 0, "chirality": 1e4}
    table = pd.DataFrame(dict.fromkeys(["ci_low", "value", "ci_high"], known), dtype=float)
    verdict = SimpleNamespace(quality="good", checked_until=1)
    findings = SimpleNamespace(parameters=table, verdict=verdict)
    tolerance = np.mean(worst_errors(["hermite_2"], Particle(30, 3e4, 0, 1e4), (1e-8, 100)))
    row = judge_theories(findings, tolerance, 100).loc["hermite_2"]
    assert row.error_low < tolerance < row.error_high
    assert (row.verdict, "swings" in row.reason) == ("undetermined", True)
    units = SimpleNamespace(time="", lag=str)
    printed = theory_table(findings, tolerance, 100, units)
    assert re.search("overdamped .* fails.*hermite_2 .* Too many swings", printed, re.DOTALL)
