"""`iabp run` does what was typed, or says in one line why not."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from inertial_abp.sweep.config.flags.repair import repair_config_flags
from support.cluster import finish
from support.command import iabp
from support.workflow import CHECKOUT, append, configure, copy_checkout, snakemake

IABP = Path(sys.executable).with_name("iabp")
SNAKEMAKE = IABP.with_name("snakemake")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(configure(tmp_path))
    Path("a.yaml").write_text("mass: 0.3\nchirality: 1\ntimes: [1, 2]")
    Path("b.yaml").write_text("chirality: 2\ntimes: {from: 1, to: 3, step: 1}")
    Path("empty.yaml").write_text("# nothing yet")
    Path("latin.yaml").write_bytes("# größer\nmass: 1".encode("latin-1"))
    Path("wide.yaml").write_bytes("mass: 1".encode("utf-16"))
    Path("broken.yaml").write_text("mass: [1")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("--configfile a.yaml -n --configfile=b.yaml", "-n|--configfile|a.yaml|b.yaml"),
        (
            "--config results=r -C mass=1 --config=dt=2 paper",
            "paper|--config|results=r|mass=1|dt=2",
        ),
        ("--config paper.trajectories=500", "--config|paper={trajectories: 500}"),
        ("--config chirality=[2, -2] dt=1 -c 2", "-c|2|--config|chirality=[2, -2]|dt=1"),
        ("--config seeds={from: 1, to: 9}", "--config|seeds={from: 1, to: 9}"),
        ("--configfile a.yaml tables r/msd.csv", "tables|r/msd.csv|--configfile|a.yaml"),
        ("--config mass=1 tables --until simulate", "tables|--until|simulate|--config|mass=1"),
        ("-R theory -n --forcerun maps -c 2 -c 1", "--forcerun|theory|maps|-n|-c|2|-c|1"),
        ("--configfile empty.yaml -n", "-n"),
        ("--config mass=1 -- tables", "--config|mass=1|--|tables"),
    ],
)
def test_what_was_plainly_meant_is_done(typed, meant):
    assert repair_config_flags(typed.split()) == meant.split("|")


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("--configfile lost.yaml", "cannot read lost.yaml: No such file"),
        ("--configfile a.yaml lost.yaml", "cannot read lost.yaml: No such file"),
        ("--configfile latin.yaml", "save it as UTF-8"),
        ("--configfile wide.yaml", "save it as UTF-8"),
        ("--configfile broken.yaml", "broken.yaml, line 1"),
        ("--configfile a.yaml mass=1", "put --config before it"),
        ("--config a.yaml", "put --configfile before it"),
        ("--config mass = 1", "with no space around the ="),
        ("--config beta=0.1 0.2", '"beta=[0.1, 0.2]"'),
        ("--config beta=[0.1, 0.2", "check its brackets"),
        ("--config -n", "--config has nothing after it"),
        ("--mass 0.3", "--config mass=0.3"),
        ("mass=0.3", "--config mass=0.3"),
    ],
)
def test_the_rest_gets_one_line(typed, advice):
    (line,) = iabp(f"run {typed}", succeeds=False).splitlines()
    assert advice in line


def written_settings():
    settings = yaml.safe_load(Path("r/settings.yaml").read_text())
    return [settings[key] for key in ("mass", "chirality", "times", "tolerance")]


REPEATED = "--configfile a.yaml --configfile b.yaml --config results=r --config tolerance=0.2"
MERGED = [0.3, 2, [1, 2, 3], 0.2]


@pytest.mark.long
@pytest.mark.oldest
@pytest.mark.parametrize("plain", ["", "1"])
def test_repeated_flags_are_merged_and_the_folders_own_modules_are_not_run(plain):
    for name in ("random", "numbers", "yaml"):
        Path(f"{name}.py").write_text("raise SystemExit('mine')")
    command = [IABP, "run", "-c1", *REPEATED.split(), "settings"]
    subprocess.run(command, check=True, env=os.environ | {"INERTIAL_ABP_PLAIN": plain})
    assert written_settings() == MERGED


@pytest.mark.long
@pytest.mark.oldest
def test_plain_snakemake_merges_them_too_even_beside_a_users_numbers_py(tmp_path):
    options = copy_checkout(tmp_path)
    for name in ("numbers", "difflib", "pydantic"):
        append(tmp_path / f"{name}.py", "raise SystemExit('mine')")
    snakemake(tmp_path, "settings", *REPEATED.split(), **options)
    assert written_settings() == MERGED


@pytest.mark.parametrize("text", ["mass:\u00a00.3", "beta: 1\nmass:\u00a00.3\nspeed: 2"])
def test_a_no_break_space_that_snakemake_cannot_read_is_named(text):
    Path("pasted.yaml").write_text(text)
    (line,) = iabp("run --configfile pasted.yaml", succeeds=False).splitlines()
    assert f"line {1 + text.startswith('beta')} has a no-break space" in line


@pytest.mark.long
@pytest.mark.oldest
@pytest.mark.parametrize("program", [f"{IABP} run", f"{SNAKEMAKE} -s {CHECKOUT}/Snakefile"])
def test_a_piped_config_is_refused_as_a_pipe(program):
    # Snakemake itself can read only JSON from a pipe.
    typed = f"""{program} settings -c1 --configfile <(echo '{{"mass": 0.3}}')"""
    assert "this is a pipe" in finish(["bash", "-c", typed], os.environ, False).splitlines()[-1]


@pytest.mark.long
@pytest.mark.oldest
@pytest.mark.parametrize(
    ("typed", "dropped"),
    [
        ("", None),
        ("--config tolerance=0.2 results=r", "seeds, paper.seed"),
        ("--config tolerance=0.2 --directory elsewhere", "results, seeds, paper.seed"),
        ("--configfile b.yaml", "mass"),
        ("--configfile a.yaml b.yaml", None),
    ],
)
def test_what_a_typed_flag_drops_of_a_profile_is_named(tmp_path, typed, dropped):
    Path("mine").mkdir()
    Path("mine/config.yaml").write_text(
        "configfile: a.yaml\nconfig: [results=r, seeds=7, 'paper={seed: 3}', speed=10]"
    )
    configure(tmp_path / "elsewhere")
    command = [SNAKEMAKE, "-s", CHECKOUT / "Snakefile", "settings", "-n", "--profile", "mine"]
    output = finish([*command, *typed.split()], os.environ | {"PWD": str(tmp_path)})
    assert re.findall("does NOT use the profile's (.*?)\\. A", output) == [dropped] * bool(dropped)
