"""Degrees or radians, headings or axes."""

import numpy as np
import pytest

import inertial_abp as abp
from support.track_files import swimmers

TRUE = swimmers().drop(columns="theta")
THETA = swimmers().theta
DEGREES = np.degrees(THETA)
UNRELATED = np.cumsum(np.random.default_rng(3).normal(1, 3, len(TRUE)))


@pytest.mark.parametrize(
    ("name", "written", "scale", "reason"),
    [
        ("angle", THETA % (2 * np.pi), 1, "rad, since no value is beyond 2π"),
        ("angle", DEGREES % 360, np.pi / 180, "deg, since it wraps"),
        ("angle", DEGREES % 360 - 180, np.pi / 180, "deg, since it wraps"),
        ("heading", THETA, 1, "rad, since only then does the motion follow it"),
        ("heading", 40 - DEGREES, np.pi / 180, "deg, since only then does the motion follow it"),
        ("θ (°)", UNRELATED, np.pi / 180, "deg, as the file says"),
        ("Orientation_rad", UNRELATED, 1, "rad, as the file says"),
    ],
)
def test_what_settles_the_unit(name, written, scale, reason, caplog):
    tracks = abp.read_tracks(TRUE.assign(**{name: written}))
    np.testing.assert_allclose(tracks.theta, written * scale, rtol=1e-14)
    assert reason in tracks.attrs["taken"]
    assert not caplog.text


@pytest.mark.parametrize(
    ("name", "written", "message"),
    [
        ("angle", UNRELATED, "may be degrees or unwrapped radians"),
        ("angle (rad)", DEGREES % 360, "said to be in rad, but wraps round as if in deg"),
        ("angle (deg)", THETA % (2 * np.pi), "said to be in deg, but wraps round as if in rad"),
        ("angle (turns)", THETA, "is in turns"),
    ],
)
def test_doubt_is_settled_by_the_option(name, written, message):
    table = TRUE.assign(**{name: written})
    with pytest.raises(ValueError, match=f"{message}.*--angle-unit"):
        abp.read_tracks(table)
    np.testing.assert_allclose(abp.read_tracks(table, angle_unit="deg").theta, np.radians(written))


def test_an_axis_stays_within_half_a_turn():
    tracks = abp.read_tracks(TRUE.assign(angle=DEGREES % 360), angle_is_axis=True)
    np.testing.assert_allclose(tracks.theta, THETA % np.pi, atol=1e-12)
    unsaid = abp.read_tracks(TRUE.assign(angle=DEGREES % 180 - 90))
    assert "an axis, since it wraps round at half a turn" in unsaid.attrs["taken"]


@pytest.mark.parametrize("written", [np.nan, 0])
def test_a_column_that_measures_nothing_is_left_out(written):
    assert "theta" not in abp.read_tracks(TRUE.assign(angle=written))


@pytest.mark.parametrize("step", [1, -1])
def test_an_angle_computed_from_the_steps_is_pointed_out(step, caplog):
    moves = step * TRUE[["x", "y"]].diff(step)
    abp.read_tracks(TRUE.assign(heading=np.arctan2(moves.y, moves.x)))
    assert "just the direction of each step" in caplog.text
