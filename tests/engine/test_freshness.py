"""Stamps and stored runs on a toy. tests/workflow/ does the same to the real rules."""

import os
import time
from pathlib import Path

import pytest

from support.toy import run, toy  # noqa: F401
from support.workflow import edit, lose_records_and_dates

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
    edit(
        Path("Snakefile"),
        "    output: file=update",
        '    input: "Snakefile"\n    output: file=update',
    )
    assert run() == ["table.txt"]
