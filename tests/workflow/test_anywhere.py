"""The same tables on any Snakemake that we allow, with hooks or without, alone or as a module."""

import os
import shutil

import pandas as pd
import pytest
import yaml

from support.reference import DATA
from support.workflow import configure, module, snakemake

RELEASE = DATA / "release_3a725f9"


@pytest.mark.long
@pytest.mark.parametrize(
    ("plain", "as_module"),
    [
        pytest.param("", False, id="hooks-alone", marks=pytest.mark.oldest),
        pytest.param("", True, id="hooks-module", marks=pytest.mark.oldest),
        pytest.param("1", False, id="no hooks-alone"),
        pytest.param("1", True, id="no hooks-module", marks=pytest.mark.oldest),
    ],
)
def test_a_sweep_from_scratch_gives_the_releases_tables(tmp_path, plain, as_module):
    shutil.copy(RELEASE / "config.yaml", tmp_path)
    options = {"env": {"INERTIAL_ABP_PLAIN": plain}}
    if as_module:
        config = yaml.safe_load((RELEASE / "config.yaml").read_text())
        (tmp_path / "Snakefile").write_text(module("abp", config))
        options["checkout"] = tmp_path
    output = snakemake(tmp_path, "abp_tables" if as_module else "tables", **options)
    assert ("Note:" in output, "rule abp_theory:" in output or "rule theory:" in output) == (
        False,
        bool(plain or as_module),
    )
    tables = sorted(RELEASE.glob("results/*.csv"))
    assert len(tables) == 11
    for table in tables:  # to the rounding of float32 on another CPU
        made = pd.read_csv(tmp_path / "results" / table.name)
        made = made.drop(columns=["fails_at"] if table.stem == "validity" else [])  # a later column
        pd.testing.assert_frame_equal(made, pd.read_csv(table), rtol=1e-3, atol=2e-5)


def with_site(folder, code):
    """Options that run this code as Python starts."""
    (folder / "site").mkdir()
    (folder / "site/sitecustomize.py").write_text(f"import sys\n{code}")
    return {"env": {"PYTHONPATH": f"{folder / 'site'}{os.pathsep}{os.getenv('PYTHONPATH', '')}"}}


@pytest.mark.long
@pytest.mark.parametrize(
    ("code", "complaint"),
    [
        ("import snakemake; snakemake.__version__ = '9.13.7'", "9.14 or newer, not 9.13.7"),
        ("sys.modules['inertial_abp'] = None", "cannot import inertial-abp"),
    ],
)
def test_a_snakemake_that_cannot_do_gets_one_line(tmp_path, code, complaint):
    output = snakemake(configure(tmp_path), succeeds=False, **with_site(tmp_path, code))
    assert complaint in output.splitlines()[-1]
    assert len(output.splitlines()) <= 2  # the first names the profile


@pytest.mark.long
def test_a_future_snakemake_without_the_cluster_plugins_runs_it(tmp_path):
    code = (
        "import pkgutil, snakemake\n"
        "snakemake.__version__ = '10.0.0'\n"
        "found = [m for m in pkgutil.iter_modules() if 'executor_plugin_' in m.name]\n"
        "sys.modules.update({m.name: None for m in found})\n"
        "listed = pkgutil.iter_modules\n"
        "pkgutil.iter_modules = lambda *a: [m for m in listed(*a) if m not in found]\n"
    )
    output = snakemake(configure(tmp_path), "results/theory.csv", **with_site(tmp_path, code))
    assert "Note:" not in output
    assert (tmp_path / "results/theory.csv").exists()
