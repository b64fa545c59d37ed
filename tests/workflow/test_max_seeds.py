"""`max_seeds` in the workflow. tests/sweep/test_seeds.py tests the plan itself."""

import re

import pandas as pd
import pytest

from support import stand_in_slurm
from support.cluster import IMPATIENT, finish
from support.workflow import (
    CHECKOUT,
    SMALL,
    checksums,
    command,
    configure,
    job_counts,
    jobs_run,
    module,
    planned_jobs,
    snakemake,
    stored_runs,
)

pytestmark = pytest.mark.long


@pytest.mark.xdist_group("workflow")
def test_extra_seeds_are_ordinary_runs_and_turning_them_off_costs_nothing(copy, finished):
    before = stored_runs(copy)
    configure(copy, max_seeds=7)
    forecast = snakemake(copy, "--dry-run")
    extra = job_counts(forecast)["simulate"]
    assert f"Sweep: {extra} of {extra + 4} simulation jobs to run" in forecast
    assert not job_counts(forecast).keys() & {"simulate_paper", "aggregate_paper", "draw_paper_msd"}

    output = snakemake(copy, "tables")
    after = stored_runs(copy)
    assert before.items() < after.items()
    counts = pd.read_csv(copy / "results/msd.csv").groupby("beta").trajectories.first()
    assert counts.sum() == 4000 * (extra + 4)
    assert f"from {counts.min():,} to {counts.max():,} trajectories" in output

    configure(copy, seeds={"from": 1, "to": int(counts.min()) // 4000})
    assert "simulate" not in planned_jobs(copy, "tables")
    snakemake(configure(copy), "tables")
    assert "simulate" not in jobs_run(copy)
    assert stored_runs(copy) == after
    assert checksums(finished / "results").items() <= checksums(copy / "results").items()


def test_a_module_on_a_cluster_follows_the_submitted_plan_with_mass_and_chirality(tmp_path):
    slurm = stand_in_slurm.install(tmp_path / "slurm")
    settings = SMALL | {"beta": 0.5, "mass": 0.3, "chirality": [0, 2], "seeds": 5, "max_seeds": 4}
    settings |= {"trajectories": 1024, "theories": "exact", "tolerance": 0.2, "max_bias": 0.02}
    # A job that planned for itself would find another tolerance, and need fewer seeds.
    config = f"{settings} | ({{}} if workflow.is_main_process else dict(tolerance=1))"
    (tmp_path / "Snakefile").write_text(module("abp", config))
    profile = ["--profile", CHECKOUT / "profiles/cluster-generic", "--retries=0", *IMPATIENT]
    finish(command(tmp_path, "results/msd.csv", *profile, checkout=tmp_path), slurm)
    counts = pd.read_csv(tmp_path / "results/msd.csv").groupby("chirality").trajectories.first()
    assert (counts / 1024).tolist() == [2, 4]
    seeds = sorted(re.search(r"seed_(\d+)", run.name)[1] for run in stored_runs(tmp_path))
    assert seeds == ["5", "5", "6", "6", "7", "8"]
