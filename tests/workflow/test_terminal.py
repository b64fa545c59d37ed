"""A run prints little, ends with its answer, and does so in any shell."""

import os
import pty
import re
import subprocess

import pandas as pd
import pytest

from support.workflow import checksums, command, configure, snakemake

pytestmark = pytest.mark.xdist_group("workflow")
ASCII = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}


def test_a_run_ends_with_its_findings(finished):
    output = (finished / "printed.txt").read_text()
    assert len(output.splitlines()) < 30
    forecast, _, ending = output.partition("each theory's MSD is right to 5 %")
    assert "Sweep: 4 of 4 simulation jobs to run" in forecast
    assert re.search(r"\d+ %: \d+ of \d+ jobs", forecast)
    validity = pd.read_csv(finished / "results/validity.csv").set_index(["beta", "theory"])
    assert f"at β = 0.5, until t = {validity.fails_at[0.5, 'resummed']:.3g}\n" in ending
    assert ending.count("Self-check passed") == 2
    assert re.search("results/figures/ .*validity_map", ending)
    log = (finished / re.search(r"Log: +(\S+)", ending)[1]).read_text()
    assert log.count("localrule simulate:") == 4


def test_a_finished_sweep_repeats_its_findings(copy):
    output = snakemake(copy)
    assert "Sweep: 0 of 4 simulation jobs to run" in output
    assert (copy / "results/findings.txt").read_text() in output


@pytest.mark.long
def test_snakemakes_own_account_is_one_flag_away(copy):
    (copy / "results/self_check.txt").unlink()
    assert "rule self_check:" in snakemake(copy, "tables", "--dry-run")
    assert "rule self_check:" in snakemake(copy, "tables", "--executor", "dryrun")
    graph = subprocess.check_output(command(copy, "--dag"), text=True, stderr=subprocess.DEVNULL)
    assert graph.startswith("digraph")
    assert "localrule self_check:" in snakemake(copy, "tables", "--verbose")


@pytest.mark.long
def test_quiet_about_the_host_is_still_short(copy):
    (copy / "results/self_check.txt").unlink()
    output = snakemake(copy, "tables", "--quiet", "host")
    assert "1 of 1 jobs" in output
    assert "rule self_check:" not in output


@pytest.mark.long
def test_a_terminal_gets_one_bar(copy):
    (copy / "results/self_check.txt").unlink()
    screen, terminal = pty.openpty()
    subprocess.run(command(copy, "tables", "-c1"), stdout=terminal, stderr=terminal, check=True)
    shown = os.read(screen, 100_000).decode()
    os.close(screen), os.close(terminal)
    (bar,) = [line for line in shown.split("\n") if " % |" in line]
    assert re.search(r"100 % \|.+\| 1 of 1 jobs", bar)


@pytest.mark.long
def test_an_ascii_notebook_shell_gets_the_same_results_and_a_report(copy, finished):
    shell = ASCII | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    for name in ("figures/convergence.png", "findings.txt"):
        (copy / "results" / name).unlink()
    assert "(2 beta x 1 speed x 2 seeds)" in snakemake(copy, "--dry-run", env=shell)
    output = snakemake(copy, "--report", "r.html", "--report-after-run", env=shell)
    assert "At U = 10 and 0.01 <= t <= 30" in output
    assert "Traceback" not in output
    assert checksums(copy / "results") == checksums(finished / "results")


@pytest.mark.long
def test_a_results_folder_may_be_named_default(copy):
    (copy / "results").rename(copy / "default")
    (copy / "default/self_check.txt").unlink()
    subprocess.run(command(copy, "tables", "-c1", "--config", "results=default"), check=True)
    assert "Self-check passed" in snakemake(configure(copy, results="default"), "tables")


@pytest.mark.parametrize("target", ["tables", "paper"])
@pytest.mark.long
def test_a_report_of_one_target(copy, target):
    if target == "paper":
        (copy / "results/report/opening.rst").unlink()
    snakemake(copy, target, "--report", "r.html")
    assert ("Self-check passed" in (copy / "r.html").read_text()) == (target == "tables")
