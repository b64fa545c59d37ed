"""`fit` as a user calls it."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import inertial_abp as abp
from inertial_abp.api.fit import analyse
from inertial_abp.experiment.fitting import inference
from inertial_abp.experiment.fitting.model import DIMENSIONS
from support.experiments import COLLOID, ROBOT, pooled

SMALL = ROBOT.but(tracks=4, frames=500)
TRACKS = SMALL.record(0)
NUMBERS = ["value", "ci_low", "ci_high"]
NO_INERTIA = {"beta": 0, "mass": 0}
SURE = 0.9999  # about four standard errors


@cache
def plain():
    return analyse(TRACKS)


def assert_holds_truth(experiment, tracks=None, **options):
    tracks = experiment.record(0) if tracks is None else tracks
    found, truth = analyse(tracks, confidence=SURE, **options), experiment.truth()
    table = found.parameters.loc[truth.index].query("status != 'fixed'")
    assert list(table.index[~truth[table.index].between(table["ci_low"], table["ci_high"])]) == []
    assert not found.poor_fit
    return found


def assert_same_as_plain(found, within):
    """To `within` half widths of the intervals."""
    expected = plain().parameters
    shift = (found.parameters[NUMBERS] - expected[NUMBERS]).abs().max(axis=1)
    assert (shift / (expected["ci_high"] - expected["ci_low"])).max() < within / 2


def test_a_robot_is_measured_in_full():
    found = assert_holds_truth(SMALL, TRACKS)
    assert list(found.parameters.index) == list(SMALL.truth().index)
    assert set(plain().parameters["status"]) == {"measured"}
    assert set(plain().inertia.values()) == {"yes"}
    assert found.marker_offset == pytest.approx(SMALL.marker_offset, abs=0.05)
    assert (found.mirrored, found.angle_is_axis, found.flips, found.notes) == (False, False, 0, ())


def test_the_result_repeats_and_its_curves_are_the_theory_with_noise():
    fit = abp.fit(TRACKS)
    assert_frame_equal(fit.parameters(), plain().parameters, check_exact=True)
    p, curves = fit.parameters()["value"], fit.curves()
    t = curves["t"] * p.d_rot
    msd = abp.msd(t, p.beta, p.speed, mass=p.mass, chirality=p.chirality) * p.d_trans / p.d_rot
    assert curves["msd_fit"].to_numpy() == pytest.approx(msd + 4 * p.position_noise**2, rel=1e-4)
    steps = TRACKS.groupby("track").diff().query("t < 0.03")
    assert curves["msd"][0] == pytest.approx(np.mean(steps["x"] ** 2 + steps["y"] ** 2))
    assert curves["correlation"][0] == pytest.approx(np.cos(steps["theta"]).mean())
    assert "rotation_time" in repr(fit)


@pytest.mark.parametrize("columns", [["track", "t", "x", "y", "theta"], ["y", "x", "t", "track"]])
def test_units_origin_and_order_of_rows_do_not_matter(columns):
    other = TRACKS.assign(
        t=1e3 * TRACKS["t"] + 5e4, x=1e-7 * (TRACKS["x"] + 9), y=1e-7 * TRACKS["y"]
    )
    other = other.assign(track="robot " + other["track"].astype(str)).sample(frac=1, random_state=0)
    one, two = (abp.fit(tracks[columns]).parameters() for tracks in (TRACKS, other))
    units = [1e-7 ** DIMENSIONS[name][0] * 1e3 ** DIMENSIONS[name][1] for name in one.index]
    assert_frame_equal(two[NUMBERS].div(units, axis=0), one[NUMBERS], rtol=1e-4)


def test_a_mirrored_and_offset_angle_is_found():
    found = analyse(TRACKS.assign(theta=2 - TRACKS["theta"]))
    assert found.mirrored
    assert found.marker_offset == pytest.approx(plain().marker_offset + 2, abs=1e-3)
    assert_same_as_plain(found, 0.01)


@pytest.mark.parametrize("folded", [True, False])
def test_an_axis_gives_the_same_as_a_heading(folded):
    heads = np.random.default_rng(0).integers(2, size=len(TRACKS))
    theta = TRACKS["theta"] % np.pi if folded else TRACKS["theta"] + np.pi * heads
    found = analyse(TRACKS.assign(theta=theta))
    assert found.angle_is_axis
    assert_same_as_plain(found, 0.01)


def test_flips_of_any_length_are_counted_and_do_no_harm():
    flipped = np.random.default_rng(0).random(len(TRACKS)) < 0.01
    flipped[100:104] = flipped[640:660] = flipped[1100:1300] = True
    found = analyse(TRACKS.assign(theta=TRACKS["theta"] + np.pi * flipped))
    assert found.flips == flipped.sum()
    assert_same_as_plain(found, 0.2)


def test_each_robot_may_carry_its_marker_otherwise():
    found = analyse(TRACKS.assign(theta=TRACKS["theta"] + TRACKS["track"]))
    assert "offsets of their own" in found.notes[0]
    assert_same_as_plain(found, 0.2)


def test_short_tracks_keep_one_offset():
    assert assert_holds_truth(ROBOT.but(tracks=600, frames=5, substeps=8)).notes == ()


def test_rounded_time_stamps_are_put_back_on_their_grid():
    found = analyse(TRACKS.assign(t=(TRACKS["t"] * 50 / 28).round(3) * 28 / 50))
    assert_same_as_plain(found, 0.01)


def test_frame_rates_may_differ_and_angles_may_be_missing():
    tracks = pooled(SMALL.but(tracks=2).record(0), SMALL.but(tracks=2, frame_time=1 / 28).record(1))
    seen = (np.random.default_rng(0).random(len(tracks)) < 0.8) & (tracks["track"] > 0)
    assert_holds_truth(SMALL, tracks.assign(theta=tracks["theta"].where(seen)))


def test_positions_alone_give_the_sense_of_turning():
    circler = COLLOID.but(velocity=10, angular_velocity=-6, tracks=3)
    assert assert_holds_truth(circler).parameters.loc["angular_velocity", "ci_high"] < -5


def test_positions_alone_give_a_fast_swimmers_speed_as_well_as_known_headings_would(monkeypatch):
    swimmer, count = COLLOID.but(velocity=8, tracks=4, frames=300, lost=0, substeps=4), 12
    least = np.sqrt(2 * swimmer.d_trans / (swimmer.tracks * swimmer.frames * swimmer.frame_time))

    def excess():
        """Of the mean squared error over the least possible, in standard errors."""
        fits = (abp.fit(swimmer.record(seed), fixed=NO_INERTIA) for seed in range(count))
        errors = [fit.parameters().loc["velocity", "value"] - swimmer.velocity for fit in fits]
        return (np.mean(np.square(errors)) / least**2 - 1) / np.sqrt(2 / count)

    assert excess() < 4
    monkeypatch.setattr(inference, "corrected", lambda objective, recording, fitted: fitted)
    assert excess() > 4


def test_a_recording_too_short_to_check_is_still_fitted():
    found = analyse(TRACKS[:25])
    assert found.curves.empty
    assert found.misfits == ()
    assert found.parameters.loc["velocity", "value"] == pytest.approx(SMALL.velocity, rel=0.5)


@pytest.mark.parametrize("name", DIMENSIONS)
def test_any_parameter_can_be_fixed(name):
    best = plain().parameters["value"]
    found = analyse(TRACKS, {name: best[name]})
    assert found.parameters.loc[name].tolist() == [*3 * [best[name]], "fixed"]
    assert found.parameters["value"].to_numpy() == pytest.approx(best.to_numpy(), rel=0.01)


def test_what_follows_from_fixed_values_is_fixed_and_a_wrong_one_shows():
    found = analyse(TRACKS, {"beta": 0, "d_rot": 4})
    fixed = found.parameters.query("status == 'fixed'")["value"]
    assert fixed.to_dict() == {"d_rot": 4, "rotation_time": 0, "beta": 0}
    assert found.inertia["rotational"] == "fixed"
    assert found.poor_fit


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
