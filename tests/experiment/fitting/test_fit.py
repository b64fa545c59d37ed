"""`fit` as a user calls it."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import inertial_abp as abp
from inertial_abp.experiment.fitting.likelihood.steady_speed import SteadySpeed
from inertial_abp.experiment.fitting.model.parameters import DIMENSIONS
from support.experiments import COLLOID, ROBOT, pooled

pytestmark = pytest.mark.xdist_group("fit")

SMALL = ROBOT.but(tracks=4, frames=500)
TRACKS = SMALL.record(0)
NUMBERS = ["value", "ci_low", "ci_high"]
NO_INERTIA = {"beta": 0, "mass": 0}
SURE = 0.9999  # about four standard errors


@cache
def usual_fit():
    return abp.fit(TRACKS)


def assert_holds_truth(experiment, tracks=None, **options):
    tracks = experiment.record(0) if tracks is None else tracks
    found, truth = abp.fit(tracks, confidence=SURE, **options), experiment.truth()
    table = found.parameters().loc[truth.index].query("status != 'fixed'")
    assert list(table.index[~truth[table.index].between(table["ci_low"], table["ci_high"])]) == []
    assert found.quality != "poor"
    return found


def assert_same_as_usual(found, within, columns=NUMBERS):
    """To `within` half widths of the intervals."""
    expected = usual_fit().parameters()
    shift = (found.parameters()[columns] - expected[columns]).abs().max(axis=1)
    assert (shift / (expected["ci_high"] - expected["ci_low"])).max() < within / 2


def said(found, pattern):
    """The number in that place of what is printed."""
    return int(re.search(pattern, " ".join(str(found).split()))[1])


def test_a_robot_is_measured_in_full():
    found = assert_holds_truth(SMALL, TRACKS)
    assert list(found.parameters().index) == list(SMALL.truth().index)
    assert set(usual_fit().parameters()["status"]) == {"measured"}
    assert usual_fit().inertia == {"rotational": "detected", "translational": "detected"}
    assert usual_fit().quality == "good"
    assert "turning rate with a memory. Inertia gives one, but so does steering" in str(usual_fit())
    offset = said(found, r"swims at (\d+)° to the measured angle\. Measured without")
    assert np.radians(offset) == pytest.approx(SMALL.marker_offset, abs=0.05)
    assert "Set aside: no points.\nThe particle swims" in str(found)
    assert_frame_equal(found.points(), TRACKS.assign(set_aside=""))


def test_the_result_repeats_and_its_curves_are_the_theory_with_noise():
    fit = abp.fit(TRACKS)
    assert_frame_equal(fit.parameters(), usual_fit().parameters(), check_exact=True)
    p, curves = fit.parameters()["value"], fit.curves()
    t = curves["t"] * p.d_rot
    msd = abp.msd(t, p.beta, p.speed, mass=p.mass, chirality=p.chirality) * p.d_trans / p.d_rot
    assert curves["msd_fit"].to_numpy() == pytest.approx(msd + 4 * p.position_noise**2, rel=1e-4)
    steps = TRACKS.groupby("track").diff().query("t < 0.03")
    assert curves["msd"][0] == pytest.approx(np.mean(steps["x"] ** 2 + steps["y"] ** 2))
    assert curves["correlation"][0] == pytest.approx(np.cos(steps["theta"]).mean())
    assert "rotation_time" in repr(fit)


@pytest.mark.long
@pytest.mark.parametrize("columns", [["track", "t", "x", "y", "theta"], ["y", "x", "t", "track"]])
def test_units_origin_and_order_of_rows_do_not_matter(columns):
    other = TRACKS.assign(
        t=1e3 * TRACKS["t"] + 5e4, x=1e-7 * (TRACKS["x"] + 9), y=1e-7 * TRACKS["y"]
    )
    other = other.assign(track="robot " + other["track"].astype(str)).sample(frac=1, random_state=0)
    one, two = (abp.fit(tracks[columns]).parameters() for tracks in (TRACKS, other))
    units = [1e-7 ** DIMENSIONS[name][0] * 1e3 ** DIMENSIONS[name][1] for name in one.index]
    two = two[NUMBERS].div(units, axis=0)
    assert_frame_equal(two[["value"]], one[["value"]], rtol=1e-5)
    assert_frame_equal(two, one[NUMBERS], rtol=1e-3)  # the ends are only sought to 0.06 of an error


def test_a_mirrored_and_offset_angle_is_found():
    found = abp.fit(TRACKS.assign(theta=2 - TRACKS["theta"]))
    offset = said(found, r"swims at (\d+)° to the measured angle, once its sense is reversed")
    assert offset == pytest.approx(said(usual_fit(), r"swims at (\d+)°") + np.degrees(2), abs=1)
    assert_same_as_usual(found, 0.01)


@pytest.mark.long
@pytest.mark.parametrize("folded", [True, False])
def test_an_axis_gives_the_same_as_a_heading(folded):
    heads = np.random.default_rng(0).integers(2, size=len(TRACKS))
    theta = TRACKS["theta"] % np.pi if folded else TRACKS["theta"] + np.pi * heads
    found = abp.fit(TRACKS.assign(theta=theta))
    assert "taken as an axis" in str(found)
    assert_same_as_usual(found, 0.01)


@pytest.mark.long
def test_flips_of_any_length_are_counted_and_do_no_harm():
    flipped = np.random.default_rng(0).random(len(TRACKS)) < 0.01
    flipped[100:104] = flipped[640:660] = flipped[1100:1200] = True
    found = abp.fit(TRACKS.assign(theta=TRACKS["theta"] + np.pi * flipped))
    assert said(found, r"repaired, as head–tail flips: (\d+)") == flipped.sum()
    assert_same_as_usual(found, 0.2)


@pytest.mark.long
def test_wild_angles_are_counted_apart_from_flips():
    wild, flipped = TRACKS.index % 200 == 50, TRACKS.index % 200 // 5 == 30
    found = abp.fit(TRACKS.assign(theta=TRACKS["theta"] + 1.5 * wild + np.pi * flipped))
    assert said(found, r"discarded, since they jump away and back: (\d+)") == wild.sum()
    assert said(found, r"repaired, as head–tail flips: (\d+)") == flipped.sum()


@pytest.mark.long
def test_each_robot_may_carry_its_marker_otherwise():
    found = assert_holds_truth(SMALL, TRACKS.assign(theta=TRACKS["theta"] + TRACKS["track"]))
    assert "offsets of their own" in " ".join(str(found).split())
    assert_same_as_usual(found, 0.2, ["value"])


@pytest.mark.long
def test_short_tracks_keep_one_offset():
    assert "marker sits" not in str(assert_holds_truth(ROBOT.but(tracks=600, frames=5, substeps=8)))


@pytest.mark.long
def test_rounded_time_stamps_are_put_back_on_their_grid():
    found = abp.fit(TRACKS.assign(t=(TRACKS["t"] * 50 / 28).round(3) * 28 / 50))
    assert_same_as_usual(found, 0.01)


@pytest.mark.long
def test_frame_rates_may_differ_and_angles_may_be_missing():
    tracks = pooled(SMALL.but(tracks=2).record(0), SMALL.but(tracks=2, frame_time=1 / 28).record(1))
    seen = (np.random.default_rng(0).random(len(tracks)) < 0.8) & (tracks["track"] > 0)
    assert_holds_truth(SMALL, tracks.assign(theta=tracks["theta"].where(seen)))


@pytest.mark.long
def test_positions_alone_give_the_sense_of_turning():
    circler = COLLOID.but(velocity=10, angular_velocity=-6, tracks=3)
    assert assert_holds_truth(circler).parameters().loc["angular_velocity", "ci_high"] < -5


@pytest.mark.long
def test_positions_alone_give_a_fast_swimmers_speed_as_well_as_known_headings_would(monkeypatch):
    swimmer, count = COLLOID.but(velocity=8, tracks=4, frames=300, lost=0, substeps=4), 30
    least = np.sqrt(2 * swimmer.d_trans / (swimmer.tracks * swimmer.frames * swimmer.frame_time))

    def excess():
        """Of the mean squared error over the least possible, in standard errors."""
        fits = (abp.fit(swimmer.record(seed), fixed=NO_INERTIA) for seed in range(count))
        errors = [fit.parameters().loc["velocity", "value"] - swimmer.velocity for fit in fits]
        return (np.mean(np.square(errors)) / least**2 - 1) / np.sqrt(2 / count)

    assert excess() < 4
    monkeypatch.setattr(SteadySpeed, "seen_in", lambda *_: None)
    assert excess() > 4


@pytest.mark.long
def test_a_known_exposure_narrows_the_noise_and_keeps_it_true():
    experiment = COLLOID.but(exposure=0.5, position_noise=0.1)
    unknown, known = (
        abp.fit(experiment.record(0), confidence=SURE, exposure=exposure).parameters()
        for exposure in (None, 0.05)
    )
    assert known.ci_low["position_noise"] < 0.1 < known.ci_high["position_noise"]
    assert known.value["position_noise"] == pytest.approx(0.1, rel=0.1)
    assert unknown.value["position_noise"] < 0.9 * known.value["position_noise"]


@pytest.mark.long
def test_a_recording_too_short_to_check_is_still_fitted():
    found = abp.fit(TRACKS[:25])
    assert found.curves().empty
    assert "msd" not in found.checks().index
    assert found.quality == "approximate"
    assert "too few points to check" in str(found)
    assert found.parameters().loc["velocity", "value"] == pytest.approx(SMALL.velocity, rel=0.5)


@pytest.mark.long
@pytest.mark.parametrize("name", DIMENSIONS)
def test_any_parameter_can_be_fixed(name):
    best = usual_fit().parameters()["value"]
    found = abp.fit(TRACKS, fixed={name: best[name]})
    assert found.parameters().loc[name].tolist() == [*3 * [best[name]], "fixed"]
    assert found.parameters()["value"].to_numpy() == pytest.approx(best.to_numpy(), rel=0.01)


@pytest.mark.long
def test_what_follows_from_fixed_values_is_fixed_and_a_wrong_one_shows():
    found = abp.fit(TRACKS, fixed={"beta": 0, "d_rot": 4})
    fixed = found.parameters().query("status == 'fixed'")["value"]
    assert fixed.to_dict() == {"d_rot": 4, "rotation_time": 0, "beta": 0}
    assert found.inertia["rotational"] == "fixed"
    assert found.quality == "poor"
    assert "A value that you fixed may be wrong" in str(found)


@pytest.mark.parametrize(
    ("tracks", "options", "message"),
    [
        ("robots.csv", {}, "must be a DataFrame"),
        (TRACKS.drop(columns="t"), {}, "no columns named 't'"),
        (pd.concat([TRACKS, TRACKS["x"]], axis=1), {}, "2 columns named 'x'"),
        (TRACKS.assign(x="left"), {}, "x must hold real numbers"),
        (TRACKS.assign(t=TRACKS["t"].where(TRACKS.index != 7)), {}, "t is missing in 1 rows"),
        (pd.concat([TRACKS, TRACKS[:1]]), {}, "track 0 has two points at t = 0"),
        (TRACKS[:0], {}, "needs 20 steps"),
        (TRACKS.assign(track=TRACKS.index), {}, "needs 20 steps"),
        (TRACKS.assign(x=1, y=2), {}, "at rest"),
        (TRACKS.assign(x=TRACKS["t"], y=0), {}, "uniform motion"),
        (TRACKS, {"confidence": 95}, "confidence must be"),
        (TRACKS, {"exposure": 20}, "longer than the 0.02 between frames"),
        (TRACKS, {"exposure": -1}, "exposure must be from 0"),
        (TRACKS, {"clean": "no"}, "clean must be True or False"),
        (TRACKS, {"wall_margin": -1}, "wall_margin must be from 0"),
        (TRACKS, {"wall_margin": 1e3}, "steps are left once the points marked 'at a wall'"),
        (TRACKS, {"fixed": ["beta"]}, "must map names"),
        (TRACKS, {"fixed": {"inertia": 0}}, "cannot fix 'inertia'"),
        (TRACKS, {"fixed": {"d_trans": -1}}, "fixed d_trans must be from 0"),
        (TRACKS, {"fixed": {"d_rot": 0}}, "must be above 0"),
        (TRACKS, {"fixed": {"beta": 1, "rotation_time": 1}}, "fix only one"),
        (TRACKS, {"fixed": {"speed": 0, "d_trans": 0}}, "cannot move"),
        (TRACKS.drop(columns="theta"), {"fixed": {"angle_noise": 0}}, "no angles"),
    ],
)
def test_bad_input_is_refused_with_its_cause(tracks, options, message):
    with pytest.raises(ValueError, match=message):
        abp.fit(tracks, **options)
