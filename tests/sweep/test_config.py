"""Configs as people type them."""

import re
from pathlib import Path

import numpy as np
import pytest

from inertial_abp.sweep.config.model import SECTIONS, Config
from inertial_abp.sweep.config.reader import ConfigError, check_config, read_layers
from inertial_abp.sweep.revision import revision
from inertial_abp.sweep.storage.layout import Layout
from support.workflow import CHECKOUT

CLEAN = "beta: [0.001, 1]\nspeed: [10]\ntrajectories: 10000\n"


def layout(sweep):
    return Layout(sweep, revision(sweep.scheme), Path())


@pytest.fixture
def load(tmp_path):
    def from_text(text, *overrides):
        path = tmp_path / "config.yaml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return check_config(read_layers([path], overrides))

    return from_text


def test_the_shipped_config_and_its_docs_cover_every_default():
    assert check_config(read_layers([CHECKOUT / "config.yaml"])) == Config()
    text, docs = ((CHECKOUT / name).read_text() for name in ("config.yaml", "docs/config.md"))
    assert set(re.findall(r"^(\w+):", text, re.MULTILINE)) == set(Config.model_fields)
    keys = set(Config.model_fields)
    keys |= {f"{name}.{key}" for name, section in SECTIONS.items() for key in section.model_fields}
    assert set(re.findall(r"^\| `([\w.]+)` \|", docs, re.MULTILINE)) == keys


@pytest.mark.parametrize(
    "text",
    [
        "beta: [1e0, 1e-3]\nspeed: 10.0\ntrajectories: 1e4\n",
        "beta: ['1e-3', \"1\"]\nspeed: ' 10'\ntrajectories: '10_000'\n",
        "beta: [.001,1.]\nspeed:\n  - +10\ntrajectories: 1.0E+4\n",
        "beta: {from: 1e-3, to: 1, points: 2}\nspeed: 10\ntrajectories: 10000",
        "\ufeff" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        "# β für Lœwen, à la carte\n" + CLEAN,
        ("# größer\n" + CLEAN).encode("cp1252"),
        CLEAN.encode("utf-16"),
        CLEAN.replace(" ", "\u00a0"),
        CLEAN.replace("\n", "\u00a0\u00a0# note\n").replace(": ", "\u202f: "),
        CLEAN + "paper:\n\u00a0\u00a0seed:\u20090\nseeds:\n-\u00a01\n- 2\n- 3\n- 4",
        CLEAN + "dt: AUTO\nscheme: Euler-Maruyama\nbeta_definition: Linear\nchirality: \u22120",
    ],
)
def test_other_spellings_give_the_clean_result(load, text):
    assert load(text).model_dump_json() == load(CLEAN).model_dump_json()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("trajectorys: 5", "unknown key trajectorys (set to 5); did you mean trajectories?"),
        ("paper: {sped: 5}", "did you mean speed?"),
        ("paper: 5", "paper = 5: give a mapping"),
        ("beta: 1\nbeta: 2", "beta is set a second time on line 2"),
        ("paper: {seed: 1, seed: 2}", "paper.seed is set a second time"),
        ("beta: [1, 1.0]", "beta = [1, 1.0]: 1.0 occurs twice"),
        ("beta: [0, -0.0]", "0.0 occurs twice"),
        ("seeds: [1, 1e0]", "seeds = [1, 1e0]: 1 occurs twice"),
        ("beta: [0,25, 0,5]", "beta = [0,25, 0,5]: these look like decimal commas"),
        ("speed: [1,5, 3]", "speed = [1,5, 3]: these look like decimal commas"),
        ("beta: [0,05]", "05 is not a number; write decimals with a point"),
        ("tolerance: 0,05", "tolerance = 0,05: 0,05 is not a number; write decimals"),
        ("trajectories: 10.000", "trajectories = 10.000: 10.000 can be read in two ways"),
        ("trajectories: 2.5", "trajectories = 2.5: 2.5 is not a whole number"),
        ("trajectories: 0", "trajectories = 0"),
        ("trajectories: 1e999999999", "trajectories = 1e999999999"),
        ("beta: .nan", "beta = .nan: '.nan' is not a number"),
        ("beta: [1, NaN]", "NaN is not a finite number"),
        ("speed: -1", "speed = -1: -1 is out of range; give a number from 0"),
        ("speed: yes", "speed = yes"),
        ("speed: []", "speed = []: it is empty"),
        ("speed:", "speed = : it is empty"),
        ("times: 0", "times = 0: give a time after 0"),
        ("times: [0, 1e-13, 1]", "none between 0 and 1e-12"),
        ("times: {from: 0, to: 1, step: 0}", "give a step above 0"),
        ("times: {from: 0, to: 1e9, step: 1e-9}", "more than the limit of 2000"),
        ("times: {from: 1, to: 2, step: 1, points: 2}", "exactly these keys"),
        ("mass: -0.1", "mass = -0.1: -0.1 is out of range; give a number from 0"),
        ("mass: [0, -1]", "mass = [0, -1]: -1 is out of range"),
        ("mass: []", "mass = []: it is empty"),
        ("chirality: [0, -0]", "0.0 occurs twice"),
        ("chirality: [-1,5, -2]", "these look like decimal commas"),
        ("chirality: {from: -1, to: 1, points: 3}", "cannot reach 0"),
        ("mass: [0, 1e-9]", "mass = 1e-09 under euler-maruyama needs"),
        ("mass: [1, 0.001]\ndt: 0.005", "unstable under euler-maruyama at mass = 0.001"),
        (
            "mass: {from: 1, to: 50, step: 1}\nchirality: {from: 1, to: 50, step: 1}",
            "beta × speed × mass × chirality × seeds = 320,000 is over the limit",
        ),
        (
            "mass: {from: 1, to: 100, step: 1}\ntimes: {from: 1, to: 2000, step: 1}",
            "beta × speed × mass × times × theories or wavenumbers = 32,000,000 is over",
        ),
        ("results: $NOT_SET/abp", "the variable NOT_SET is not set"),
        ("mass: 0.001\ndt: 0.005", "dt = 0.005 is unstable"),
        ("times: {from: 10, to: 1, points: 5}", "the range is reversed"),
        ("beta: {from: 0, to: 1, points: 5}", "cannot reach 0"),
        ("beta: {from: 1, to: 2}", "exactly these keys: {from: 0.01, to: 10, points: 7}"),
        ("times: {from: 1, to: 2, points: 1e9}", "not a whole number from 1 to 2000"),
        ("seeds: {from: 1, to: 1e15}", "more than the limit of 200000"),
        ("seeds: {from: 1, to: 1e5}", "beta × speed × seeds = 3,200,000 is over the limit"),
        ("resamples: 1e9", "resamples = 1e9"),
        ("confidence: 0.9999", "confidence = 0.9999; use at least 19999"),
        ("confidence: 95", "confidence = 95"),
        ("theories: [resumed]", "did you mean resummed?"),
        ("theories: hermite_0", "must be from 1 to 64"),
        ("scheme: euler", "scheme = euler: write euler-maruyama or exact-rotation"),
        ("dt: 0.05", "dt = 0.05 is unstable under euler-maruyama at beta = 0.01"),
        ("dt: fine", "or auto"),
        ("beta: 1e-9", "Use scheme exact-rotation"),
        ("paper: {beta: 1e-9}", "in paper"),
        (
            "figures: {width: 3}",
            "figures.width = 3: 3 is out of range; give a number from 3.2 to 12",
        ),
        ("figures: {width: 8.6cm}", "'8.6cm' is not a number"),
        ("figures:\n  width: 3,27", "write decimals with a point"),
        ("figures: {widht: 4}", "did you mean width?"),
        ("figures: {style: [a, b]}", "figures.style = [a, b]: give one path or name"),
        ("paper: {theories: [resumed]}", "paper.theories = [resumed]: resumed: no such theory"),
        ("results: a{b}", "results = a{b}: Snakemake cannot use braces"),
        ("beta: [1, 2\nspeed: 3", "line 1 (beta: [1, 2)"),
        ("paper:\n\tseed: 1", "indent with spaces"),
        ("beta:1", "with a space after the colon"),
        ("results: größer".encode("cp1252"), "save the file as UTF-8"),
    ],
)
def test_a_mistake_is_refused_with_its_key_and_what_to_write(load, text, message):
    with pytest.raises(ConfigError, match=re.escape(message)):
        load(text)


def test_an_override_replaces_an_axis_whole_and_paper_key_by_key(load):
    config = load("paper: {speed: 3}", "times=[2,1]", "paper={seed: 5}")
    assert (config.times, config.paper.speed, config.paper.seed) == ([1, 2], 3, 5)


def test_figures_merges_key_by_key_and_reaches_no_simulation(load):
    config = load("figures: {style: Journal.mplstyle}", "figures={width: 3.27}")
    assert (config.figures.width, config.figures.style) == (3.27, "Journal.mplstyle")
    assert (config.sweep(), config.paper_sweep()) == (Config().sweep(), Config().paper_sweep())
    assert Config.from_checked(config.as_checked()) == config
    assert load("figures: {style: a, width: 4}", "figures={style: off, width: auto}") == Config()


def test_overrides_are_read_as_typed(load):
    assert [load("", f"results={name}").results for name in ("007", "a: #b")] == ["007", "a: #b"]
    for entry in ("trajectories=10.000", "beta=[0,25, 1,5]", "beta=[1", "paper={seed: 1, seed: 2}"):
        with pytest.raises(ConfigError, match=f"^{entry.partition('=')[0]}"):
            load("", entry)


def test_a_range_meets_round_numbers_exactly():
    assert Config().times[::10] == [0.001, 0.01, 0.1, 1, 10, 100]
    np.testing.assert_allclose(Config().times, np.geomspace(1e-3, 100, 51), rtol=1e-14)


@pytest.mark.parametrize(
    ("axis", "values"),
    [
        ("[0, 1, 2]", [0, 1, 2]),
        ("{from: 0, to: 10, step: 0.1}", [index / 10 for index in range(101)]),
        ("{from: 1, to: 2, step: 0.4}", [1, 1.4, 1.8]),
    ],
)
def test_times_may_start_at_zero_and_be_evenly_spaced(load, axis, values):
    assert load(f"times: {axis}").times == values


def test_a_no_break_space_within_a_name_stays(load):
    assert load("results:\u00a0my\u00a0runs").results == "my\u00a0runs"


def test_the_default_runs_keep_the_folders_that_version_0_1_gave_them():
    sweeps = Config().sweep(), Config().paper_sweep()
    folders = [name for sweep in sweeps for name in layout(sweep).planes]
    assert folders == ["euler-maruyama_2e39242fabae", "euler-maruyama_aa7fac6bf3fe"]


def test_each_mass_and_chirality_has_its_own_folder_and_the_paper_ignores_them():
    configs = [Config(mass=mass, chirality=turn) for mass in (0, 2) for turn in (0, 2, -2)]
    alone = {name for config in configs for name in layout(config.sweep()).planes}
    together = layout(Config(mass=[0, 2], chirality=[0, 2, -2]).sweep()).planes
    assert (len(alone), alone) == (6, together.keys())
    assert all(config.paper_sweep() == Config().paper_sweep() for config in configs)


def test_roots_are_squared_once(load):
    config = load("beta: [0, 0.1, 2]\nbeta_definition: sqrt")
    assert config.sweep() == load("beta: [0, 0.01, 4]").sweep()
    assert config.paper_sweep().grid.beta == [0, 0.0625, 0.25, 1]


def test_close_values_get_files_of_their_own(load):
    sweep = load("beta: [0.1, 0.10000000000000002]\nspeed: 1\nseeds: 1").sweep()
    runs = layout(sweep)
    assert len({runs.run_file.format(**run) for run in runs.runs({})}) == 2


@pytest.mark.parametrize(
    ("axis", "values", "default_pair"),
    [
        ("[2, -2]", [-2, 2], 2),
        ("[-3, -0.5, 1]", [-3, -0.5, 1], -0.5),
        ("{from: -1, to: 1, step: 1}", [-1, 0, 1], 0),
        ("{from: -10, to: -0.1, points: 3}", [-10, -1, -0.1], -0.1),
    ],
)
def test_chirality_is_an_axis_of_either_sign(load, axis, values, default_pair):
    grid = load(f"chirality: {axis}\nmass: [1, 0.3]").sweep().grid
    assert (grid.chirality, grid.default_pair) == (values, {"mass": 0.3, "chirality": default_pair})


def test_one_value_is_written_as_a_number(load):
    assert load("mass: [0.3]").model_dump(include={"mass", "chirality"}) == {
        "mass": 0.3,
        "chirality": 0,
    }


def test_variables_are_expanded_unless_the_literal_folder_has_runs(load, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SCRATCH", "/disk")
    for typed in ("$SCRATCH/abp", "${SCRATCH}/abp"):
        assert (
            load(f"results: {typed}").results == load("", f"results={typed}").results == "/disk/abp"
        )
    assert load("results: 5$").results == "5$"
    Path("$SCRATCH/abp/runs").mkdir(parents=True)
    assert load("results: $SCRATCH/abp").results == "$SCRATCH/abp"
