"""The grade, its likely cause, and what is measured without the model."""

import re
from functools import cache

import numpy as np
import pytest

import inertial_abp as abp
from support.experiments import COLLOID, ROBOT, Experiment, pooled

pytestmark = pytest.mark.xdist_group("fit")

LIGHT = ROBOT.but(rotation_time=0, translation_time=0, substeps=4)
SWIMMER = Experiment(10, 0.5, 1, position_noise=0.05, tracks=10, frame_time=0.05, substeps=4)


def mixed(one, **other):
    half = one.but(tracks=one.tracks // 2)
    return pooled(half.record(0), half.but(**other).record(1))


STRANGERS = {
    "tumbles": (lambda: LIGHT.but(tumbling=True).record(0), "poor", "correlation", "as in tumbles"),
    "tumbles without angles": (
        lambda: COLLOID.but(tumbling=True).record(0),
        "approximate",
        "turn_spread",
        "as in tumbles",
    ),
    "two speeds": (lambda: mixed(COLLOID, velocity=4), "poor", "unlike_moves", "unlike"),
    "two persistences": (lambda: mixed(COLLOID, d_rot=1.6), "poor", "unlike_moves", "unlike"),
    "speeds a third apart": (
        lambda: mixed(COLLOID, velocity=2.7),
        "approximate",
        "unlike_moves",
        "unlike",
    ),
    "both senses": (
        lambda: mixed(LIGHT.but(angular_velocity=4), angular_velocity=-4),
        "poor",
        "unlike_turning",
        "both senses",
    ),
    "a trap": (lambda: SWIMMER.but(trap=0.5).record(0), "poor", "force", "A force pulls"),
    "a trap, briefly": (
        lambda: SWIMMER.but(trap=0.5, tracks=50, frames=100).record(0),
        "poor",
        "force",
        "A force pulls",
    ),
    "smoothed": (
        lambda: LIGHT.but(smoothing=5, lost=0).record(0),
        "approximate",
        "predictability",
        "smoothed",
    ),
    "heavy tails": (
        lambda: COLLOID.but(tails=3, position_noise=0.15).record(0),
        "approximate",
        "turn_spread",
        "heavier tails",
    ),
    "coarse pixels": (
        lambda: COLLOID.but(velocity=0, pixel=8).record(0),
        "poor",
        "step_in_pixels",
        "under a pixel",
    ),
}
QUICK = ("two speeds", "smoothed", "a trap")


@cache
def stranger(name):
    return abp.fit(STRANGERS[name][0]())


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[] if name in QUICK else [pytest.mark.long]) for name in STRANGERS],
)
def test_the_grade_and_the_cause(name):
    _, quality, check, cause = STRANGERS[name]
    found = stranger(name)
    assert (found.quality, found.checks().verdict[check]) == (quality, quality)
    assert cause in " ".join(str(found).split()).partition("Does the model fit?")[2]
    checks = found.checks().dropna(subset="misfit")
    significance = checks.misfit.abs() - 3.3 * checks.misfit_stderr
    assert ((significance > 0.05) == (checks.verdict != "good")).all()
    if quality == "poor":
        assert set(found.inertia.values()) == set(found.theories().verdict) == {"undetermined"}
        assert "detected" not in str(found)


@pytest.mark.long
@pytest.mark.parametrize(
    "experiment",
    [ROBOT.but(arena=("box", 7.5)), COLLOID.but(arena=("box", 5))],
    ids=["robot", "colloid"],
)
def test_walls_that_are_left_in_are_a_poor_fit(experiment):
    found = abp.fit(experiment.record(0), wall_margin=0, clean=False)
    assert found.quality == "poor"
    assert found.checks().query("verdict == 'poor'").misfit.abs().max() > 0.2


@pytest.mark.long
def test_a_hard_wall_is_no_force_and_what_lies_beyond_its_pieces_is_extrapolated():
    free, walled = (
        abp.fit(SWIMMER.but(frames=2000, arena=a).record(0)) for a in (None, ("dish", 15))
    )
    for found, is_marked in (free, False), (walled, True):
        assert (found.quality, found.checks().verdict["force"]) == ("good", "good")
        assert f"Checked up to a lag of {found.checked_until:.3g};" in str(found)
        assert bool(re.search(r"^d_eff .*extrapolated$", str(found), re.M)) == is_marked
    assert walled.checked_until < 2 / SWIMMER.d_rot < 10 / SWIMMER.d_rot < free.checked_until


def test_a_noisy_swimmers_speed_is_taken_over_a_lag_that_shows_it():
    tracks = SWIMMER.but(velocity=4, d_rot=0.1, position_noise=0.15, tracks=3).record(0)
    found = abp.fit(tracks)
    speed = found.checks().loc["speed"]
    for lag, is_near in (1, False), (round(speed.t / SWIMMER.frame_time), True):
        steps = tracks.groupby("track").diff(lag)
        mean_speed = np.mean(np.hypot(steps.x, steps.y) / steps.t)
        assert (mean_speed == pytest.approx(4, rel=0.15)) == is_near
    assert speed.measured == pytest.approx(mean_speed, rel=0.01)
    assert re.search(f"mean speed .* at a lag of {speed.t:.3g}$", str(found), re.M)


@pytest.mark.long
def test_smoothing_over_tens_of_frames_is_thinned_out():
    slow = Experiment(0.4, 1e-3, 0.01, frames=4000, substeps=2).but(smoothing=10, kernel="gaussian")
    found = abp.fit(slow.record(0), confidence=0.9999)  # about four standard errors
    table = found.parameters().loc[["velocity", "d_rot"]]
    assert slow.truth()[table.index].between(table.ci_low, table.ci_high).all()
    assert table.value["velocity"] == pytest.approx(slow.velocity, rel=0.1)
    assert (found.quality, "detected" in found.inertia.values()) == ("approximate", False)


def test_the_figure_shows_the_check_that_failed():
    figure = stranger("two speeds").plot()
    assert figure.get_suptitle().startswith("Poor fit: ")
    assert any("from track to track" in axes.get_title("left") for axes in figure.axes)


@pytest.mark.long
@pytest.mark.parametrize(("late", "point_offset"), [(0, 0), (3, 0), (0, 0.3)])
def test_what_needs_no_model_is_what_simple_arithmetic_gives(late, point_offset):
    """The positions are whole frames late, or the tracked point is ahead and so seems early."""
    robot = ROBOT.but(translation_time=0, d_trans=0.02, lost=0, point_offset=point_offset)
    tracks = robot.record(0)
    tracks = tracks.assign(**tracks.groupby("track")[["x", "y"]].shift(late)).dropna()
    checks, steps = abp.fit(tracks).checks(), tracks.groupby("track").diff().dropna()
    assert checks.t["speed"] == pytest.approx(robot.frame_time)
    assert checks.measured["speed"] == pytest.approx(
        np.mean(np.hypot(steps.x, steps.y) / steps.t), rel=1e-3
    )
    turns = np.angle(np.exp(1j * steps.theta))
    assert checks.measured["turning_rate"] == pytest.approx(
        turns.mean() / robot.frame_time, rel=0.01
    )
    expected = late * robot.frame_time - point_offset / robot.velocity
    assert checks.measured["delay"] == pytest.approx(expected, abs=0.35 * robot.frame_time)
    direct = checks.loc[["speed", "turning_rate", "delay"]]
    assert (
        (direct.measured - direct.fitted).abs()
        < 4 * direct.stderr + 0.05 * direct.fitted.abs() + 1e-3
    ).all()
