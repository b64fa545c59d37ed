"""Whoever asks for a stored run, and whatever goes wrong, it stays as it is.

test_slurm.py has the main rows on a real Slurm.
"""

import itertools
import os
import shutil
import signal

import pytest
import yaml

from support.cluster import IMPATIENT, finish, started
from support.stored_runs import ASKERS, CONFIG, MISSING, STORED, Request, unpack
from support.workflow import CHECKOUT, edit, job_counts, module, snakemake, stored_runs, wait_for

pytestmark = pytest.mark.long
each_asker = pytest.mark.parametrize(
    "asker",
    [
        pytest.param(asker, marks=[pytest.mark.floors] if asker == "a target" else [])
        for asker in ASKERS
    ],
)


def on_a_cluster(submit, status):
    scheduler = ["--cluster-generic-submit-cmd", submit, "--cluster-generic-status-cmd", status]
    return ["--executor=cluster-generic", "--jobs=9", *scheduler, *IMPATIENT]


AT_ONCE = on_a_cluster("""sh -c 'sh "$0" >&2 && echo $$'""", "echo success; :")


def refused(request, *options):
    options = [*options, *on_a_cluster("touch tried; false", "false")]
    finish([*request.command, *options], os.environ, succeeds=False, cwd=request.start)
    assert (request.folder / "tried").exists()


def cancelled(request):
    options = on_a_cluster("echo 1; :", "touch asked; echo failed; :")
    finish([*request.command, *options], os.environ, succeeds=False, cwd=request.start)
    assert (request.folder / "asked").exists()


def failed(request):
    environment = request.with_workers_that("os._exit(1)")
    finish([*request.command, "--cores=1"], environment, succeeds=False, cwd=request.start)
    assert request.a_worker_has_started()


def interrupted(request):
    environment = request.with_workers_that("time.sleep(300)")
    with started([*request.command, "-c9"], environment, cwd=request.start, process_group=0) as run:
        wait_for(request.a_worker_has_started, run)
        os.killpg(run.pid, signal.SIGINT)
        assert run.wait(timeout=60)


def forced(request):
    refused(request, "--forceall")


def all_output_deleted(request):
    finish([*request.command, "--delete-all-output"], os.environ, cwd=request.start)


@pytest.fixture(scope="session")
def made_now(tmp_path_factory):
    folder = tmp_path_factory.mktemp("now")
    (folder / "config.yaml").write_text(yaml.safe_dump(CONFIG))
    snakemake(folder, "results/msd.csv")
    return folder


def every_asker_with_every_fault():
    """The hooks and the release alternate, so that each asker and each fault meets all four of
    their combinations. A diagonal of the table also runs on the oldest versions."""
    faults = [refused, cancelled, failed, interrupted, forced, all_output_deleted]
    others = [("", "now"), ("1", "3a725f9"), ("", "3a725f9"), ("1", "now")]
    for (row, asker), (column, fault) in itertools.product(enumerate(ASKERS), enumerate(faults)):
        plain, release = others[(row + 3 * column) % len(others)]
        yield pytest.param(
            *(asker, fault, plain, release),
            id=f"{release}-{'plain' if plain else 'hooks'}-{fault.__name__}-{asker}",
            marks=[pytest.mark.floors] if column % len(ASKERS) == row else [],
        )


@pytest.mark.parametrize(("asker", "fault", "plain", "release"), [*every_asker_with_every_fault()])
def test_no_fault_reaches_a_stored_run(
    made_now, tmp_path, monkeypatch, asker, fault, plain, release
):
    monkeypatch.setenv("INERTIAL_ABP_PLAIN", plain)
    folder = tmp_path / "sweep"
    shutil.copytree(made_now, folder) if release == "now" else unpack(release, folder)
    fault(request := Request(folder, asker))
    assert request.left_the_stored_runs_alone()


@each_asker
def test_on_a_cluster_the_missing_run_alone_is_made(tmp_path, asker):
    request = Request(unpack("3a725f9", tmp_path / "sweep"), asker)
    finish([*request.command, *AT_ONCE], os.environ, cwd=request.start)
    assert (request.folder / MISSING).exists()
    assert request.left_the_stored_runs_alone()


@pytest.mark.floors
def test_the_snakemake_of_a_users_job_has_none_for_a_stored_run_even_under_a_prefix(tmp_path):
    (unpack("3a725f9", tmp_path / "sub") / ".snakemake").rename(tmp_path / ".snakemake")
    (tmp_path / "Snakefile").write_text(
        module("abp", CONFIG, " prefix: 'sub'")
        + "rule mine:\n input: rules.abp_simulate.output.run\n"
        " output: '{beta}_{speed}_{seed}.txt'\n run:\n"
        "  print(*(job.name for job in workflow.dag.jobs), file=open(output[0], 'w'))\n"
    )
    snakemake(tmp_path, "0.0_10.0_1.txt", checkout=tmp_path)
    assert (tmp_path / "0.0_10.0_1.txt").read_text().split() == ["mine"]


@pytest.mark.parametrize(
    "flag", ["--cores=1", pytest.param("--force", marks=pytest.mark.floors), "--touch", "--dry-run"]
)
def test_a_stored_run_as_the_target_is_no_error_and_no_simulation(tmp_path, flag):
    request = Request(unpack("ca8630e", tmp_path / "sweep"), "a target")
    paper = next(request.folder.glob("results/paper/runs/*/*/*.parquet"))
    snakemake(request.folder, *STORED, paper.relative_to(request.folder), flag)
    assert request.left_the_stored_runs_alone()
    assert paper.stat().st_size > 0


@each_asker
def test_even_forced_there_is_one_simulation(tmp_path, asker):
    request = Request(unpack("ca8630e", tmp_path / "sweep"), asker)
    plan = job_counts(finish([*request.command, "-nF"], os.environ, cwd=request.start))
    assert plan.get("simulate", plan.get("abp_simulate")) == 1
    assert ("stored_run" in plan) == (asker == "a target")


def test_the_manuals_way_to_add_an_input_keeps_our_own(tmp_path):
    request = Request(unpack("3a725f9", tmp_path / "sweep"), "a module")
    edit(
        request.start / "Snakefile",
        "\nrule mine:",
        "use rule simulate from abp as abp_simulate with:\n"
        " input: *rules.abp_simulate.input, 'config.yaml'\n"
        "use rule theory from abp as abp_theory with:\n"
        " input: 'config.yaml', **rules.abp_theory.input\nrule mine:",
    )
    plan = job_counts(finish([*request.command, "-nF"], os.environ, cwd=request.start))
    assert plan["abp_simulate"] == 1
    theory = [request.command[0], "abp_theory", "--cores=1"]
    finish(theory, os.environ, cwd=request.start)
    assert "Nothing to be done" in finish(theory, os.environ, cwd=request.start)
    (request.folder / "results/theory.csv").write_text("another sweep's")
    assert "abp_theory" in job_counts(finish([*theory, "-n"], os.environ, cwd=request.start))


@pytest.mark.parametrize("plain", ["", "1"], ids=["hooks", "plain"])
def test_a_stored_target_in_a_group_survives_a_refused_submission(tmp_path, monkeypatch, plain):
    monkeypatch.setenv("INERTIAL_ABP_PLAIN", plain)
    request = Request(unpack("3a725f9", tmp_path / "sweep"), "a target")
    refused(request, "--forceall", "--groups", "stored_run=g")
    assert request.left_the_stored_runs_alone()


def test_a_results_folder_two_levels_up_leaves_the_runs_in_this_one_alone(tmp_path):
    """Snakemake's backup of that folder's files would be .snakemake/backups/../../results."""
    folder = unpack("3a725f9", tmp_path / "two/down")
    (folder / ".snakemake/backups").mkdir()
    before = stored_runs(folder)
    snakemake(folder, f"../../{MISSING}", "--config", "results=../../results")
    assert (tmp_path / MISSING).exists()
    assert stored_runs(folder) == before


@pytest.mark.parametrize(("speed", "is_respelt"), [("10", True), ("10.0", False)])
def test_a_rule_that_respells_a_run_works_and_is_told_the_stored_name(tmp_path, speed, is_respelt):
    folder = unpack("3a725f9", tmp_path / "sweep")
    (folder / "Snakefile").write_text(
        f"include: {str(CHECKOUT / 'Snakefile')!r}\n"
        f"rule mine:\n input: expand(rules.simulate.output, beta=0.5, speed={speed}, seed=[1, 2])\n"
        " output: 'mine.txt'\n shell: 'ls {input} > {output}'\n"
    )
    before_any_job = snakemake(folder, "mine.txt", checkout=folder).partition(" jobs")[0]
    assert before_any_job.count("Warning:") == is_respelt
    assert (f"stores that run as {STORED[2]}" in before_any_job) == is_respelt
    assert len((folder / "mine.txt").read_text().split()) == 2
