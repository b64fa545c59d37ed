"""A periodic box is unwrapped or refused, and nothing else is taken for one."""

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import inertial_abp as abp
from support.experiments import Experiment
from support.track_files import read_back

pytestmark = pytest.mark.xdist_group("fit")

SWIMMERS = Experiment(10, 1, 1, tracks=10, frames=300, frame_time=0.05, substeps=2)
TRUE = SWIMMERS.record(0)  # a step is about 0.7


def wrapped(tracks, width, height, corner=0):
    (ix, x), (iy, y) = np.divmod(tracks.x - corner, width), np.divmod(tracks.y - corner, height)
    return tracks.assign(x=x + corner, y=y + corner, ix=ix.astype(int), iy=iy.astype(int))


def step_error(tracks):
    steps, true = (own.groupby("track")[["x", "y"]].diff().to_numpy() for own in (tracks, TRUE))
    return np.nanmax(np.abs(steps - true))


@pytest.mark.parametrize(("width", "height", "corner"), [(5, 5, 0), (8, 30, -4), (20, 1e6, -5e5)])
def test_a_box_is_unwrapped_and_named(width, height, corner, tmp_path, caplog):
    table = wrapped(TRUE, width, height, corner).drop(columns=["ix", "iy"])
    assert step_error(table) > 0.9 * width
    assert step_error(read_back(table, tmp_path)) < 0.05
    assert "periodic box" in caplog.text
    assert (" in y" in caplog.text) == (height < 1e6)


def test_image_flags_unwrap_a_box_that_is_too_small_to_guess(tmp_path):
    table = wrapped(TRUE, 1, 1.2)
    assert step_error(read_back(table, tmp_path)) < 0.01
    for take in abp.read_tracks, abp.fit:
        with pytest.raises(ValueError, match=r"periodic box .* \(xu, yu\)"):
            take(table.drop(columns=["ix", "iy"]))


@pytest.mark.parametrize("form", ["{}u", "{}_unwrapped", "Unwrapped {}"])
def test_unwrapped_columns_are_preferred(form, tmp_path):
    table = wrapped(TRUE, 1, 1).assign(**{form.format(axis): TRUE[axis] for axis in "xy"})
    assert step_error(read_back(table, tmp_path)) < 1e-12


def field(**faults):
    """Slow particles that fill the view, as those in a box would."""
    tracks = SWIMMERS.but(tracks=100, frames=30, velocity=1, d_trans=0.1).record(0)
    tracks = tracks.assign(x=tracks.x + 5 + 9 * (tracks.track % 10), y=tracks.y + 5 + tracks.track)
    is_lost = np.random.default_rng(0).random(len(tracks)) < 0.3
    return tracks.assign(**{axis: tracks[axis].mask(is_lost, at) for axis, at in faults.items()})


@pytest.mark.parametrize(
    "record",
    [
        lambda: wrapped(TRUE, 5, 5).assign(x=TRUE.x, y=TRUE.y),
        lambda: TRUE.assign(ix=TRUE.x.round(), iy=TRUE.y.round()),
        lambda: field(x=0, y=0),
        lambda: field(x=-1, y=-1),
        lambda: TRUE.assign(x=TRUE.x.mask(TRUE.index == TRUE.x.idxmin() - 1, 1e4)),
        lambda: SWIMMERS.but(wrong_links=0.05).record(0),
        lambda: SWIMMERS.but(velocity=0, trap=15).record(0),
        lambda: SWIMMERS.but(d_trans=0, d_rot=1e-6, angular_velocity=30, tracks=1).record(0),
    ],
    ids=["idle flags", "pixels", "zeros", "minus ones", "stray", "wrong links", "trap", "circle"],
)
def test_nothing_else_is_taken_for_a_box(record):
    table = record()
    assert_frame_equal(abp.read_tracks(table)[["x", "y"]], table[["x", "y"]])


def test_a_wrapped_table_is_fitted_as_the_free_one():
    found, free = abp.fit(wrapped(TRUE, 10, 10)), abp.fit(TRUE)
    assert "periodic box" in str(found)
    names = ["velocity", "d_rot", "d_eff"]
    values, expected = (fit.parameters().value[names].to_numpy() for fit in (found, free))
    assert values == pytest.approx(expected, rel=0.01)
