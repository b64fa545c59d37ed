"""Particles that move together are not free swimmers."""

import math

import numpy as np
import pandas as pd
import pytest

import inertial_abp as abp
from inertial_abp.experiment.fitting.judging import flow
from inertial_abp.experiment.fitting.model.parameters import Parameters
from inertial_abp.experiment.fitting.recording import Recording
from inertial_abp.experiment.report import summary
from inertial_abp.experiment.videos import video_numbers
from support.experiments import Experiment, pooled

pytestmark = pytest.mark.xdist_group("fit")

BEADS = Experiment(0, 0.9, 0.02, position_noise=0.3, tracks=12, frames=400, substeps=2)
CAUSE = "The particles move together, as in a flow that changes"


def carried(tracks, **motion):
    """All are moved by one further track: a flow if it swims or coasts, or else a shaking stage."""
    common = BEADS.but(**{"tracks": 1, "d_trans": 0, "position_noise": 0} | motion).record(1)
    shift = common[["x", "y"]].to_numpy()[tracks["t"].astype(int)]
    return tracks.assign(x=tracks["x"] + shift[:, 0], y=tracks["y"] + shift[:, 1])


def words(found):
    return " ".join(str(found).split())


def test_beads_in_a_flow_that_changes_are_a_poor_fit_with_that_cause():
    tracks = carried(BEADS.record(0), velocity=0.5)
    found = abp.fit(tracks[tracks["t"] >= 10 * tracks["track"]])  # they come into view in turn
    assert found.quality == "poor"
    assert CAUSE in words(found)
    assert "poor" not in set(found.checks()["verdict"])
    assert found.plot().get_suptitle() == "Poor fit: the particles move together"
    assert summary.row(found._findings, 0.05, None)[-1] == "POOR: the particles move together"


@pytest.mark.long
def test_such_a_flow_is_no_mass_either_and_the_advice_removes_it():
    tracks = carried(BEADS.record(0), d_trans=10, translation_time=20)
    found = abp.fit(tracks, fixed={"velocity": 0})
    assert CAUSE in words(found)
    assert found.inertia["translational"] == "undetermined"
    mean = tracks.groupby("t")[["x", "y"]].transform("mean")
    corrected = abp.fit(tracks.assign(**tracks[["x", "y"]] - mean))
    assert corrected.quality == "good"
    assert "No swimming shows" in words(corrected)


@pytest.mark.long
@pytest.mark.parametrize(
    "motion", [{"velocity": 0.3}, {"position_noise": 1.5}], ids=["a weak flow", "shaking"]
)
def test_swimmers_are_not_lost_to_common_motion_that_hardly_changes_their_speed(motion):
    found = abp.fit(carried(BEADS.but(velocity=1.5).record(0), **motion), confidence=0.997)
    velocity = found.parameters().loc["velocity"]
    assert found.quality != "poor"
    assert velocity.ci_low < 1.5 < velocity.ci_high


@pytest.mark.parametrize("tracks", [2, 5])
def test_circlers_that_keep_their_phases_are_seldom_said_to_move_together(tracks, monkeypatch):
    """The hardest free swimmers. At most 1 %, within three standard errors."""
    circlers = BEADS.but(velocity=3, d_rot=1e-4, angular_velocity=0.1, tracks=tracks, frames=200)
    films = [circlers.record(seed) for seed in range(100)]

    def together(film):
        recording = Recording.of(film)
        p = Parameters(velocity=3 / recording.length_unit, d_rot=1e-4, angular_velocity=0.1)
        return flow.move_together(recording, film["t"].to_numpy(), np.zeros(len(film), int), p)

    most = 0.01 + 3 * math.sqrt(0.01 * 0.99 / len(films))
    assert np.mean([together(film) for film in films]) <= most
    monkeypatch.setattr(flow, "_SURE", 0)
    assert np.mean([together(film) for film in films]) > most


@pytest.fixture(scope="module")
def released():
    """Eight videos of one circling robot, which faces along x at the start of each."""
    videos = []
    for seed in range(8):
        track = Experiment(2, 0.01, 2e-4, angular_velocity=0.05, frames=200, substeps=2).record(
            seed
        )
        z = (track.x + 1j * track.y).to_numpy()
        z = z * np.exp(-1j * np.angle(z[10] - z[0]))
        videos.append(track.assign(track=seed, x=z.real, y=z.imag))
    return videos


def test_separate_files_that_start_alike_do_not_move_together(released):
    found = abp.fit(abp.read_tracks(released).query("t > 0"))
    assert found.quality == "good"
    assert found.parameters().value.velocity == pytest.approx(2, rel=0.02)


def test_in_one_table_they_do_and_the_advice_names_that_cause(released):
    table = pd.concat(released)
    said = words(abp.fit(table))
    assert CAUSE in said
    assert "Separate recordings that start alike" in said
    assert "--each" in said
    assert abp.fit(table.assign(video=table.track)).quality == "good"


def test_each_file_and_each_video_in_it_is_told_apart(released):
    table = pd.concat(released[:4])

    def videos(source):
        tracks = abp.read_tracks(source)
        return pd.Series(video_numbers(tracks)).groupby(tracks.track).first().tolist()

    assert videos(table) == [0, 0, 0, 0]
    assert videos(table.assign(movie=table.track // 2)) == [0, 0, 1, 1]
    assert videos(table.assign(movie=table.track // 2, track=table.track % 2)) == [0, 0, 1, 1]
    assert videos([table.assign(movie=table.track // 3), *released[4:6]]) == [0, 0, 0, 1, 2, 3]
    assert videos(table.assign(file=table.t.astype(str) + ".tif")) == [0, 0, 0, 0]


def test_a_flow_still_shows_within_each_of_several_videos():
    tracks = pooled(*(carried(BEADS.record(seed), velocity=0.5) for seed in range(2)))
    tracks = tracks.sort_values(["track", "t"])
    recording, times = Recording.of(tracks), tracks.t.to_numpy()
    p = Parameters(velocity=0.5 / recording.length_unit, d_rot=0.02)
    assert flow.move_together(recording, times, tracks.track.to_numpy() % 2, p)
    assert not flow.move_together(recording, times, tracks.track.to_numpy(), p)
