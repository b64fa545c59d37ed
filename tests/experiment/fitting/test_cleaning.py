"""What is set aside, and what is not."""

import numpy as np
import pytest

import inertial_abp as abp
from inertial_abp.experiment.fitting.cleaning.pieces import Pieces
from inertial_abp.experiment.fitting.recording import Recording
from support.laboratory import PARTICLES

pytestmark = pytest.mark.xdist_group("fit")

ROBOT, LIGHT, COLLOID, BEAD = (own.but(substeps=2) for own in PARTICLES.values())


def reasons(tracks):
    return Pieces.of(Recording.of(tracks.reset_index(drop=True)), True, None).reasons


def in_view(tracks):
    tracks = tracks.assign(
        x=tracks.x + 37 * tracks.track % 100, y=tracks.y + 59 * tracks.track % 100
    )
    return tracks[tracks.x.between(10, 90) & tracks.y.between(10, 90)]


@pytest.mark.parametrize(
    "record",
    [
        *(own.record for own in (ROBOT, LIGHT, COLLOID, BEAD)),
        ROBOT.but(d_rot=0.002, angular_velocity=4, d_trans=0.05, tracks=1).record,
        ROBOT.but(d_trans=0, position_noise=0, angle_noise=0.0, lost=0.2).record,
        BEAD.but(translation_time=2, position_noise=0.005).record,
        BEAD.but(pixel=1).record,
        BEAD.but(tracks=1000, frames=5).record,
        COLLOID.but(drift=3).record,
        lambda seed: in_view(BEAD.but(tracks=60).record(seed)),
    ],
    ids=[
        *PARTICLES,
        "circling on the spot",
        "smooth",
        "coasting",
        "pixels",
        "brief tracks",
        "drift",
        "leaving the view",
    ],
)
def test_free_motion_keeps_nearly_every_point(record):
    assert np.mean(reasons(record(0)) != "") < 0.005


def test_each_fault_is_marked_where_it_is():
    tracks, expected = ROBOT.but(tracks=1).record(0), np.full(ROBOT.frames, "", object)
    tracks.loc[[100, 300, 301], "x"] += [9, 20, -30]
    expected[[100, 300, 301]] = "misplaced"
    tracks.loc[500:520, ["x", "y"]] = 0
    expected[500:521] = "lost at (0, 0)"
    tracks.loc[700:, "y"] += 15
    expected[700] = "leap"
    tracks.loc[2499, "track"] = 1
    expected[2499] = "alone"
    assert reasons(tracks).tolist() == expected.tolist()


def test_a_frame_dropped_without_a_trace_is_a_leap_and_a_tumble_is_none():
    fast = LIGHT.but(d_trans=0, position_noise=0.01, d_rot=0.1, tracks=1, angle_noise=None)
    tracks = fast.record(0)
    dropped = tracks.drop(index=1000).assign(t=tracks.t.to_numpy()[:-1])
    assert np.flatnonzero(reasons(dropped) == "leap").tolist() == [1000]
    tumbler = fast.but(tumbling=True, d_rot=1)
    marked = np.isin(reasons(tumbler.record(0)), ["leap", "misplaced"]).sum()
    assert marked < 0.1 * tumbler.d_rot * tumbler.frames * tumbler.frame_time  # two in a row may be


def test_rests_and_stuck_particles_go_whole():
    tracks = COLLOID.but(rest=120, stuck=5).record(0)
    resting, frame = reasons(tracks) == "at rest", (tracks.t / COLLOID.frame_time).round()
    assert resting[(tracks.track >= COLLOID.tracks) | (frame < 120)].all()
    assert not resting[(tracks.track < COLLOID.tracks) & (frame > 140)].any()


@pytest.mark.parametrize("kind", ["dish", "box", "bouncy dish"])
@pytest.mark.parametrize("angle_noise", [0.02, None])
def test_time_at_a_wall_goes_and_the_middle_stays(kind, angle_noise):
    tracks = ROBOT.but(arena=(kind, 300), angle_noise=angle_noise).record(0)
    out = tracks[["x", "y"]].abs().max(axis=1) if kind == "box" else np.hypot(tracks.x, tracks.y)
    found = reasons(tracks)
    assert "" not in found[out > 299.5]
    assert "at a wall" not in found[out < 200]


@pytest.fixture(scope="module")
def boxed():
    return ROBOT.but(arena=("box", 300)).record(0)


@pytest.mark.parametrize("frames", [1, 4, 5, 12, 34, 42, 200])
@pytest.mark.parametrize(("place", "jitter"), [(-1, 0), (9999, 0), (-999, 0.03)])
def test_a_stand_in_for_lost_frames_does_not_stretch_the_outline(boxed, frames, place, jitter):
    """With jitter, it is a speck outside the arena that the tracker has taken for the robot."""
    tracks = boxed.copy()
    out = tracks[["x", "y"]].abs().max(axis=1)
    lost = tracks.index % 1003 < frames
    tracks[["x", "y"]] += 400
    tracks.loc[lost, ["x", "y"]] = np.random.default_rng(0).normal(place, jitter, (lost.sum(), 2))
    found = reasons(tracks)
    expected = {"misplaced", "leap", "at rest"} if jitter else {f"lost at ({place}, {place})"}
    assert set(found[lost]) <= expected
    # As after any gap, the step across the lost frames counts if it starts clear of the wall.
    ends_gap = np.roll(lost, 1) & (jitter == 0)
    assert "" not in found[(out > 299.5) & ~ends_gap]
    assert "at a wall" not in found[out < 200]


@pytest.mark.long
def test_the_options_overrule_it():
    tracks = ROBOT.but(tracks=2, frames=600, misplaced=0.01).record(0)
    assert abp.fit(tracks, clean=False).points().set_aside.eq("").all()
    points = abp.fit(tracks, clean=False, wall_margin=20).points()
    assert set(points.set_aside) == {"", "at a wall"}
    assert points.set_aside[points.x.idxmax() + 1] == "at a wall"
