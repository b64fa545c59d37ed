"""--csv and --plot replace their own earlier output and nothing else, and text stays text."""

import csv
import os
from pathlib import Path

import matplotlib
import pandas as pd
import pytest
from matplotlib.figure import Figure

from inertial_abp.cli.outputs import check_outputs, creator
from inertial_abp.output.csv import write_csv
from inertial_abp.output.figures import style
from support.command import iabp

TRACK = "t,x,y\n0,1,2\n1,2,4\n"
FIT_HEADER = "name,value,ci_low,ci_high,status,unit,poor_fit"
PREDICT = "predict --beta 0.1 --speed 3"
FORMATS = ["png", "pdf", "svg"]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def figure(*size):
    drawn = Figure(figsize=size)
    drawn.subplots().set(xticks=[], yticks=[], title="MSD")
    return drawn


def may_write(command, csv=None, plot=None):
    try:
        check_outputs(command, csv and Path(csv), [plot and Path(plot)])
    except ValueError as error:
        if "did not write" not in str(error):
            raise
        return False
    return True


@pytest.mark.parametrize(
    ("arguments", "victim"),
    [
        ("fit --csv a.csv b.csv", "a.csv"),
        ("fit --each --csv a.csv b.csv", "a.csv"),
        ("fit --example --csv a.csv", "a.csv"),
        ("fit b.csv --plot a.png", "a.png"),
        ("fit b.csv --each --plot fit.png", "fit_b.png"),
        (f"{PREDICT} --csv a.csv", "a.csv"),
        (f"{PREDICT} --plot a.svg", "a.svg"),
    ],
)
def test_another_file_is_kept_and_no_work_starts(arguments, victim):
    for name in victim, "b.csv":
        Path(name).write_text(TRACK)
    output = iabp(arguments, succeeds=False)
    assert output.startswith("Error: --")
    assert f"{victim} would overwrite a file that" in output
    assert Path(victim).read_text() == TRACK


@pytest.mark.parametrize(
    "arguments",
    [
        "fit --example --csv a.png --plot sub/../a.png",
        "fit b.csv --each --csv a_b.png --plot a.png",
        f"{PREDICT} --csv a.png --plot a.png",
    ],
)
def test_the_table_and_the_plot_share_no_path(arguments):
    assert "--csv and --plot both name" in iabp(arguments, succeeds=False)
    assert not list(Path().iterdir())


def test_a_command_replaces_its_own_outputs_but_not_the_other_commands():
    iabp(f"{PREDICT} --csv out.csv --plot out.svg")
    before = Path("out.csv").read_text()
    iabp(f"{PREDICT} --mass 1 --csv out.csv --plot out.svg")
    assert Path("out.csv").read_text() != before
    assert not may_write("fit", csv="out.csv")
    assert not may_write("fit", plot="out.svg")


@pytest.mark.parametrize(
    ("header", "commands"),
    [
        (f"{FIT_HEADER}\n", ["fit"]),
        (f"file,{FIT_HEADER},error,quality\n", ["fit"]),
        ("t,overdamped,hermite_3,exact\n", ["predict"]),
        ("t,exact,measured\n", []),
        ("name,value\n", []),
        ("", ["fit", "predict"]),
    ],
)
def test_a_table_is_known_by_its_columns(header, commands):
    Path("a.csv").write_text(header)
    assert [name for name in ("fit", "predict") if may_write(name, csv="a.csv")] == commands


@pytest.mark.parametrize("kind", FORMATS)
def test_a_plot_is_known_by_its_creator_at_any_size(kind):
    path = Path(f"a.{kind}")
    style.save(figure(1, 1), path, creator=creator("fit"))
    assert may_write("fit", plot=path)
    assert not may_write("predict", plot=path)
    path.write_bytes(b"%PDF-1.5\n a paper that embeds " + path.read_bytes())
    assert not may_write("fit", plot=path)


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize(
    ("command", "size"), [("fit", (7, 2.9)), ("fit", (7 * 0.8, 2.9)), ("predict", (4.2, 4.6))]
)
def test_a_plot_without_a_creator_is_known_by_its_size_and_style(command, size, kind):
    path = Path(f"a.{kind}")
    with style.journal_style():
        style.save(figure(*size), path)
        assert may_write(command, plot=path)
        style.save(figure(size[0], 3), path)
        assert not may_write(command, plot=path)
    with matplotlib.rc_context({"font.family": "STIXGeneral"}):
        figure(*size).savefig(path)
    assert not may_write(command, plot=path)


def test_a_pipe_is_not_replaced_by_a_file():
    os.mkfifo("pipe")
    assert not may_write("fit", csv="pipe")


def test_text_is_no_formula_and_numbers_stay_numbers():
    texts = ["=1+1", "+a", "-b", "@c", "\t=d", "a=b", None]
    write_csv(
        Path("a.csv"), pd.DataFrame({"text": texts, "value": -1.5, "mixed": [-2, *texts[:6]]})
    )
    with Path("a.csv").open() as file:
        text, value, mixed = zip(*list(csv.reader(file))[1:], strict=True)
    assert text == ("'=1+1", "'+a", "'-b", "'@c", "'\t=d", "a=b", "")
    assert set(value) == {"-1.5"}
    assert mixed[:2] == ("-2", "'=1+1")


def test_a_files_name_is_no_formula():
    iabp("fit =a.csv --each --csv out.csv", succeeds=False)
    assert pd.read_csv("out.csv").file.tolist() == ["'=a.csv"]
