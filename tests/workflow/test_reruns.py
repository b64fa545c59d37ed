"""Only what changed is redone, and nothing stale is used."""

import shutil

import pandas as pd
import pytest

from support.workflow import (
    CHECKOUT,
    checksums,
    configure,
    jobs_run,
    lose_records_and_dates,
    planned_jobs,
    run_files,
    snakemake,
)

pytestmark = [pytest.mark.long, pytest.mark.xdist_group("workflow")]

# An edit to `simulation` changes the runs' names. `base` has the rest of what the simulator uses.
UNCOVERED = """
import runpy, sys
from inertial_abp.base.fingerprint import source_files
for name in [name for name in sys.modules if name.startswith("inertial_abp")]:
    del sys.modules[name]
for script in (HOME / "scripts").glob("*.py"):
    runpy.run_path(script)
used = {Path(m.__file__) for name, m in sys.modules.items() if name.startswith("inertial_abp")}
covered = source_files(*ANALYSIS, "simulation", "output/figures")
print("Not covered:", [file for file in used - set(covered) if file.name != "__init__.py"])
"""


def test_reordering_and_respelling_redo_nothing(copy):
    assert planned_jobs(configure(copy, beta=["5e-1", "0.0"], speed=["1e1"], seeds=[2, 1.0])) == {}


@pytest.mark.parametrize(
    ("changes", "simulations", "redone", "kept"),
    [
        ({"beta": [0, 0.5, 1]}, 2, "aggregate", "aggregate_paper"),
        ({"speed": [1, 10], "seeds": [1, 2, 3]}, 8, "aggregate", "simulate_paper"),
        ({"max_bias": 0.001}, 4, "validity", "theory"),
        ({"tolerance": 0.02}, 0, "validity", "aggregate"),
        ({"resamples": 500}, 0, "aggregate", "theory"),
    ],
)
def test_a_change_redoes_just_what_depends_on_it(copy, changes, simulations, redone, kept):
    jobs = planned_jobs(configure(copy, **changes))
    assert (jobs.get("simulate", 0), redone in jobs, kept in jobs) == (simulations, True, False)


def test_only_a_new_cell_is_resampled(copy):
    assert planned_jobs(configure(copy, beta=[0, 0.2, 0.5]), "results/msd.parquet") == {
        "simulate": 2,
        "aggregate_cell": 1,
        "aggregate": 1,
        "total": 4,
    }


def test_there_and_back_without_snakemakes_records(copy, finished):
    shutil.rmtree(copy / ".snakemake")
    snakemake(configure(copy, trajectories=100), "tables")
    assert set(pd.read_parquet(copy / "results/msd.parquet").trajectories) == {200}
    shutil.rmtree(copy / ".snakemake")
    snakemake(configure(copy), "tables")
    assert "simulate" not in jobs_run(copy)
    assert checksums(finished / "results").items() <= checksums(copy / "results").items()


def test_an_interrupted_change_is_finished_in_a_copy_that_lost_its_dates(copy):
    snakemake(configure(copy, tolerance=0.3), "tables", "--until", "boundary")
    lose_records_and_dates(copy)
    assert planned_jobs(copy, "tables").keys() == {
        "validity",
        "settings",
        "summary",
        "tables",
        "total",
    }


def test_figures_follow_their_tables_whatever_the_dates_say(copy):
    snakemake(configure(copy, seeds=1), "tables")
    lose_records_and_dates(copy)
    jobs = planned_jobs(copy)
    assert ("draw_observables" in jobs, "aggregate" in jobs) == (True, False)


def test_editing_a_plot_redraws_and_computes_nothing(copy, edited):
    jobs = planned_jobs(
        copy, **edited("output/figures/style.py", '"font.size": 10', '"font.size": 9')
    )
    assert "draw_validity_map" in jobs
    assert not jobs.keys() & {"simulate", "simulate_paper", "aggregate", "theory"}


def test_a_broken_simulator_is_run_anew_and_fails_loudly(copy, edited):
    options = edited("simulation/kernel.py", "math.sqrt(2 * gaps", "math.sqrt(3 * gaps")
    output = snakemake(copy, "tables", succeeds=False, **options)
    assert "SELF-CHECK FAILED" in output
    assert len(run_files(copy / "results")) == 8
    assert set(pd.read_parquet(copy / "results/self_check.parquet").outcome) == {"disagrees"}
    assert not (copy / "results/self_check.txt").exists()


def test_a_run_file_in_the_wrong_place_is_refused(copy):
    first, second = run_files(copy / "results")[:2]
    shutil.copy(first, second)
    output = snakemake(copy, "tables", succeeds=False)
    assert f"{second.name} was made with seed = 1, but the config asks for 2" in output


def test_a_deleted_run_file_is_remade(copy, finished):
    run_files(copy / "results")[0].unlink()
    assert "Sweep: 1 of 4 simulation jobs to run" in snakemake(copy, "tables")
    assert jobs_run(copy)["simulate"] == 1
    assert checksums(copy / "results") == checksums(finished / "results")


def test_one_table_as_the_target_is_kept_fresh_too(copy):
    configure(copy, tolerance=0.3)
    lose_records_and_dates(copy)
    assert planned_jobs(copy, "results/validity.csv") == {"validity": 1, "total": 1}


def test_the_stored_settings_repeat_the_run(copy):
    configure(copy, beta=7, paper={})
    assert planned_jobs(copy, "--configfile", "results/settings.yaml") == {}


def test_any_param_counts_even_without_snakemakes_records(copy, edited):
    options = edited("workflow/rules/theory.smk", "smooth=True", "smooth=False")
    lose_records_and_dates(copy)
    jobs = planned_jobs(copy, "--rerun-triggers", "mtime", **options)
    redone = {"theory_paper", "draw_paper_msd", "draw_paper_ratio", "provenance", "all", "total"}
    assert jobs.keys() == redone


def test_the_summary_knows_what_is_stale(copy):
    lose_records_and_dates(configure(copy, tolerance=0.3))
    rows = [line.split("\t") for line in snakemake(copy, "tables", "--summary").splitlines()]
    plans = {row[0]: row[-1] for row in rows}
    assert plans["results/validity.csv"] == "update pending"
    assert plans["results/msd.csv"] == "no update"


def test_touching_deletes_nothing_and_vouches_for_nothing(copy):
    before = checksums(copy / "results")
    assert "is right to" not in snakemake(configure(copy, tolerance=0.3), "tables", "--touch")
    assert checksums(copy / "results") == before
    assert "validity" in planned_jobs(copy, "results/validity.csv")


def test_a_report_of_stale_results_says_so(copy):
    assert "out of date" not in snakemake(copy, "--report", "r.html", "--report-after-run")
    assert "out of date" in snakemake(configure(copy, tolerance=0.3), "--report", "r.html")


def test_the_fingerprints_cover_all_that_the_scripts_import(tmp_path):
    (tmp_path / "Snakefile").write_text(f"include: {str(CHECKOUT / 'Snakefile')!r}\n{UNCOVERED}")
    assert "Not covered: []" in snakemake(tmp_path, "--list", checkout=tmp_path)


def test_forcing_keeps_its_meaning(copy):
    assert planned_jobs(copy, "tables", "--forcerun", "simulate")["simulate"] == 4
    assert planned_jobs(copy, "tables", "--forceall")["simulate"] == 4
    assert "simulate" not in planned_jobs(copy, "tables", "--forcerun", "aggregate")
