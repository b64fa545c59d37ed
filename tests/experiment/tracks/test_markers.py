"""Body parts by name, and several markers on one body."""

import numpy as np
import pandas as pd
import pytest

import inertial_abp as abp
from support.experiments import ROBOT
from support.track_files import FRAME_TIME, assert_same, read_back, swimmers

TRUE = swimmers(ids=(0, 1, 2))
ONE = TRUE[:60]
POSITIONS = "track t x y"


def marker(body, ahead, aside=0):
    z = body.x + 1j * body.y + (ahead + 1j * aside) * np.exp(1j * body.theta)
    return body.assign(x=np.real(z), y=np.imag(z)).drop(columns="theta").reset_index(drop=True)


def deeplabcut(parts, levels=("bodyparts",)):
    tables = {key: part[["x", "y"]].assign(likelihood=0.99) for key, part in parts.items()}
    return pd.concat({"net": pd.concat(tables, axis=1)}, axis=1).rename_axis(
        columns=["scorer", *levels, "coords"]
    )


def assert_body(tracks, expected, atol=1e-9):
    assert_same(tracks.drop(columns="theta"), expected, POSITIONS, atol)
    assert np.abs(np.exp(1j * tracks.theta) - np.exp(1j * expected.theta.to_numpy())).max() < atol


PARTS = {"front": marker(ONE, 5), "front left": marker(ONE, 5, 2), "mid": marker(ONE, 0)}


@pytest.mark.parametrize("name", ["front", "front_{}", "front {}", "{}Front", "net front {}"])
def test_a_body_part_is_chosen_by_name(name, tmp_path):
    options = {"frame_time": FRAME_TIME, "columns": {axis: name.format(axis) for axis in "xy"}}
    table = deeplabcut(PARTS)
    for tracks in abp.read_tracks(table, **options), read_back(table.to_csv(), tmp_path, **options):
        assert_same(tracks, PARTS["front"], POSITIONS)


def test_body_parts_are_offered(tmp_path):
    table = deeplabcut({"part1": PARTS["front"], "part2": PARTS["mid"]})
    with pytest.raises(ValueError, match=r"positions of part1, part2; .*x=part1,y=part1"):
        read_back(table.to_csv(), tmp_path, frame_time=FRAME_TIME)
    with pytest.raises(ValueError, match="positions of force; choose one"):
        abp.read_tracks(ONE.rename(columns={"x": "force_x", "y": "force_y"}))


def test_unsure_points_are_lost_frames(tmp_path, caplog):
    table = deeplabcut({"nose": ONE})
    table.iloc[[7, 27], 2] = 0.3
    flat = table.set_axis(["nose.x", "nose.y", "nose.likelihood"], axis=1)
    for text in table.to_csv(), flat.to_csv(index_label="frame"):
        tracks = read_back(text, tmp_path, frame_time=FRAME_TIME)
        assert_same(tracks, ONE.drop([7, 27]), POSITIONS)
    assert "likelihood under 0.6 are taken as lost: 2." in caplog.text
    for columns in (
        {"likelihood": None, "frame": "coords", "x": "x", "y": "y"},
        ["frame", "x", "y", "_"],
    ):
        tracks = read_back(table.to_csv(), tmp_path, frame_time=FRAME_TIME, columns=columns)
        assert_same(tracks, ONE, POSITIONS)
    assert len(abp.read_tracks(ONE.assign(likelihood=-ONE.x))) == 60  # a logarithm


def test_each_individual_is_a_track_and_an_unsure_head_loses_only_the_angle(tmp_path):
    parts = {
        (f"ant{n}", name): marker(body, ahead)
        for n, body in TRUE.groupby("track")
        for name, ahead in [("mid", 0), ("front", 5)]
    }
    table = deeplabcut(parts, ["individuals", "bodyparts"])
    table.iloc[4, 5] = 0.1
    columns = {"x": "mid", "y": "mid", "x_head": "front", "y_head": "front"}
    tracks = read_back(table.to_csv(), tmp_path, frame_time=FRAME_TIME, columns=columns)
    assert tracks.index[tracks.theta.isna()].tolist() == [4]
    expected = TRUE.assign(track="ant" + TRUE.track.astype(str))
    assert_body(tracks.fillna({"theta": TRUE.theta[4]}), expected)


def test_an_end_of_the_body_or_its_middle_can_be_had():
    table = deeplabcut({"rear": marker(ONE, -20), "front": marker(ONE, 20)})
    ends = {"x": "rear", "y": "rear", "x_head": "front", "y_head": "front"}
    tracks = abp.read_tracks(table, frame_time=FRAME_TIME, columns=ends)
    assert_body(tracks, marker(ONE, -20).assign(theta=ONE.theta))
    ends = {"x1": "rear", "y1": "rear", "x2": "front", "y2": "front"}
    assert_body(abp.read_tracks(table, frame_time=FRAME_TIME, columns=ends), ONE.assign(track=1))


@pytest.mark.parametrize("ahead", [4, -4])
def test_two_pairs_of_columns_that_keep_their_distance_are_one_body(ahead, caplog):
    first, second = marker(ONE, ahead), marker(ONE, -ahead)
    table = first[["t"]].assign(x1=first.x, y1=first.y, x2=second.x, y2=second.y)
    table.loc[9, "x2"] = np.nan
    assert_body(abp.read_tracks(table), ONE.drop(9).assign(track=1))
    assert "The tracks 1 + 2 keep their distance" in caplog.text
    assert abp.read_tracks(table, columns={"x_head": None}).track.nunique() == 2


def test_two_markers_beside_a_track_column():
    first, second = marker(TRUE, -4), marker(TRUE, 4)
    table = first[["track", "t"]].assign(x1=first.x, y1=first.y, x2=second.x, y2=second.y)
    assert_body(abp.read_tracks(table), TRUE)


def test_markers_that_a_tracker_numbered_as_particles(caplog):
    corners = [(-2, 0), (4, 0), (-2, 1), (0, -1)]
    dots = [marker(TRUE, *at).assign(track=TRUE.track + 10 * n) for n, at in enumerate(corners)]
    speck = marker(ONE, 0)[:5].assign(track=99, x=0.5)
    assert_body(abp.read_tracks(pd.concat([*dots, speck])), TRUE)
    assert "no second marker are left out: 1." in caplog.text


def test_a_doublet_among_free_particles_is_only_pointed_out(caplog):
    free = swimmers(ids=range(6))
    tracks = abp.read_tracks(pd.concat([free, marker(free[:60], 3).assign(track=6)]))
    assert tracks.track.nunique() == 7
    assert "but are fitted apart: 0 + 6." in caplog.text


def test_noisy_markers_are_noticed_and_free_swimmers_are_not(caplog):
    robots = ROBOT.but(tracks=40, frames=150, marker_offset=0, lost=0).record(1)
    rng = np.random.default_rng(2)
    for frames in 25, 150:
        abp.read_tracks(robots.groupby("track").head(frames))
    assert not caplog.text
    robots["x"] += 30 * robots.track  # room for bodies 20 long
    dots = pd.concat(marker(robots, at).assign(track=robots.track + 50 * at) for at in (-10, 10))
    dots[["x", "y"]] += rng.normal(0, 0.3, (len(dots), 2))
    tracks = abp.read_tracks(dots)
    assert tracks.track.nunique() == 40
    assert np.std(tracks.x - robots.x.to_numpy()) == pytest.approx(
        0.3 / np.sqrt(2), rel=0.04
    )  # 4 s.e.


def test_a_shifted_copy_or_a_landmark_is_no_marker(caplog):
    circle = marker(ONE.assign(x=0.5, y=0.5), 30)
    for pair in [(ONE, ONE.assign(y=ONE.y + 5)), (circle, circle.assign(x=0.5, y=0.5))]:
        tracks = abp.read_tracks(pd.concat([pair[0], pair[1].assign(track=1)]))
        assert tracks.track.nunique() == 2
    assert not caplog.text


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"x_head": "a"}, "no column is called y_head"),
        ({"x_head": "a", "y_head": "b", "theta": "theta"}, "both theta and a head"),
        ({"x_head": "a", "y_head": "b"}, r"\(a, b\) is empty or the same as \(x, y\)"),
    ],
)
def test_a_head_that_gives_no_heading(columns, message):
    with pytest.raises(ValueError, match=message):
        abp.read_tracks(ONE.assign(a=ONE.x, b=ONE.y), columns=columns)
