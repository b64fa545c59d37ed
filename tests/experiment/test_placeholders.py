"""A position that stands for a lost frame is recognised, and no real position is taken for one."""

import numpy as np
import pandas as pd
import pytest

import inertial_abp as abp
from inertial_abp.experiment import placeholders
from support.experiments import Experiment, pooled

pytestmark = pytest.mark.xdist_group("fit")

# In pixels and frames
ROBOT = Experiment(10, 0.15, 0.01, position_noise=0.3, frames=300, substeps=1).but(pixel=1)
BEADS = Experiment(0, 0.02, 0.1, position_noise=0.05, tracks=3, frames=300, substeps=1)


def losing(tracks, place, share, run=1, origin=400):
    """The tracks with that share of the frames lost, in runs, and which frames those are."""
    is_lost = np.roll(np.repeat(np.random.default_rng(0).random(len(tracks)) < share, run), 2)
    is_lost = is_lost[: len(tracks)]
    tracks = tracks.assign(x=tracks.x + origin, y=tracks.y + origin)
    tracks.loc[is_lost, ["x", "y"]] = place
    return tracks, is_lost


def found_in(tracks):
    z = (tracks.x + 1j * tracks.y).to_numpy()
    return placeholders.are_placeholders(tracks.track.to_numpy(), z)


@pytest.mark.parametrize("place", [(-1, -1), (-999, -999), (1023, 767), (0, 767)], ids=str)
@pytest.mark.parametrize(("share", "run"), [(0.05, 1), (0.4, 1), (0.4, 5)])
@pytest.mark.parametrize(
    "experiment",
    [ROBOT, BEADS.but(pixel=1), BEADS.but(tracks=200, frames=5)],
    ids=["robot", "slow in whole pixels", "short tracks"],
)
def test_exactly_the_lost_frames_are_found(experiment, place, share, run):
    tracks, is_lost = losing(experiment.record(0), place, share, run)
    assert found_in(tracks).tolist() == is_lost.tolist()


def test_pooled_files_may_each_have_their_own():
    parts = [losing(ROBOT.record(seed), place, 0.4) for seed, place in enumerate([-1, 9999])]
    tracks = pooled(*(own for own, _ in parts))
    assert found_in(tracks).tolist() == [flag for _, is_lost in parts for flag in is_lost]


@pytest.mark.parametrize(
    "experiment",
    [
        BEADS.but(d_trans=0, position_noise=0.2),
        BEADS.but(d_trans=0, position_noise=1.5, tails=3),
        BEADS,
        BEADS.but(d_trans=1, trap=0.5),
        ROBOT.but(d_trans=0, d_rot=1e-6, angular_velocity=np.pi / 5, rest=200),
    ],
    ids=["stuck", "stuck and noisy", "slow", "trapped", "resting, then circling"],
)
def test_real_positions_that_repeat_are_kept(experiment):
    films = [experiment.but(pixel=1).record(seed) for seed in range(20)]
    assert all(film.duplicated(["x", "y"]).mean() > 0.5 for film in films)
    assert not any(found_in(film).any() for film in films)


def test_a_bead_between_two_pixels_is_kept_because_its_jumps_are_short(monkeypatch):
    stuck = BEADS.but(d_trans=0, position_noise=0.2).record(0)
    stuck = stuck.assign(x=(stuck.x + 0.5).round(), y=stuck.y.round())
    assert not found_in(stuck).any()
    monkeypatch.setattr(placeholders, "_FAR", 0)
    assert found_in(stuck).any()


@pytest.mark.parametrize(
    ("place", "name"),
    [pytest.param((0, 0), "(0, 0)", marks=pytest.mark.long), ((1023, -1), "(1023, -1)")],
)
def test_the_fit_is_that_of_the_frames_that_were_seen(place, name):
    tracks, is_lost = losing(ROBOT.record(0), place, 0.4)
    found = abp.fit(tracks)
    assert found.points().set_aside.eq(f"lost at {name}").tolist() == is_lost.tolist()
    velocity = found.parameters().loc["velocity"]
    assert velocity.value == pytest.approx(10, rel=0.03)
    assert velocity.value == pytest.approx(abp.fit(tracks[~is_lost]).parameters().value.velocity)
    assert found.plot().axes[0].get_legend().get_texts()[0].get_text().startswith(f"lost at {name}")


def test_a_far_corner_is_no_periodic_box_and_hides_none():
    field = BEADS.but(tracks=100, frames=30).record(0)
    field = field.assign(x=field.x + 10 * (field.track % 10), y=field.y + field.track)
    tracks, _ = losing(field, (100, 105), 0.4, origin=3)
    pd.testing.assert_frame_equal(abp.read_tracks(tracks), tracks)

    free = ROBOT.but(frames=1000, pixel=0).record(0)
    tracks, is_lost = losing(free.assign(x=free.x % 200, y=free.y % 200), -999, 0.25, origin=0)
    read = abp.read_tracks(tracks)
    assert read.x[is_lost].eq(-999).all()
    assert read.x[~is_lost].diff().sub(free.x[~is_lost].diff()).abs().max() < 5
