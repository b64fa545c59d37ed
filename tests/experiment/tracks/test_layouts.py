"""The layouts that trackers write are known by their columns' names."""

import re

import numpy as np
import pandas as pd
import pytest

import inertial_abp as abp
from support.track_files import FRAME_TIME, assert_same, read_back, swimmers

TRUE = swimmers()
PLAIN = TRUE.drop(columns="theta")
ONE = PLAIN[PLAIN.track == 2].assign(track=0)
POSITIONS = "track t x y"


def test_trackmate_with_times_that_are_frames(tmp_path, caplog):
    rows = [
        f"ID{spot},{spot},{p.track},{p.x},{p.y},0.0,{p.frame}.0,{p.frame},"
        for spot, p in enumerate(TRUE.sample(frac=1, random_state=2).itertuples())
    ]
    text = "\n".join(
        [
            "LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME,COLOR",
            *["Label,Spot ID,Track ID,X,Y,Z,T,Frame,Color"] * 2,
            ",,,(micron),(micron),(micron),(sec),,",
            *rows,
            "ID999,999,,1.5,2.5,0.0,3.0,3,",
        ]
    )
    tracks = read_back(text, tmp_path)
    assert_same(tracks, TRUE.assign(t=TRUE.frame * 1.0), POSITIONS)
    assert "POSITION_X, POSITION_Y; µm" in tracks.attrs["taken"]
    assert "time is taken to be in frames, though the file says s" in caplog.text
    assert "no track are left out: 1." in caplog.text
    assert_same(read_back(text, tmp_path, frame_time=FRAME_TIME), TRUE, POSITIONS)


def test_fasttrack_gives_the_body_unless_told(tmp_path):
    names = {"x": "xBody", "y": "yBody", "theta": "tBody", "frame": "imageNumber", "track": "id"}
    table = TRUE.drop(columns="t").rename(columns=names).assign(xHead=TRUE.x + 1, tHead=0.5)
    assert_same(read_back(table, tmp_path, frame_time=FRAME_TIME), TRUE)
    heads = read_back(table, tmp_path, frame_time=FRAME_TIME, columns={"x": "xhead"})
    assert_same(heads, TRUE.assign(x=TRUE.x + 1))


@pytest.mark.parametrize("name", ["{0}{1}", "{0}_{1} [px]", "fish{1}_{0}"])
def test_a_pair_of_columns_for_each_particle(name, tmp_path):
    kept = TRUE.drop([3, 70, 71])
    wide = kept.pivot(index="t", columns="track", values=["x", "y", "theta"])
    wide.columns = [name.format(*column).replace("theta_", "angle_") for column in wide.columns]
    wide.columns = [re.sub(r"(angle.*)px", r"\1rad", column) for column in wide.columns]
    assert_same(read_back(wide.rename_axis("seconds").to_csv(na_rep="nan"), tmp_path), kept)


def test_trackpy_as_a_dataframe_and_as_its_file(tmp_path):
    linked = TRUE.rename(columns={"track": "particle"})[["y", "x", "frame", "particle"]]
    linked = linked.assign(mass=5.0).sort_values("frame")
    indexed = linked.set_index("frame", drop=False)
    before = indexed.copy()
    scaled = TRUE.assign(x=TRUE.x / 2, y=TRUE.y / 2)
    options = {"frame_time": FRAME_TIME, "length_scale": 0.5}
    for table in [linked, indexed, linked.set_index(["particle", "frame"])]:
        assert_same(abp.read_tracks(table, **options), scaled, POSITIONS)
        assert_same(read_back(table.to_csv(), tmp_path, **options), scaled, POSITIONS)
    pd.testing.assert_frame_equal(indexed, before)


def test_mosaic_is_flat_and_real_motion_in_z_is_refused(tmp_path):
    table = TRUE.rename(columns={"track": "Trajectory"})[["Trajectory", "frame", "x", "y"]]
    for z in [0, TRUE.track * 100.0]:
        assert_same(read_back(table.assign(z=z), tmp_path, frame_time=FRAME_TIME), TRUE, POSITIONS)
    deep = table.assign(z=TRUE.y / 5)
    with pytest.raises(ValueError, match=r"move in z .*--columns z=_"):
        read_back(deep, tmp_path, frame_time=FRAME_TIME)
    flattened = read_back(deep, tmp_path, frame_time=FRAME_TIME, columns={"z": None})
    assert_same(flattened, TRUE, POSITIONS)


@pytest.mark.parametrize("name", ["θ", "θr"])
def test_trackers_polar_angle_is_no_heading(name, tmp_path):
    table = ONE[["t", "x", "y"]].assign(x=ONE.x - 998)
    table[name] = np.degrees(np.arctan2(table.y, table.x)).round(1)
    tracks = read_back("mass_A\n" + table.to_csv(sep="\t", decimal=",", index=False), tmp_path)
    assert_same(tracks, ONE.assign(x=ONE.x - 998), POSITIONS)


def test_mtrackj_numbers_its_tracks_in_tid(tmp_path):
    table = PLAIN.set_axis(["TID", "PID", "t [sec]", "x [micron]", "y [micron]"], axis=1)
    assert_same(read_back(table.to_csv(sep="\t", index_label="Nr"), tmp_path), TRUE, POSITIONS)


def test_an_empty_track_column_is_none(tmp_path):
    assert_same(read_back(ONE.assign(track=""), tmp_path), ONE, POSITIONS)


def test_time_columns_that_are_not_needed_may_be_several(tmp_path):
    table = PLAIN.assign(timestamp=PLAIN.t * 1e6)
    assert_same(read_back(table, tmp_path, frame_time=FRAME_TIME), TRUE, POSITIONS)
    with pytest.raises(ValueError, match=r"t and timestamp could each be t; .*--columns t=t"):
        read_back(table, tmp_path)


@pytest.mark.parametrize("clock", ["frame", "t"])
@pytest.mark.parametrize(("kind", "later"), [(int, 11), (str, "a9 (2)")])
def test_a_track_that_splits_and_merges_loses_only_its_branches(clock, kind, later, caplog):
    named = PLAIN if kind is int else PLAIN.assign(track="a" + PLAIN.track.astype(str))
    branch = named[80:90].assign(x=PLAIN.x + 3)
    tracks = abp.read_tracks(
        pd.concat([named, branch])[["track", clock, "x", "y"]], frame_time=FRAME_TIME
    )
    expected = named.assign(track=named.track.mask(named.index.isin(range(90, 120)), later))
    assert_same(tracks, expected.drop(branch.index).sort_values(["track", "t"]), POSITIONS)
    assert "The 20 points where they have several branches are left out" in caplog.text


def test_no_header(tmp_path):
    text = ONE[["frame", "t", "track", "x", "y"]].to_csv(sep=" ", header=False, index=False)
    with pytest.raises(ValueError, match="no header; say what each of its 5 columns holds"):
        read_back(text, tmp_path)
    for title in ["", "my first robot\n"]:
        tracks = read_back(title + text, tmp_path, columns=["frame", "t", "_", "x", "y"])
        assert_same(tracks, ONE, POSITIONS)


def test_repeated_names_can_be_numbered_by_position(tmp_path):
    wide = PLAIN[PLAIN.track < 10].pivot(index="t", columns="track", values=["x", "y"])
    text = "t,x,x,y,y\n" + wide.to_csv(header=False)
    tracks = read_back(text, tmp_path, columns=["t", "x2", "x9", "y2", "y9"])
    assert_same(tracks, PLAIN[PLAIN.track < 10], POSITIONS)


def test_names_in_another_language(tmp_path):
    table = PLAIN.set_axis(["Spur", "Bild", "Zeit", "Ost [mm]", "Nord [mm]"], axis=1)
    by_name = {"track": "Spur", "t": "Zeit", "x": "Ost [mm]", "y": "Nord [mm]"}
    for columns in [by_name, ["track", "_", "t", "x", "y"]]:
        tracks = read_back(table, tmp_path, columns=columns)
        assert_same(tracks, TRUE, POSITIONS)
        assert "Ost [mm], Nord [mm]; mm\n  unused   Bild" in tracks.attrs["taken"]


def test_tracks_may_have_names(tmp_path):
    named = TRUE.assign(track=TRUE.track.map({2: "#1", 9: "bug a", 10: "bug b"}))
    assert_same(read_back(named.to_csv(sep="\t", index=False), tmp_path), named)


def test_what_was_read_can_be_read_again():
    assert_same(abp.read_tracks(abp.read_tracks(TRUE)), TRUE)


def test_lost_frames_written_as_zeros_are_pointed_out(caplog):
    abp.read_tracks(ONE.assign(x=ONE.x - ONE.x[0], y=ONE.y - ONE.y[0]))
    assert not caplog.text
    abp.read_tracks(ONE.assign(x=ONE.x.mask(ONE.frame == 9, 0), y=ONE.y.mask(ONE.frame == 9, 0)))
    assert "exactly (0, 0): 1." in caplog.text


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (PLAIN.assign(pos_x=1), {}, 'x and pos_x could each be x; .*columns={"x": "x"}'),
        (PLAIN.assign(particle=1), {}, "track and particle could each be track"),
        (ONE.set_axis([*"xytxy"], axis=1), {}, "x and x could each be x; list what each holds"),
        (PLAIN.rename(columns={"x": "x1", "y": "y1"}).assign(x2=1, y2=2), {}, "x1 and x2 could"),
        (PLAIN.drop(columns="y"), {}, "no column is called y.*are: track, frame, t, x$"),
        (PLAIN.rename(columns={"x": "x_mm", "y": "y/cm"}), {}, "x_mm is in mm and y/cm is in cm"),
        (PLAIN.drop(columns="track"), {}, "frame 0 is repeated .*--columns track=NAME"),
        (PLAIN.iloc[[0, 1, 2, 1]], {}, r"frame 1 is repeated in track 2 \(lines 3 and 5\)"),
        (pd.concat([PLAIN, PLAIN.assign(x=1)]), {}, "frame 0 is repeated in track 2"),
        (pd.concat([PLAIN, PLAIN[70:71]]), {}, r"frame 10 is repeated in track 9 \(lines 72 and"),
        (
            PLAIN.drop(columns="frame").assign(t=PLAIN.frame * 5 // 6 + (PLAIN.frame > 0)),
            {},
            "t 6 is repeated",
        ),
        (PLAIN.assign(t=""), {}, "t is empty; leave it out with .*--columns t=_"),
        (ONE.assign(track=ONE.frame), {}, "if track does not tell tracks apart"),
        (PLAIN, {"columns": {"x": "east"}}, "no column is called east"),
        (PLAIN, {"columns": {"x": "y", "y": "y"}}, "takes y for two quantities"),
        (PLAIN, {"columns": {"speed": "x"}}, "'speed' is none of track, frame"),
        (PLAIN, {"columns": ["t", "x", "y"]}, "lists 3 columns and the table has 5"),
        (PLAIN, {"columns": ["_", "t", "x", "x", "y"]}, "lists x 2 times"),
        (PLAIN, {"columns": "t,x,y"}, "columns must be like"),
        (PLAIN, {"frame_time": 0}, "frame_time must be from"),
        (PLAIN, {"length_scale": np.nan}, "length_scale must be from"),
        (PLAIN, {"angle_unit": "grad"}, "angle_unit must be"),
        (PLAIN, {"angle_is_axis": "no"}, "angle_is_axis must be"),
    ],
)
def test_doubt_names_its_cause(table, options, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        read_back(table.to_csv(index=False), tmp_path, **options)


def test_pooling_keeps_tracks_apart():
    other = PLAIN.assign(x=PLAIN.x + 1)
    expected = pd.concat([TRUE, other]).assign(track=np.repeat(range(6), 60))
    assert_same(abp.read_tracks([TRUE, other]), expected)


def test_pooling_refuses_a_copy_and_mixed_units():
    with pytest.raises(ValueError, match="hold the same tracks"):
        abp.read_tracks([TRUE, TRUE.assign(track=TRUE.track + 1)])
    with pytest.raises(ValueError, match="is in s and DataFrame is in ms"):
        abp.read_tracks([TRUE.rename(columns={"t": "t_s"}), ONE.rename(columns={"t": "t_ms"})])
    with pytest.raises(ValueError, match="source must be"):
        abp.read_tracks([])


@pytest.mark.parametrize("name", ["video", "Movie ID", "file_name", "clip"])
def test_track_numbers_may_start_again_in_each_video(name, tmp_path):
    later = TRUE.assign(x=TRUE.x + 50)[TRUE.frame >= 10 * TRUE.track % 7]
    table = pd.concat([TRUE.assign(**{name: "a.avi"}), later.assign(**{name: "b.avi"})])
    columns = None
    if name == "clip":  # which is not known as a video, so the advice is followed
        columns = {"video": name}
        with pytest.raises(ValueError, match=r"start again in each video.*--columns video=NAME"):
            read_back(pd.concat([TRUE, TRUE.assign(x=TRUE.x + 50)]).assign(clip=0), tmp_path)
    expected = table.assign(track=f"{name} " + table[name] + ": " + table.track.astype(str))
    assert_same(read_back(table, tmp_path, columns=columns), expected.sort_values(["track", "t"]))


def test_a_column_of_videos_changes_nothing_where_the_numbers_go_on(tmp_path):
    table = TRUE.assign(video=TRUE.track // 5, file="a, b.avi")
    assert_same(read_back(table, tmp_path), TRUE)


@pytest.mark.parametrize(("unit", "is_doubted"), [("frames", False), ("s", True)])
def test_times_that_count_frames_contradict_only_another_unit(unit, is_doubted, tmp_path, caplog):
    read_back(
        f"frame,t,x,y\n,({unit}),,\n" + "".join(f"{n},{n},{n**2},1\n" for n in range(9)), tmp_path
    )
    assert "taken to be in frames" in caplog.text
    assert ("though the file says" in caplog.text) == is_doubted
