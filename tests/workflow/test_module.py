"""Another workflow runs ours as a module. test_install.py does so from a wheel."""

import re

import pandas as pd
import pytest

from support.workflow import (
    CHECKOUT,
    SMALL,
    checksums,
    edit,
    jobs_run,
    module,
    planned_jobs,
    snakemake,
    stored_runs,
)

pytestmark = [pytest.mark.long, pytest.mark.xdist_group("workflow")]


def test_the_manuals_module_ignores_the_other_workflows_config(tmp_path):
    example = re.search(
        r"```text\n(module .*?)```", (CHECKOUT / "docs/extending.md").read_text(), re.S
    )
    (tmp_path / "Snakefile").write_text(example[1].replace("/path/to/clone", str(CHECKOUT)))
    (tmp_path / "config.yaml").write_text("samples: [a, b]\nseeds: 7")
    output = snakemake(tmp_path, "abp/msd.csv", "--config", "genome=x", checkout=tmp_path)
    msd = pd.read_csv(tmp_path / "abp/msd.csv")
    assert {*zip(msd.beta, msd.speed, msd.trajectories, strict=True)} == {(0.4, 6, 4 * 8192)}
    assert "localrule abp_simulate:" in output  # the terminal is the other workflow's
    assert planned_jobs(tmp_path, "abp/msd.csv", checkout=tmp_path) == {}


def test_a_module_reuses_stored_runs_and_gives_the_same_results(copy, finished):
    runs = stored_runs(copy)
    (copy / "Snakefile").write_text(
        module("abp", SMALL) + "use rule simulate from abp as abp_simulate with:\n threads: 2\n"
    )
    assert planned_jobs(copy, checkout=copy) == {}
    snakemake(copy, "--forceall", checkout=copy)
    assert "abp_draw_observables" in jobs_run(copy)
    assert checksums(finished / "results").items() <= checksums(copy / "results").items()
    assert "simulate" not in planned_jobs(copy)
    assert stored_runs(copy) == runs


def test_two_modules_with_prefixes_stay_fresh_under_the_other_workflows_first_rule(tmp_path):
    small = SMALL | {"beta": 0.5, "seeds": 1, "trajectories": 64}
    (tmp_path / "Snakefile").write_text(
        "import numpy as np\nrule mine:\n input: 'a/results/msd.csv', 'b/results/msd.csv'\n"
        + module("a", small | {"dt": 0.25}, " prefix: 'a'")
        + module("b", f"{small} | dict(speed=np.array([3.0]))", " prefix: 'b'")
    )
    assert "Warning: dt = 0.25 biases the MSD" in snakemake(tmp_path, checkout=tmp_path)
    assert not (tmp_path / "results").exists()
    assert not (tmp_path / "a/results/figures").exists()
    edit(tmp_path / "Snakefile", "[3.0]", "[4.0]")
    snakemake(tmp_path, checkout=tmp_path)
    assert "a_aggregate" not in jobs_run(tmp_path)
    assert set(pd.read_csv(tmp_path / "b/results/msd.csv").speed) == {4}


def test_a_bad_config_is_named(tmp_path):
    (tmp_path / "Snakefile").write_text(module("abp", {"betas": 1}))
    output = snakemake(tmp_path, checkout=tmp_path, succeeds=False)
    assert "Error in the config of inertial-abp: unknown key betas" in output


def test_one_rule_may_be_used_alone(tmp_path):
    (tmp_path / "Snakefile").write_text(module("abp", {}).replace("rule *", "rule theory"))
    assert planned_jobs(tmp_path, "abp_theory", checkout=tmp_path)["total"] == 1


def test_the_other_workflows_priorities_hold(tmp_path):
    rules = (
        "rule mine:\n input: expand('{n}.low', n=range(150)), expand('{n}.high', n=range(5))\n"
        "rule low:\n output: '{n}.low'\n shell: 'echo low >> order; touch {output}'\n"
        "rule high:\n output: '{n}.high'\n priority: 9\n"
        " shell: 'echo high >> order; touch {output}'\n"
    )
    (tmp_path / "Snakefile").write_text(rules + module("abp", {}).replace("rule *", "rule theory"))
    snakemake(tmp_path, "--scheduler", "greedy", cores=1, checkout=tmp_path)
    assert (tmp_path / "order").read_text().split()[:6] == [*5 * ["high"], "low"]
