"""`iabp fit`, from the file to what it prints and writes."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import inertial_abp as abp
from support.command import iabp, numbers
from support.experiments import COLLOID, ROBOT
from support.track_files import workbook

pytestmark = pytest.mark.xdist_group("fit")

SMALL = ROBOT.but(tracks=3, frames=500)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(path="out.csv"):
    return pd.read_csv(path, index_col="name")


def assert_as_in_python(table, tracks, **options):
    expected = abp.fit(tracks, **options).parameters()
    pd.testing.assert_frame_equal(table[expected.columns], expected, rtol=1e-3, check_names=False)


@pytest.mark.long
def test_the_example_recovers_its_truth():
    output = iabp("fit --example --csv out.csv --plot fit.svg")
    table = written()
    truth = [numbers(output, f"{name} ")[0] for name in table.index]
    assert truth[:8] == [60, 20, 1.5, 0.3, 0.12, 1.2, 0.1, 0.02]
    assert truth[8:12] == pytest.approx([0.45, 60 / 30**0.5, 0.18, 0.8], rel=1e-3)
    standard_error = (table.ci_high - table.ci_low) / (2 * 1.96)
    assert (np.abs(table.value - truth) < 4 * standard_error).all()
    assert (standard_error < 0.15 * table.value).all()
    assert table.unit[["velocity", "d_trans", "d_rot", "angular_velocity"]].tolist() == [
        *("mm/s", "mm²/s", "1/s", "rad/s")
    ]
    for said in ["swims at 25°", "rotational +detected", "No misfit", r"overdamped .* fails"]:
        assert re.search(said, output)
    assert "<svg" in Path("fit.svg").read_text()


def test_every_option_reaches_the_fit():
    tracks = SMALL.record(1)
    columns = [tracks.track, (tracks.t / 0.02).round(), 10 * tracks.x, 10 * tracks.y]
    np.savetxt("raw.txt", np.c_[*columns, np.degrees(tracks.theta) % 360])
    output = iabp(
        "fit raw.txt --columns track,frame,x,y,angle --frame-time 0.02 --length-scale 0.1 "
        "--angle-unit deg --angle-is-axis --fix translation-time=0.12 --fix angle_noise=0.02 "
        "--confidence 0.68 --tolerance 0.01 --until 2 --csv out.csv"
    )
    fixed = {"translation_time": 0.12, "angle_noise": 0.02}
    axes = tracks.assign(theta=tracks.theta % np.pi)
    assert_as_in_python(written(), axes, fixed=fixed, confidence=0.68)
    for said in ["column 2 × 0.02", "as an axis", "68 % interval", "within 1 % up to t = 2"]:
        assert said in output
    assert written().index[written().extrapolated].tolist() == ["d_eff"]
    assert numbers(output, "velocity")[:3] == pytest.approx(list(written().iloc[0, :3]), rel=0.01)


@pytest.mark.long
def test_several_files_are_pooled():
    first, second = SMALL.record(1), SMALL.record(2)
    first.to_csv("a.csv")
    second.to_parquet("b.parquet")
    iabp("fit a.csv b.parquet --csv out.csv")
    assert_as_in_python(written(), pd.concat([first, second.assign(track=second.track + 3)]))


@pytest.mark.long
def test_each_goes_on_past_bad_files():
    robot, colloid = SMALL.record(1), COLLOID.but(tracks=3).record(1)
    Path("other").mkdir()
    robot.to_csv("a.csv")
    colloid.to_csv("other/a.csv")
    robot[:5].to_csv("short.csv")
    Path("empty.csv").touch()
    files = "a.csv empty.csv absent.csv short.csv other/a.csv"
    output = iabp(f"fit {files} --each --csv out.csv --plot fit.svg", succeeds=False)
    assert "3 of 5 files could not be fitted" in output
    table = written()
    assert table.file.unique().tolist() == files.split()
    assert_as_in_python(table[table.file == "a.csv"].astype({"status": "str"}), robot)
    assert_as_in_python(table[table.file == "other/a.csv"].astype({"status": "str"}), colloid)
    causes = table.error[table.status == "failed"]
    assert causes.tolist()[:2] == ["it is empty", "there is no such file"]
    assert numbers(output, "a.csv ")[0] == pytest.approx(table.value.iloc[0], rel=0.01)
    assert sorted(path.name for path in Path().glob("*.svg")) == ["fit_1_a.svg", "fit_5_a.svg"]


@pytest.mark.long
def test_sheets_are_fitted_one_by_one_or_chosen():
    first, second = SMALL.record(1), SMALL.record(2)
    notes = pd.DataFrame({"volts": [1.5], "grams": [7]})
    Path("a.xlsx").write_bytes(workbook(**{"day 1": first, "notes": notes, "day 2": second}))
    for _ in range(2):  # the second run replaces what the first wrote
        iabp("fit a.xlsx --each --csv out.csv --plot fit.svg")
    table = written()
    assert table.file.unique().tolist() == ["a.xlsx [day 1]", "a.xlsx [day 2]"]
    assert_as_in_python(table[table.file == "a.xlsx [day 1]"], first)
    assert sorted(p.name for p in Path().glob("*.svg")) == ["fit_a_day_1.svg", "fit_a_day_2.svg"]
    iabp("fit a.xlsx --sheet 'day 2' --csv out.csv")
    assert_as_in_python(written(), second)


@pytest.mark.long
def test_the_options_of_the_laboratory_reach_the_fit():
    tracks = SMALL.but(misplaced=0.01, exposure=0.5).record(1)
    tracks.to_csv("a.csv")
    output = iabp("fit a.csv --no-clean --exposure 0.01 --wall-margin 1 --csv out.csv")
    found = abp.fit(tracks, clean=False, exposure=0.01, wall_margin=1)
    assert str(found) in output
    assert set(found.points().set_aside) == {"", "at a wall"}
    assert set(written().quality) == {found.quality}
    for theory, verdict in found.theories().query("reason == ''").verdict.items():
        assert re.search(f"{theory} .* {verdict}", output)


@pytest.mark.long
def test_a_poor_fit_is_called_poor():
    SMALL.but(tumbling=True, rotation_time=0, angular_velocity=0).record(1).to_csv("a.csv")
    assert "Does the model fit? NO." in iabp("fit a.csv --csv out.csv")
    assert written().poor_fit.all()
    assert re.search(r"^a.csv .*POOR: .* [+-]\d+ %$", iabp("fit a.csv --each"), re.MULTILINE)


def test_a_passive_particle_gets_no_verdict():
    COLLOID.but(velocity=0, tracks=3).record(1).to_csv("a.csv")
    output = iabp("fit a.csv")
    assert re.search(r"^beta .* \? .*undetermined", output, re.MULTILINE)
    assert "Undetermined: the data do not bound beta" in output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--each", "name a file of tracks, or try --example"),
        ("a.csv --example", "--example takes no files"),
        ("--example --frame-time 2", "no options for reading"),
        ("absent.csv", "absent.csv: there is no such file"),
        ("a.csv", "--frame-time"),
        ("a.csv --frame-time -1", "frame_time must be from"),
        ("a.csv --frame-time 1 --columns x=east", "no column is called east"),
        ("a.csv --columns x=x,y", "--columns takes pairs like"),
        ("a.csv --sheet one", "it has no sheets"),
        ("a.csv --fix beta", "--fix takes pairs like"),
        ("a.csv --fix beta=low", "--fix beta must be a number"),
        ("a.csv --fix beta=0,beta=1", "--fix gives beta twice"),
        ("a.csv --frame-time 1 --fix gamma=1", "cannot fix 'gamma'"),
        ("a.csv --confidence 95", "--confidence must be from"),
        ("a.csv --until 0", "--until must be from"),
        ("a.csv --plot fit.doc", "--plot must end in"),
        ("a.csv --csv ./a.csv", "would overwrite a file that is to be read"),
        ("a.csv --csv a.csv/out.csv", "cannot be written"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    Path("a.csv").write_text("frame,x,y\n" + "".join(f"{n},{n**2},1\n" for n in range(30)))
    assert message in iabp(f"fit {arguments}", succeeds=False)


def test_other_commands_do_not_wait_for_the_fit():
    script = "import sys, inertial_abp.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "inertial_abp.cli.fit" in loaded
    assert not {"numba", "pandas", "scipy", "matplotlib"}.intersection(loaded)


def test_predict_too_names_no_higher_order_where_overdamped_holds():
    assert "Lowest order within 5 %: overdamped\n" in iabp("predict --beta 0.01 --speed 2")
