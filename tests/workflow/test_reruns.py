"""Only what changed is redone, and nothing stale is used."""

import os
import shutil
import time

import pandas as pd
import pytest

from inertial_abp.engine.hooks import are_hooks_off
from support.workflow import (
    checksums,
    configure,
    copy_checkout,
    jobs_run,
    lose_records_and_dates,
    planned_jobs,
    run_files,
    snakemake,
)

pytestmark = [pytest.mark.long, pytest.mark.freshness, pytest.mark.xdist_group("workflow")]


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
    assert are_hooks_off() != ("Sweep: 1 of 4 simulation jobs to run" in snakemake(copy, "tables"))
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


def test_forcing_redoes_tables_and_no_run(copy):
    assert "simulate" not in planned_jobs(copy, "tables", "--forceall")
    assert planned_jobs(copy, "tables", "--forcerun", "aggregate")["validity"] == 1


def test_an_edited_run_block_redoes_its_job(copy, edited):
    options = edited("workflow/rules/theory.smk", "run(locals())", "run(dict(locals()))")
    jobs = planned_jobs(copy, "tables", **options)
    assert ("theory" in jobs, "aggregate" in jobs) == (True, False)


def test_results_from_the_future_can_be_extended(copy):
    for path in copy.rglob("*"):
        os.utime(path, (time.time() + 9 * 3600,) * 2)
    snakemake(configure(copy, seeds=[1, 2, 3]), "results/validity.csv")
    assert (jobs_run(copy)["simulate"], "theory" in jobs_run(copy)) == (2, False)
    assert planned_jobs(copy, "results/validity.csv") == {}


def test_stray_files_redo_nothing(copy, tmp_path):
    options = copy_checkout(checkout := tmp_path / "checkout")
    for folder in ("scripts", "src/inertial_abp/simulation", "src/inertial_abp/theory"):
        (checkout / folder / ".ipynb_checkpoints").mkdir()
        for name in (".ipynb_checkpoints/kernel-checkpoint.py", "mine.py"):
            (checkout / folder / name).write_bytes("size = 'größer' (".encode("latin-1"))
    assert planned_jobs(copy, **options) == {}


@pytest.mark.parametrize(
    "flags",
    [
        "results/msd.csv --batch aggregate=2/2 --latency-wait 0",
        "results/msd.csv --allowed-rules aggregate",
        "results/validity.csv --allowed-rules validity theory",
        "results/self_check.txt --allowed-rules self_check",
        "results/findings.txt --allowed-rules summary",
        "results/figures/validity_map.png --allowed-rules draw_validity_map maps",
        "results/provenance.json --allowed-rules provenance settings",
    ],
)
def test_a_flag_that_skips_jobs_gives_old_numbers_no_new_label(copy, flags):
    target = copy / flags.split()[0]
    old = target.read_bytes()
    snakemake(configure(copy, chirality=2, beta=[0, 0.5]), *flags.split(), succeeds=False)
    assert not target.exists() or target.read_bytes() == old


def test_batches_in_turn_give_the_whole_table(copy, finished):
    for cell in copy.glob("results/.cells/*/*/*/*.npy"):
        cell.unlink()
    for batch in ("1/2", "2/2"):
        snakemake(copy, "results/msd.csv", "--batch", f"aggregate={batch}")
    assert checksums(copy / "results") == checksums(finished / "results")
