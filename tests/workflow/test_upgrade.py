"""Runs that an earlier release stored are reused, unless the numbers have changed."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

import inertial_abp as abp
from inertial_abp.engine.hooks import are_hooks_off
from support.reference import DATA
from support.stored_runs import unpack
from support.workflow import (
    CHECKOUT,
    checksums,
    job_counts,
    jobs_run,
    module,
    planned_jobs,
    snakemake,
)

pytestmark = [pytest.mark.long, pytest.mark.freshness]
RELEASES = ["5be5c89", "7be5b03", "3a725f9", "ca8630e"]
each_release = pytest.mark.parametrize("release", RELEASES, indirect=True)
SIMULATIONS = {"simulate", "simulate_paper"}


@pytest.fixture
def release(request):
    return DATA / f"release_{getattr(request, 'param', '5be5c89')}"


@pytest.fixture
def old(release, tmp_path):
    return unpack(release.name.removeprefix("release_"), tmp_path / "old")


def stored_runs(folder):
    return {
        name: digest for name, digest in checksums(folder / "results").items() if "runs/" in name
    }


@each_release
@pytest.mark.parametrize(
    ("records", "options"),
    [(True, ""), (False, ""), (True, "--workflow-profile none --config scheme=exact-rotation")],
)
def test_nothing_is_simulated_again(old, records, options):
    if not records:
        shutil.rmtree(old / ".snakemake")
    jobs = planned_jobs(old, *options.split())
    assert "validity" in jobs
    assert not jobs.keys() & SIMULATIONS


# Without hooks every job starts its own Snakemake, which is too slow to repeat for each release.
@pytest.mark.oldest
@pytest.mark.parametrize("release", RELEASES[:1] if are_hooks_off() else RELEASES, indirect=True)
def test_the_old_runs_keep_their_bytes_and_give_the_old_tables(old, release):
    snakemake(old, "tables", "results/paper/msd.csv")
    assert not jobs_run(old).keys() & SIMULATIONS
    assert stored_runs(old) == stored_runs(release)
    tables = [path.relative_to(release) for path in release.rglob("*.csv")]
    assert len(tables) == (13 if release.name == "release_5be5c89" else 14)
    for table in tables:
        before, after = pd.read_csv(release / table), pd.read_csv(old / table)
        tolerance = 1e-5 if "scattering" in before else 1e-8
        pd.testing.assert_frame_equal(after[before.columns], before, rtol=1e-7, atol=tolerance)


@each_release
def test_a_new_seed_is_pooled_with_the_old_ones(old, release):
    snakemake(old, "results/msd.csv", "--config", "seeds=[1, 2, 3]")
    assert jobs_run(old)["simulate"] == 2
    assert stored_runs(release).items() < stored_runs(old).items()
    for beta, cell in pd.read_csv(old / "results/msd.csv").groupby("beta"):
        runs = [abp.simulate(cell.t, beta, 10, 24, seed).msd(40).msd for seed in (1, 2, 3)]
        np.testing.assert_allclose(cell.msd, np.mean(runs, axis=0), rtol=1e-5)


@pytest.mark.parametrize(
    ("file", "before", "after"),
    [
        ("simulation/kernel.py", "\nimport math\n", "\n# A remark.\nimport math  # and another\n"),
        ("simulation/schemes/exact_rotation/step.py", "END_WEIGHT = 0.5", "END_WEIGHT = 0.4"),
        ("workflow/rules/simulate.smk", "locals(), threads=threads", "locals(), threads=+threads"),
        ("workflow/rules/simulate.smk", "job=LAYOUT.job,", "job=LAYOUT.job, a=1,"),
        ("scripts/simulate.py", "import time\n", "import time  # for the log\n"),
    ],
)
def test_a_comment_a_reworded_rule_or_another_schemes_edit_costs_no_run(
    old, edited, file, before, after
):
    assert not planned_jobs(old, **edited(file, before, after)).keys() & SIMULATIONS


@pytest.mark.parametrize(
    ("file", "before", "after", "reason"),
    [
        ("simulation/simd/streams.py", "(b << 9)", "(b << 8)", "the simulator's code was edited"),
        ("scripts/simulate.py", "run_job(job,", "run_job(coarser(job),", "code was edited"),
        ("sweep/storage/runs.py", '"bias": sample.bias', '"bias": 0 * sample.bias', "was edited"),
        ("base/particle.py", '("mass", "chirality")', '("chirality", "mass")', "code was edited"),
        (
            "sweep/revision.py",
            "fd61a3197017",
            "2",
            "numbers changed, from revision fd61a3197017 to 2",
        ),
    ],
)
def test_other_numbers_are_never_mixed_in(old, edited, file, before, after, reason):
    output = snakemake(old, "--dry-run", **edited(file, before, after))
    assert (job_counts(output)["simulate"], job_counts(output)["simulate_paper"]) == (4, 2)
    assert output.count(reason) == (0 if are_hooks_off() else 2)


@pytest.mark.parametrize("release", ["3a725f9", "ca8630e"], indirect=True)
def test_the_runs_of_two_sweeps_serve_one_over_both_pairs(old):
    jobs = planned_jobs(old, "tables", "--config", "mass=[0, 0.3]", "chirality=[0, -2]")
    assert (jobs["aggregate_cell"], jobs["simulate"]) == (8, 8)


@pytest.mark.oldest
@pytest.mark.parametrize("release", ["3a725f9"], indirect=True)
def test_a_module_under_a_prefix_reuses_them(old):
    (old / "sub").mkdir()
    (old / "results").rename(old / "sub/results")
    config = yaml.safe_load((old / "config.yaml").read_text())
    (old / "Snakefile").write_text(module("abp", config, " prefix: 'sub'"))
    jobs = planned_jobs(old, "abp_all", "--forceall", checkout=old)
    assert ("abp_aggregate_cell" in jobs, any("simulate" in rule for rule in jobs)) == (True, False)


@pytest.mark.skipif(are_hooks_off(), reason="the forecast is a hook")
def test_the_forecast_names_the_setting_that_changed(old):
    output = snakemake(old, "tables", "--dry-run", "--config", "trajectories=25")
    assert "cannot be used: trajectories changed from 24 to 25." in output
    assert "Paper's figure" not in output


def test_the_manuals_way_to_read_runs_skips_doubles_and_macos_files(tmp_path, monkeypatch):
    monkeypatch.chdir(unpack("3a725f9", tmp_path / "sweep"))
    code = re.findall(r"```python\n(.*?)```", (CHECKOUT / "docs/results.md").read_text(), re.S)[-1]
    files = sorted(Path("results/runs").rglob("*.parquet"))
    rows = sum(len(pd.read_parquet(file)) for file in files)
    shutil.copy(files[0], files[0].with_name(files[0].name.replace("10.0", "10")))
    files[0].with_name(f"._{files[0].name}").write_bytes(b"Mac OS X")
    exec(code, names := {})
    assert len(names["runs"]) == rows
