"""Whatever happens on the way, the results are the same to the byte."""

import os
import re
import resource
import signal
import subprocess

import psutil
import pytest

from support.workflow import (
    CHECKOUT,
    checksums,
    command,
    configure,
    jobs_run,
    run_files,
    snakemake,
    stored_runs,
    wait_for,
)

pytestmark = [pytest.mark.long, pytest.mark.xdist_group("workflow")]


def test_after_kill_9_in_an_awkward_folder_with_other_threads(finished, tmp_path):
    results = tmp_path / '-my runs; $1 & `ls` (β\'s) "*" [1]'
    configure(tmp_path, results=results.name)
    process = subprocess.Popen(
        command(tmp_path, "--cores", "1"), cwd=tmp_path, stderr=subprocess.DEVNULL
    )
    wait_for(lambda: len(run_files(results)) >= 2, process)
    os.kill(process.pid, signal.SIGSTOP)  # so that it starts no job while its jobs are listed
    jobs = psutil.Process(process.pid).children(recursive=True)
    for pid in [process.pid, *(job.pid for job in jobs)]:
        subprocess.run(["kill", "-9", str(pid)], capture_output=True)
    process.wait()
    oldest = min(run_files(results), key=os.path.getmtime)
    written = oldest.stat().st_mtime_ns

    snakemake(tmp_path, "--unlock")
    snakemake(tmp_path, "--set-threads", "simulate=2", cores=3)
    assert checksums(results) == checksums(finished / "results")
    assert oldest.stat().st_mtime_ns == written


def test_after_a_disk_too_full_for_a_run_file(finished, copy):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    lost = run_files(copy / "results")[0]
    size = lost.stat().st_size - 1000
    lost.unlink()
    target = str(lost.relative_to(copy))
    output = snakemake(copy, target, succeeds=False, preexec_fn=limit_file_size)
    assert f"cannot write {target}" in output
    assert len(list(lost.parent.iterdir())) == 1  # the other seed, and no litter
    snakemake(copy, target)
    assert checksums(copy / "results") == checksums(finished / "results")


def test_after_a_truncated_run_file_is_deleted_as_advised(finished, copy):
    damaged = run_files(copy / "results")[0]
    damaged.write_bytes(damaged.read_bytes()[:5000])
    output = snakemake(copy, "tables", succeeds=False)
    assert f"{damaged.relative_to(copy)} is truncated or corrupt" in output
    assert "Traceback" not in output
    damaged.unlink()
    snakemake(copy, "tables")
    assert jobs_run(copy)["simulate"] == 1
    assert checksums(copy / "results") == checksums(finished / "results")


def test_a_failed_sweep_names_the_results_that_no_longer_fit_its_settings(copy):
    damaged = run_files(copy / "results")[0]
    damaged.write_bytes(damaged.read_bytes()[:5000])
    output = snakemake(configure(copy, seeds=[1, 2, 3]), "tables", "--keep-going", succeeds=False)
    assert "seeds: [1, 2, 3]" in (copy / "results/settings.yaml").read_text()
    named = set(re.findall(r"\w+", output.partition("not brought up to date by this run:")[2]))
    assert {"msd", "validity", "findings", "validity_map", "observables"} <= named
    assert not {"theory", "boundary", "convergence", "paper_msd"} & named


def test_the_advised_command_repairs_a_table_that_another_sweep_wrote_meanwhile(copy, finished):
    snakemake(configure(copy, beta=0.5), "results/theory.csv")
    (copy / "results/theory.parquet").rename(copy / "theirs.parquet")
    (copy / "Snakefile").write_text(
        f"include: {str(CHECKOUT / 'Snakefile')!r}\n"
        "import shutil\nfrom inertial_abp.engine.stamps import Work\nstamp = Work.write_stamp\n"
        "def too_late(work):\n shutil.copy('theirs.parquet', work.output.theory)\n stamp(work)\n"
        "Work.write_stamp = too_late\n"
    )
    snakemake(configure(copy), "results/theory.csv", checkout=copy)
    runs = stored_runs(copy)
    advice = re.search(
        r"Repeat your command with (--\w+)", snakemake(copy, "tables", succeeds=False)
    )
    snakemake(copy, "tables", advice[1])
    assert checksums(copy / "results") == checksums(finished / "results")
    assert stored_runs(copy) == runs
