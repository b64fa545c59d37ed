"""Frames, time stamps and their rounding."""

import datetime
import io

import numpy as np
import openpyxl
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


def filmed_at(times, seed, speed=60, d_trans=2, noise=0.0):
    """A swimmer whose heading diffuses at the rate 1, seen at just these times."""
    rng = np.random.default_rng(seed)
    steps = np.diff(times, prepend=times[0])
    kicks = rng.normal(size=(2, 2, len(times)))
    heading = np.cumsum(np.sqrt(2 * steps) * rng.normal(size=len(times)))
    swum = speed * steps * np.array([np.cos(heading), np.sin(heading)])
    x, y = np.cumsum(swum + np.sqrt(2 * d_trans * steps) * kicks[0], axis=1) + noise * kicks[1]
    return pd.DataFrame({"x": x, "y": y})


@pytest.mark.parametrize("has_frames", [True, False])
@pytest.mark.parametrize(
    ("count", "jitter", "particle"),
    [
        (2000, 1e-3, {}),
        (4000, 3e-3, {"noise": 0.5}),
        (20_000, 3e-3, {"speed": 0}),
    ],
    ids=["swimmer", "noisy", "passive"],
)
def test_positions_tell_jittering_stamps_from_uneven_times(count, jitter, particle, has_frames):
    """The stamps are the same in both cases. Each verdict needs 2 to 3 standard errors."""
    frames = some_frames(1, count)
    steady = frames / 30
    stamps = (steady + np.random.default_rng(2).normal(0, jitter, len(frames))).round(5)
    clocks = {"t": stamps, "frame": frames} if has_frames else {"t": stamps}
    corrected = abp.read_tracks(filmed_at(steady, 3, **particle).assign(**clocks))
    assert np.abs(corrected.t - steady).max() < 4 * 2 * jitter / np.sqrt(len(frames))  # 4 s.e.
    assert f"jitter of {jitter:g}, which the positions do not follow" in corrected.attrs["taken"]
    kept = abp.read_tracks(filmed_at(stamps, 3, **particle).assign(**clocks))
    assert kept.t.tolist() == stamps.tolist()
    assert "in the median, which the positions follow" in kept.attrs["taken"]


@pytest.mark.parametrize("has_frames", [True, False])
def test_each_track_may_jitter_by_itself_in_whole_milliseconds(has_frames):
    frames = np.arange(300)
    table = pd.concat(filmed_at(frames / 30, n).assign(track=n, frame=frames) for n in range(8))
    table["t"] = (table.frame / 30 + np.random.default_rng(1).normal(0, 1e-3, len(table))).round(3)
    t = abp.read_tracks(table if has_frames else table.drop(columns="frame")).t
    assert np.diff(t.to_numpy().reshape(8, -1)) == pytest.approx(1 / 30, rel=1e-4)


def test_a_frame_that_only_the_stamps_miss_stays_a_gap():
    steady = np.delete(np.arange(600), [100, 400]) / 30
    stamps = steady + np.random.default_rng(1).normal(0, 1e-3, len(steady))
    t = abp.read_tracks(filmed_at(steady, 2).assign(t=stamps, frame=range(len(steady)))).t
    assert np.abs(t - steady).max() < 4e-4


def test_slight_jitter_is_undone_where_the_positions_cannot_tell():
    steady = np.arange(100) / 30
    stamps = steady + np.random.default_rng(1).normal(0, 3e-4, 100)
    tracks = abp.read_tracks(filmed_at(steady, 2, speed=0).assign(t=stamps))
    assert np.ptp(np.diff(tracks.t)) < 1e-12
    assert "neither confirm nor refute" in tracks.attrs["taken"]
    assert np.diff(abp.read_tracks(track(t=stamps), frame_time=2).t).tolist() == [2] * 99


UNEVEN = {
    "steps that add up": np.cumsum(np.random.default_rng(1).uniform(0.038, 0.042, 200)),
    "at random": np.cumsum(np.random.default_rng(1).exponential(0.04, 200)),
    "in pairs": np.cumsum(np.tile([0.0252, 0.0548], 100)),
    "logarithmic": np.geomspace(1e-3, 100, 51),
    "a pause": np.arange(200) * 0.04 + 0.01234 * (np.arange(200) > 90),
    "two rates": np.cumsum(np.repeat([0.04, 1 / 30], 100)),
}


@pytest.mark.parametrize("speed", [0, 60])
@pytest.mark.parametrize("has_frames", [True, False])
@pytest.mark.parametrize("kind", UNEVEN)
def test_uneven_times_stay_as_written(kind, has_frames, speed):
    table = filmed_at(UNEVEN[kind], 1, speed).assign(t=UNEVEN[kind])
    tracks = abp.read_tracks(table.assign(frame=table.index) if has_frames else table)
    assert tracks.t.tolist() == table.t.tolist()
    assert "uneven steps" in tracks.attrs["taken"]


@pytest.mark.parametrize("cell_format", ["[h]:mm:ss", "h:mm:ss"])
def test_excels_durations_of_a_day_or_more(cell_format, tmp_path):
    hours = [0, 12, 23.5, 24, 36, 50, 24 * 70]
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["time", "x", "y"])
    for row, hour in enumerate(hours, 2):
        book.active.append([hour / 24, row, 1])
        book.active.cell(row, 1).number_format = cell_format
    book.save(buffer)
    assert (read_back(buffer.getvalue(), tmp_path).t / 3600).tolist() == hours


@pytest.mark.parametrize(
    ("stamps", "hours"),
    [
        (["23:00:00", "36:00:00", "100:30:00"], [23, 36, 100.5]),
        (["23:00:00", "1 day, 12:00:00", "2 days 00:30:00,0"], [23, 36, 48.5]),
        (["-0:30:00", "0:00:00", "0:30:00"], [-0.5, 0, 0.5]),
        (["11:30:00 AM", "12:00:00 PM", "1:00:00 PM"], [11.5, 12, 13]),
        (["11:30:00 pm", "12:00:00 am", "1:00:00 am"], [23.5, 24, 25]),
        (["0:00:00", "0:30:00", "14:00:00", "14:30:00"], [0, 0.5, 14, 14.5]),
        ([datetime.time(hour % 24) for hour in range(20, 80, 6)], list(range(20, 80, 6))),
    ],
)
def test_hours_keep_their_order(stamps, hours):
    tracks = abp.read_tracks(track(time=stamps))
    assert (tracks.t / 3600).tolist() == hours
    assert tracks.x.is_monotonic_increasing


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1), np.r_[30:60, :30]])
def test_midnight_in_any_order_of_rows(order, caplog):
    seconds = 86_370 + np.arange(60)
    table = track(time=pd.to_datetime(seconds, unit="s").strftime("%H:%M:%S"), id=seconds // 20)
    tracks = abp.read_tracks(table.iloc[order])
    assert (tracks.t.tolist(), tracks.x.tolist()) == (seconds.tolist(), table.x.tolist())
    assert "passes midnight" in caplog.text


def test_frames_order_a_recording_of_several_days_and_a_night_is_pointed_out(caplog):
    table = track(time=[f"{hour % 24}:00:00" for hour in range(60)], frame=range(60))
    assert (abp.read_tracks(table.sample(frac=1, random_state=1)).t / 3600).tolist() == [*range(60)]
    abp.read_tracks(track(time=[f"{hour}:{minute}:00" for hour in (17, 9) for minute in range(30)]))
    assert "write the dates too" in caplog.text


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
