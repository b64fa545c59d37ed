"""A small real run, with its numbers checked."""

import base64
import hashlib
import json
import re

import numpy as np
import pandas as pd
import pytest
import yaml

import inertial_abp as abp
from support.workflow import CHECKOUT, checksums, configure, run_files, snakemake

pytestmark = pytest.mark.xdist_group("workflow")
LIMIT = 4.5  # standard errors


def table(folder, name):
    return pd.read_parquet(folder / "results" / f"{name}.parquet")


def test_the_msd_is_the_pooled_mean_of_the_seeds_and_agrees_with_exact(finished):
    msd = table(finished, "msd")
    assert (len(run_files(finished / "results")), len(msd), *set(msd.trajectories)) == (4, 16, 8000)
    for beta, cell in msd.groupby("beta"):
        runs = [abp.simulate(cell.t, beta, 10, 4000, seed).msd(40).msd for seed in (1, 2)]
        np.testing.assert_allclose(cell.msd, np.mean(runs, axis=0), rtol=1e-13)
    assert (abs(msd.msd - abp.msd(msd.t, msd.beta, 10) * (1 + msd.bias)) < LIMIT * msd.stderr).all()
    assert (abs(msd.msd - abp.msd(msd.t, msd.beta, 10, "resummed")) > LIMIT * msd.stderr).any()
    pd.testing.assert_frame_equal(msd, pd.read_csv(finished / "results/msd.csv"))


@pytest.mark.parametrize(
    ("measured", "predicted", "column"),
    [
        ("orientation", "theory", "correlation"),
        ("diffusion", "theory", "diffusion"),
        ("non_gaussian", "theory_non_gaussian", "non_gaussian"),
        ("scattering", "theory_scattering", "scattering"),
    ],
)
def test_the_other_observables_agree_with_their_theory(finished, measured, predicted, column):
    theory = table(finished, predicted).rename(columns={column: "expected"})
    theory = theory[theory.theory == "exact"] if "theory" in theory else theory
    both = table(finished, measured).merge(theory)
    assert len(both) == 16
    assert (abs(both[column] - both.get("bias", 0) - both.expected) < LIMIT * both.stderr).all()


def test_the_verdicts(finished):
    validity = table(finished, "validity").set_index(["beta", "theory"])
    assert validity.verdict[0.5, "resummed"] == "fails"
    assert "fails" not in set(validity.verdict.drop((0.5, "resummed")))
    expected = 1 - abp.msd(30, 0.5, 10, "resummed") / abp.msd(30, 0.5, 10)
    assert validity.error_exact[0.5, "resummed"] == pytest.approx(expected)
    assert (table(finished, "self_check").outcome == "agrees").all()


def test_provenance_has_a_checksum_for_every_result(finished):
    provenance = json.loads((finished / "results/provenance.json").read_text())
    files = checksums(finished / "results")
    assert provenance["sha256"] == {name: files[name] for name in files if name[0] != "."}
    assert provenance["config"]["beta"] == [0, 0.5]
    assert provenance["versions"]["numpy"] == np.__version__


@pytest.mark.long
def test_the_report_holds_every_figure_and_the_tables_numbers(copy):
    snakemake(copy, "--report", "report.html", "--report-after-run")
    report = (copy / "report.html").read_text()
    embedded = [base64.b64decode(data) for data in re.findall(r";base64,([\w+/=]{2000,})", report)]
    files = [*(copy / "results/figures").glob("*.png"), copy / "results/report/summary.html"]
    assert len(files) == 7
    assert {hashlib.sha256(file.read_bytes()).digest() for file in files} <= {
        hashlib.sha256(data).digest() for data in embedded
    }
    boundary = table(copy, "boundary").query("theory == 'resummed' and tolerance == 0.05")
    assert f"= {boundary.beta_max.item():.3g}; at " in report
    assert "holds_until" in files[-1].read_text()
    assert "fails_at" in files[-1].read_text()
    assert not re.search(r"<(script|link)[^>]+(src|href)=.http", report)


@pytest.mark.long
def test_the_paper_target_makes_only_the_paper_and_takes_roots(tmp_path):
    configure(tmp_path, beta_definition="sqrt", paper={"beta": 0.5, "times": [1, 10]})
    snakemake(tmp_path, "paper")
    assert set(table(tmp_path, "paper/msd").beta) == {0.25}
    assert {path.stem for path in (tmp_path / "results/figures").iterdir()} == {
        "paper_msd",
        "paper_ratio",
    }
    assert not run_files(tmp_path / "results")


def test_a_bad_config_stops_before_any_job_without_a_traceback(tmp_path):
    output = snakemake(configure(tmp_path), "--config", "beta=[0.1,-2]", succeeds=False)
    assert "beta = [0.1, -2]: -2 is out of range" in output
    assert "Traceback" not in output
    assert not (tmp_path / "results").exists()


@pytest.mark.long
def test_a_coarse_step_is_warned_of_on_the_terminal(tmp_path):
    output = snakemake(configure(tmp_path, beta=0.5, seeds=1, dt=0.25), "results/msd.parquet")
    assert "1 of 1 simulation jobs to run" in output
    assert "Warning: dt = 0.25 biases the MSD by more than max_bias" in output


@pytest.mark.parametrize("name", ["slurm", "cluster-generic"])
def test_the_default_profile_overrides_no_cluster_setting(name):
    default, cluster = (
        yaml.safe_load((CHECKOUT / "profiles" / folder / "config.yaml").read_text())
        for folder in ("default", name)
    )
    conditional = {key for value in default.values() if isinstance(value, dict) for key in value}
    assert not (default.keys() | conditional) & cluster.keys()


@pytest.mark.long
def test_a_particle_with_mass_and_chirality_from_time_zero(tmp_path):
    configure(tmp_path, times={"from": 0, "to": 10, "step": 0.5})
    targets = ["tables", "draw_validity_map", "draw_observables", "draw_signed_error_map"]
    output = snakemake(tmp_path, *targets, "--config", "mass=0.3", "chirality=-2")
    assert "Warning" not in output
    assert "mass = 0.3, chirality = -2" in output
    assert "Self-check passed: in 2 of 2" in output
    for twin in (tmp_path / "results").glob("*.csv"):
        assert set(pd.read_csv(twin)[["mass", "chirality"]].itertuples(index=False)) == {(0.3, -2)}

    msd = table(tmp_path, "msd")
    assert (msd.msd[msd.t == 0] == 0).all()
    msd = msd[msd.t > 0]
    for mass, agrees in [(0.3, True), (0, False)]:
        exact = abp.msd(msd.t, msd.beta, 10, mass=mass, chirality=2) * (1 + msd.bias)
        assert (abs(msd.msd - exact) < LIMIT * msd.stderr).all() == agrees
    theory = table(tmp_path, "theory").query("theory == 'exact'")
    np.testing.assert_allclose(
        theory.msd, abp.msd(theory.t, theory.beta, 10, mass=0.3, chirality=2)
    )
    assert table(tmp_path, "scattering").scattering.notna().all()
    for name in ("scattering", "non_gaussian"):
        theory = table(tmp_path, f"theory_{name}").rename(columns={name: "expected"})
        both = table(tmp_path, name).merge(theory).query("t > 0")
        assert len(both) == 40
        assert (abs(both[name] - both.expected) < LIMIT * both.stderr).all()
    assert table(tmp_path, "validity").notna().all(axis=None)
