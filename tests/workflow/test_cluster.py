"""Both cluster profiles against stand-ins for Slurm's commands. test_slurm.py has the real ones."""

import os
import re
import shutil
import signal
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pandas as pd
import pytest

from support import stand_in_slurm
from support.cluster import IMPATIENT, PROFILES, finish, send_to_far, started, toy
from support.stand_in_slurm import ENDED, LIVING, submitted
from support.workflow import (
    CHECKOUT,
    command,
    configure,
    edit,
    module,
    snakemake,
    stored_runs,
    wait_for,
)

pytestmark = pytest.mark.long
each_profile = pytest.mark.parametrize("profile", PROFILES)


@pytest.fixture
def slurm(tmp_path):
    return stand_in_slurm.install(tmp_path / "slurm")


def sweep(folder, profile, *options, checkout=CHECKOUT):
    options = [*options, "--profile", CHECKOUT / "profiles" / profile, *IMPATIENT]
    return command(folder, "results/msd.csv", *options, checkout=checkout)


@pytest.mark.oldest
@each_profile
@pytest.mark.parametrize("accounting", [True, False])
def test_ended_jobs_are_retried_and_living_ones_are_not(tmp_path, profile, accounting):
    slurm = stand_in_slurm.install(tmp_path / "slurm", accounting) | {"SQUEUE_PARTITION": "gpu"}
    stories = ENDED | LIVING
    for story in stories:
        (tmp_path / f"{story}.out").write_text("stale")
    options = send_to_far(profile, "clusters") if accounting else []  # which links clusters
    output = finish(toy(tmp_path, profile, stories, "--forceall", *options), slurm)
    assert {job["cluster"] for job in submitted(slurm)} == {"far" if accounting else None}
    submissions = Counter(job["story"] for job in submitted(slurm))
    assert submissions == dict.fromkeys(ENDED, 2) | dict.fromkeys(LIVING, 1)
    assert {file.read_text() for file in tmp_path.glob("*.out")} == {"new"}
    assert "Waiting for Slurm to answer" in output


@each_profile
def test_the_jobs_of_a_killed_run_are_not_submitted_again(slurm, tmp_path, profile):
    arguments = toy(tmp_path, profile, ["endless"], "--nolock")
    with started(arguments, slurm) as process:
        (job,) = wait_for(lambda: [job for job in submitted(slurm) if job["asked"]], process)
    log_folders = list(tmp_path.glob(".snakemake/slurm_logs/*"))  # a pending job needs its own
    assert f"still in the queue: {job['id']}." in finish(arguments, slurm, succeeds=False)
    locally = [*arguments, "--executor=local"]
    assert f"still in the queue: {job['id']}." in finish(locally, slurm, succeeds=False)
    assert len(submitted(slurm)) == 1
    assert list(tmp_path.glob(".snakemake/slurm_logs/*")) == log_folders
    finish(["scancel", str(job["id"])], slurm)
    finish(arguments, slurm)
    assert not list((tmp_path / ".snakemake/queued").iterdir())


@each_profile
def test_a_sweep_with_other_results_may_run_beside_one_in_the_queue(slurm, tmp_path, profile):
    with started(toy(tmp_path, profile, ["endless"]), slurm) as process:
        wait_for(lambda: [job for job in submitted(slurm) if job["asked"]], process)
        log_folders = set(tmp_path.glob(".snakemake/slurm_logs/*/*"))  # a pending job needs its own
        finish(toy(tmp_path, profile, ["short_told1"]), slurm)
        assert len(log_folders) == (profile == "slurm")
        assert all(folder.exists() for folder in log_folders)
        assert len(list((tmp_path / ".snakemake/queued").iterdir())) == 1


@each_profile
@pytest.mark.parametrize("interrupt", [os.kill, os.killpg])
def test_ctrl_c_while_submitting_leaves_nothing_in_the_queue(slurm, tmp_path, profile, interrupt):
    arguments = toy(tmp_path, profile, [f"endless{n}" for n in range(40)])
    with started(arguments, slurm | {"SBATCH_TAKES": "0.3"}, process_group=0) as process:
        wait_for(lambda: len(submitted(slurm)) >= 2, process)
        interrupt(process.pid, signal.SIGINT)
        process.wait(timeout=60)
    assert {job["steps"][0][0] for job in submitted(slurm)} == {"CANCELLED"}
    assert len(submitted(slurm)) < 40


@each_profile
def test_jobs_take_the_submitting_runs_folder_and_repeated_flags(slurm, tmp_path, profile):
    sbatch = tmp_path / "slurm/sbatch"
    edit(sbatch, "exec", "export SCRATCH=/the/nodes/own; exec")
    configure(tmp_path, beta=0.5, seeds=1, trajectories=64, results="${SCRATCH}/abp")
    arguments = sweep(tmp_path, profile, "--config", "mass=0.3", "--config", "speed=2")
    arguments[1] = table = tmp_path / "scratch/abp/msd.csv"
    finish(arguments, slurm | {"SCRATCH": str(tmp_path / "scratch")})
    assert pd.read_csv(table)[["mass", "speed"]].drop_duplicates().values.tolist() == [[0.3, 2]]


def while_the_jobs_wait(slurm, shell_command):
    edit(Path(slurm["STAND_IN"], "sbatch"), "exec", f"{shell_command}; exec")


@pytest.mark.parametrize(
    ("as_module", "edited"),
    [(False, "trajectories: 64"), (False, "trajectories: [oops"), (True, "trajectories: 64")],
)
def test_a_job_makes_what_was_submitted_whatever_the_config_says_by_then(
    slurm, tmp_path, edited, as_module
):
    small = {"beta": 0.5, "seeds": 1}
    snakemake(configure(tmp_path, trajectories=64, **small), "results/msd.csv")
    stored = stored_runs(tmp_path)
    (tmp_path / "edited.yaml").write_text(
        (tmp_path / "config.yaml").read_text().replace("trajectories: 64", edited)
    )
    while_the_jobs_wait(slurm, "cp edited.yaml config.yaml")
    configure(tmp_path, trajectories=32, **small)
    (tmp_path / "Snakefile").write_text("configfile: 'config.yaml'\n" + module("abp", "config"))
    checkout = tmp_path if as_module else CHECKOUT
    finish(sweep(tmp_path, "slurm", "--retries=0", checkout=checkout), slurm)
    assert set(pd.read_csv(tmp_path / "results/msd.csv").trajectories) == {32}
    assert stored.items() < stored_runs(tmp_path).items()


def test_an_edit_of_the_simulator_that_is_undone_fails_the_job_and_spares_the_stored_run(
    slurm, tmp_path, edited
):
    snakemake(configure(tmp_path, beta=0.5, seeds=1, trajectories=64), "results/msd.csv")
    stored = stored_runs(tmp_path)
    options = edited("scripts/simulate.py", "REPORTS = 10", "REPORTS = 11")
    while_the_jobs_wait(slurm, f"cp {CHECKOUT}/scripts/simulate.py checkout/scripts")
    arguments = sweep(tmp_path, "slurm", "--retries=0", checkout=options["checkout"])
    output = finish(arguments, slurm | options["env"], succeeds=False)
    assert "simulate.py, or code that it uses, was edited after this run began" in output
    assert stored_runs(tmp_path) == stored


def test_axes_too_long_for_the_environment_reach_a_job(slurm, tmp_path):
    betas = [index / 7919 for index in range(1, 8000)]
    configure(tmp_path, beta=betas, seeds=1, times=1, theories="exact", scheme="exact-rotation")
    assert (tmp_path / "config.yaml").stat().st_size > 128 * 1024
    arguments = sweep(tmp_path, "cluster-generic")
    arguments[1] = "results/theory.csv"
    finish(arguments, slurm)
    assert len(pd.read_csv(tmp_path / "results/theory.csv")) == len(betas)


@each_profile
def test_the_terminal_names_the_runs_that_a_failed_group_costs(slurm, tmp_path, profile, edited):
    only_the_first = "    assert not any(run.parent.iterdir())\n    sample = "
    options = edited("scripts/simulate.py", "    sample = ", only_the_first)
    configure(tmp_path, beta=0.5, trajectories=64)
    arguments = sweep(tmp_path, profile, "--retries=0", checkout=options["checkout"])
    output = finish(arguments, slurm | options["env"], succeeds=False)
    assert re.search(r"\nRemoving output files .*\nresults/runs/.*_seed_\d.parquet", output)
    assert not stored_runs(tmp_path)


@each_profile
def test_ctrl_c_does_not_wait_for_the_next_check(slurm, tmp_path, profile):
    seldom = [
        "--seconds-between-status-checks=900",
        "--slurm-init-seconds-before-status-checks=900",
    ]
    with started(toy(tmp_path, profile, ["endless"], *seldom), slurm) as process:
        wait_for(lambda: any(tmp_path.glob(".snakemake/queued/*")), process)
        process.send_signal(signal.SIGINT)
        process.wait(timeout=200)
    assert [job["steps"][0][0] for job in submitted(slurm)] == ["CANCELLED"]


def test_ctrl_c_cancels_a_job_even_while_its_state_is_being_asked(slurm, tmp_path):
    status = "touch asked; sleep 2; echo running; :"
    options = [*send_to_far("cluster-generic"), "--cluster-generic-status-cmd", status]
    with started(toy(tmp_path, "cluster-generic", ["endless"], *options), slurm) as process:
        wait_for((tmp_path / "asked").exists, process)
        process.send_signal(signal.SIGINT)
        process.wait(timeout=60)
    assert [job["steps"][0][0] for job in submitted(slurm)] == ["CANCELLED"]


@each_profile
def test_a_group_starts_once_and_any_paths_will_do(slurm, tmp_path, profile):
    home = tmp_path / "Ada's work (new)"
    shutil.copytree(CHECKOUT / "profiles" / profile, home / "mine")
    (home / ".venv").symlink_to(sys.prefix)
    (folder := tmp_path / "else where").mkdir()
    stories = ["short1", "short2", "short3"]
    arguments = toy(folder, "mine", stories, "--retries=0", python=home / ".venv/bin/python")
    finish(arguments, slurm | {"PWD": str(home)}, cwd=home)
    assert [job["minutes"] for job in submitted(slurm)] == [15]
    (process_and_cores,) = {(folder / f"{story}.out").read_text() for story in stories}
    assert process_and_cores.split()[1] == "1"


def test_a_status_script_that_is_not_found_is_reported_before_submitting(slurm, tmp_path):
    arguments = toy(
        tmp_path, "cluster-generic", ["endless"], "--cluster-generic-status-cmd=lost.sh"
    )
    assert "lost.sh is not found" in finish(arguments, slurm, succeeds=False)
    assert not submitted(slurm)


def test_a_missing_squeue_is_reported_before_submitting(slurm, tmp_path):
    (tmp_path / "slurm/squeue").unlink()
    for tool in ("bash", "which"):  # and not the folder they are in, which may have a real squeue
        (tmp_path / "slurm" / tool).symlink_to(shutil.which(tool))
    without = slurm | {"PATH": str(tmp_path / "slurm")}
    output = finish(toy(tmp_path, "slurm", ["endless"]), without, succeeds=False)
    assert "squeue is not on the PATH" in output
    assert not submitted(slurm)


def test_a_stated_runtime_is_what_is_asked_for(slurm, tmp_path):
    options = ["--until", "simulate", "--set-resources", "simulate:runtime=600"]
    finish(sweep(configure(tmp_path, beta=0.5, trajectories=64), "slurm", *options), slurm)
    assert [job["minutes"] for job in submitted(slurm)] == [600, 600]


@each_profile
def test_a_banner_with_digits_costs_no_second_submission(slurm, tmp_path, profile):
    banner = "Maintenance on 3 May; 1200 core hours left\n{}\nAsk room 12"
    finish(toy(tmp_path, profile, ["short_told1"]), slurm | {"SBATCH_SAYS": banner})
    (job,) = submitted(slurm)
    assert job["asked"]


def test_a_job_whose_id_cannot_be_told_is_not_submitted_again(slurm, tmp_path):
    garbled = slurm | {"SBATCH_SAYS": "Queue 7 took {}"}
    output = finish(toy(tmp_path, "slurm", ["endless"]), garbled, succeeds=False)
    assert "its id is not in what it printed" in output
    assert len(submitted(slurm)) == 1


# Snakemake 9.14.0 cannot run any job under its Slurm plugin.
@pytest.mark.parametrize(
    "profile", ["slurm", pytest.param("cluster-generic", marks=pytest.mark.oldest)]
)
def test_cells_are_submitted_together_and_all_jobs_of_a_cluster_run_stay_fresh(
    slurm, tmp_path, profile
):
    configure(tmp_path, beta=0.5, speed=[1, 3, 10], mass=[0, 1], seeds=1, trajectories=64)
    arguments = sweep(tmp_path, profile)
    finish(arguments, slurm)
    # Six simulations, six cells, and the tables. Each job asks for a minute.
    assert sorted(job["minutes"] for job in submitted(slurm)) == [1, 6, 6]
    finish(arguments, slurm)
    assert len(submitted(slurm)) == 3


@pytest.mark.parametrize(
    ("job", "squeue", "complaint"),
    [
        ("123", None, "squeue is not on the PATH"),
        ("123", "exec /no/such/squeue", "/no/such/squeue"),
        ("123;c9", "echo \"squeue: error: No cluster 'c9' known by database.\" >&2; exit 1", "c9"),
        ("Welcome to the cluster", "echo RUNNING", "must print only the job's id"),
    ],
)
def test_the_status_script_gives_up_if_it_can_never_know(tmp_path, job, squeue, complaint):
    if squeue:
        (tmp_path / "squeue").write_text(f"#!/bin/sh\n{squeue}")
        (tmp_path / "squeue").chmod(0o755)
    script = CHECKOUT / "profiles/cluster-generic/status.sh"
    done = subprocess.run([script, job], env={"PATH": tmp_path}, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "")
    assert complaint in done.stderr
