"""Jobs read only what they declare, so the results may live in one of Snakemake's storages."""

import shutil

import pytest

from support.workflow import checksums, configure, planned_jobs, run_files, snakemake

pytestmark = [
    pytest.mark.long,
    pytest.mark.xdist_group("workflow"),
    pytest.mark.skipif(not shutil.which("rsync"), reason="the fs plugin needs rsync"),
]


def test_results_in_a_storage_are_the_same_and_fail_with_a_reason(finished, tmp_path):
    def results(folder):
        return {name: digest for name, digest in checksums(folder).items() if ".stamps" not in name}

    stored, folder = tmp_path / "store/results", configure(tmp_path / "work")
    options = ["--default-storage-provider", "fs", "--default-storage-prefix", str(stored.parent)]
    snakemake(folder, *options)
    assert results(stored) == results(finished / "results")
    assert (stored / "provenance.json").exists()
    assert planned_jobs(folder, "tables", *options) == {}

    jobs = planned_jobs(configure(folder, tolerance=0.3), "tables", "--forceall", *options)
    assert ("validity" in jobs, "simulate" in jobs) == (True, False)

    run = run_files(stored)[0]
    snakemake(folder, run.relative_to(stored.parent), "--force", *options)
    assert results(stored) == results(finished / "results")

    run.write_text("damaged")
    assert "is truncated or corrupt" in snakemake(folder, "tables", *options, succeeds=False)
