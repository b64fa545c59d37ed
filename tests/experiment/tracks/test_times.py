"""Frames, time stamps and their rounding."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import inertial_abp as abp
from support.track_files import read_back


def track(**clocks):
    count = len(next(iter(clocks.values())))
    return pd.DataFrame({**clocks, "x": np.arange(1.0, count + 1), "y": 2.0})


def some_frames(seed, count=400, lost=0.1):
    return np.flatnonzero(np.random.default_rng(seed).uniform(size=count) > lost)


@given(
    rate=st.sampled_from([7, 24, 28, 29.97, 30, 59.94, 60]) | st.floats(5, 50),
    spelling=st.sampled_from(["%.2f", "%.3f", "%.6f", "%.5g"]),
    start=st.sampled_from([0, 0.3217, 100]),
    has_frames=st.booleans(),
    seed=st.integers(0, 99),
)
def test_rounded_times_go_back_on_their_grid(rate, spelling, start, has_frames, seed):
    frames = some_frames(seed)
    table = track(t=np.char.mod(spelling, start + frames / rate), frame=frames)
    t = abp.read_tracks(table if has_frames else table.drop(columns="frame")).t
    steps = np.diff(t) / np.diff(frames)
    assert np.ptp(steps) < 1e-8 / rate
    assert steps[0] == pytest.approx(1 / rate, rel=2e-3)
    assert np.abs(t - start - frames / rate).max() < 0.01


@pytest.mark.parametrize("step", [0.01, 0.02, 0.1, 1, 40])
@pytest.mark.parametrize("frames", [some_frames(1, lost=0.4), np.delete(np.arange(999), 500)])
def test_exact_times_and_their_gaps_stay(step, frames):
    table = track(t=np.round(frames * step, 6))
    assert abp.read_tracks(table).t.tolist() == table.t.tolist()
    assert abp.read_tracks(table, frame_time=3).t.tolist() == (3 * frames).tolist()


def test_each_track_may_start_its_clock_anywhere():
    true = np.r_[np.arange(200) / 30, 0.015 + np.arange(200) / 30]
    t = abp.read_tracks(track(t=true.round(3), particle=np.repeat([1, 2], 200))).t
    assert np.abs(t - true).max() < 5e-5


def test_uneven_times_stay_as_written():
    jittery = (np.arange(100) / 10 + np.random.default_rng(1).uniform(0, 0.01, 100)).round(4)
    tracks = abp.read_tracks(track(t=jittery))
    assert tracks.t.tolist() == jittery.tolist()
    assert "uneven steps" in tracks.attrs["taken"]
    assert np.diff(abp.read_tracks(track(t=jittery), frame_time=2).t).tolist() == [2] * 99


def test_frame_time_overrides_times_that_cannot_be_read():
    table = track(frame=[3, 4, 6], time=["noon", "", "later"])
    assert abp.read_tracks(table, frame_time=0.5).t.tolist() == [1.5, 2, 3]


def test_without_any_clock_rows_are_frames(tmp_path, caplog):
    tracks = read_back("x,y\n1,2\n\n2,3\nnan,nan\n,\n3,4\n", tmp_path, frame_time=2)
    assert tracks.t.tolist() == [0, 2, 8]
    assert "each row is taken as the next frame" in caplog.text


@pytest.mark.parametrize(
    "stamps",
    [
        ["0:00:00", "0:00:00.5", "0:00:01,5"],
        ["2024-05-01 23:59:59.5", "2024-05-02 00:00:00", "2024-05-02T00:00:01"],
        pd.to_timedelta([0, 500, 1500], "ms"),
        pd.to_datetime([1000, 1500, 2500], unit="ms"),
    ],
)
def test_clock_readings_become_seconds(stamps):
    tracks = abp.read_tracks(track(time=stamps))
    assert tracks.t.tolist() == [0, 0.5, 1.5]
    assert "time; s; a frame every 0.5" in tracks.attrs["taken"]


@pytest.mark.parametrize(
    ("clocks", "frame_time", "message"),
    [
        ({"frame": [0, 1]}, None, r"frame numbers \(frame\) but no times.*--frame-time"),
        ({"t (frames)": [0, 1]}, None, "but no times"),
        ({"other": [0, 1]}, None, "neither frames nor times"),
        ({"frame": [0, 0.5]}, 1, "row 1: frame = 0.5 is not a whole frame.*--columns t=frame"),
        ({"frame": [0, 1, 2], "t": [0, 0, 0]}, None, "t goes from 0 to 0 .*--frame-time"),
        ({"frame": [0, 1, 2], "t": [0.2, 0.1, 0]}, None, "t goes from 0.2 to 0.1"),
        ({"t": [0, 0.1, 0.1]}, None, "t 0.1 is repeated"),
        ({"t": [0, 1, 1.0123, 2, 3, 4.5, 5.5]}, 1, "too uneven to count frames"),
        ({"t": ["0:01", "0:02"]}, None, "neither h:mm:ss nor an ISO date"),
    ],
)
def test_no_sound_time_base(clocks, frame_time, message):
    with pytest.raises(ValueError, match=message):
        abp.read_tracks(track(**clocks), frame_time=frame_time)
