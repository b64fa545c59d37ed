"""Stamps and stored runs on a toy. tests/workflow/ does the same to the real rules."""

import os
import time
from pathlib import Path

import pytest

from support.toy import run, toy  # noqa: F401
from support.workflow import append, edit, lose_records_and_dates

pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")


def test_a_changed_file_is_made_again_and_a_lost_run_too():
    assert run() == ["run.txt", "table.txt"]
    assert run() == []
    Path("table.txt").write_text("another sweep's")
    assert run() == ["table.txt"]
    assert run() == []
    Path("run.txt").unlink()
    assert run("dryrun") == ["run.txt", "table.txt"]


@pytest.mark.parametrize("date", [1e9, time.time() + 1e6], ids=["past", "future"])
def test_a_param_counts_without_records_whatever_the_dates(date):
    run()
    lose_records_and_dates(Path())
    os.utime("table.txt", (date, date))
    assert run() == []
    edit(Path("Snakefile"), "first", "second")
    assert run() == ["table.txt"]


def test_no_trigger_costs_a_stored_run():
    run()
    edit(Path("Snakefile"), "first", "second")
    edit(Path("Snakefile"), "locals()", "locals(), more=1")
    edit(Path("Snakefile"), "input: STORED", 'input: "Snakefile", STORED')
    assert run() == ["table.txt"]


@pytest.mark.parametrize("lost", ["table.txt", "run.txt"])
def test_files_from_the_future_are_no_dead_end(lost):
    run()
    for path in Path().rglob("*"):
        os.utime(path, (time.time() + 9 * 3600,) * 2)
    Path(lost).unlink()
    assert run() == sorted({lost, "table.txt"})
    assert run() == []


def behind_another_rule(old, new):
    """Where Snakemake takes a file as it is if its rule's input function raises."""
    edit(Path("Snakefile"), old, new)
    append(Path("Snakefile"), "rule all:\n input: 'table.txt'\n")


def test_a_param_that_needs_the_inputs_redoes_its_job_and_says_so(capsys):
    behind_another_rule('word="first"', "word=lambda wildcards, input: len(input)")
    run()
    append(Path("scripts/script.py"), "edited = True\n")
    assert run(targets=["all"]) == ["table.txt"]
    assert "rule table is redone every time, since `word`" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("old", "new"),
    [('word="first"', "word=lambda wildcards: 1 / 0"), ('["run.txt"]', "lambda wildcards: 1 / 0")],
)
def test_a_function_that_raises_stops_the_run(capsys, old, new):
    run()
    behind_another_rule(old, new)
    with pytest.raises(SystemExit):
        run(targets=["all"])
    assert "ZeroDivisionError" in capsys.readouterr().err
