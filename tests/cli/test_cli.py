"""`iabp predict`, `iabp init` and `iabp --version`."""

import math
import re
import subprocess

import numpy as np
import pandas as pd
import pytest

import inertial_abp as abp
from inertial_abp.base import checkout
from inertial_abp.cli import verdict
from inertial_abp.theory import catalogue
from inertial_abp.theory.formulas.hermite import Hermite
from support.command import iabp, numbers

ROBOT = "--inertia 0.3 --friction 1.7 --d-rot 0.9 --velocity 3"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_predict_at_beta_1():
    output = iabp("predict --beta 1 --speed 10 --until 100")
    assert numbers(output, "persistence time") == pytest.approx([math.e - 1], rel=1e-5)
    assert numbers(output, "D_eff") == pytest.approx([1 + 50 * (math.e - 1)], rel=1e-5)
    assert numbers(output, "resummed") == pytest.approx([51, 41], abs=0.5)
    assert "Lowest order within 5 %: hermite_3" in output


def test_predict_writes_the_papers_dimensional_formula(tmp_path):
    iabp(f"predict {ROBOT} --d-trans 0.2 --until 1.1 --csv msd.csv --plot msd.png")
    last = pd.read_csv("msd.csv").iloc[-1]
    assert (last.t, last.resummed) == pytest.approx((1.1, 9.707758679893117), rel=1e-12)
    assert (tmp_path / "msd.png").read_bytes().startswith(b"\x89PNG")


def test_predict_without_translational_noise():
    output = iabp(f"predict {ROBOT} --d-trans 0")
    persistence = 2 * (abp.effective_diffusion(0.3 * 0.9 / 1.7, 1) - 1)
    assert "infinite" in output
    assert numbers(output, "D_eff") == pytest.approx([9 / 2 * persistence / 0.9], rel=1e-5)
    assert numbers(output, "resummed")[1] == pytest.approx(100 * (1 - 1 / persistence), abs=0.05)


def lasting(output, theory):
    return re.search(f"^  (.*?) +{theory}$", output, re.MULTILINE)[1]


def errors(t, theory, *arguments, **extras):
    return np.abs(abp.msd(t, *arguments, theory, **extras) / abp.msd(t, *arguments, **extras) - 1)


@pytest.mark.parametrize(
    ("beta", "speed", "mass", "chirality"), [(1, 10, 0, 0), (0.6, 10, 0.03, 2), (30, 300, 0, -25)]
)
def test_predict_agrees_with_a_fine_even_time_axis(beta, speed, mass, chirality):
    particle = f"--beta {beta} --speed {speed} --mass {mass} --chirality {chirality}"
    output = iabp(f"predict {particle} --until 40")
    t = np.union1d(np.linspace(0, 0.5, 5001), np.linspace(0, 40, 10_001))[1:]
    for theory in ("overdamped", "resummed"):
        error = errors(t, theory, beta, speed, mass=mass, chirality=chirality)
        assert numbers(output, theory)[1] == pytest.approx(100 * error.max(), rel=0.006)
        end = float(lasting(output, theory).removeprefix("until t = "))
        assert end == pytest.approx(t[np.argmax(error > 0.05)], rel=0.006, abs=1e-4)
    order = int(re.search(r"within 5 %: hermite_(\d+)", output)[1])
    worst = [
        errors(t[::4], f"hermite_{n}", beta, speed, mass=mass, chirality=chirality).max()
        for n in (order - 1, order)
    ]
    assert worst[0] > 0.05 > worst[1]
    assert lasting(output, f"hermite_{order}") == "up to t = 40"


def test_predict_says_when_a_theory_never_holds_or_never_fails():
    output = iabp(f"predict {ROBOT} --d-trans 0")
    assert lasting(output, "first_order") == "not even at first"  # its C starts at 1 + β
    assert lasting(output, "hermite_2") == "at any time"


def test_predict_in_the_users_units_is_the_same_particle():
    mine = "--inertia 3 --friction 20 --d-rot 4 --d-trans 9 --velocity 60"
    mine = iabp(f"predict {mine} --translation-time 0.01 --angular-velocity -8 --csv a.csv")
    model = iabp("predict --beta 0.6 --speed 10 --mass 0.04 --chirality -2 --plot b.svg")
    assert re.search(r"^mass .* 0.04\nchirality .* -2$", mine, re.MULTILINE)
    diffusion = abp.effective_diffusion(0.6, 10, chirality=2)
    assert numbers(mine, "D_eff") == pytest.approx([9 * diffusion], rel=1e-5)
    ends = [float(lasting(output, "resummed").split()[-1]) for output in (mine, model)]
    assert 4 * ends[0] == pytest.approx(ends[1], rel=0.01)
    curves = pd.read_csv("a.csv")
    expected = 9 / 4 * abp.msd(4 * curves.t, 0.6, 10, mass=0.04, chirality=2)
    assert curves.exact.to_numpy() == pytest.approx(expected, rel=1e-12)


def test_predict_lists_an_added_theory(monkeypatch):
    monkeypatch.setitem(catalogue._NAMED, "mine", Hermite(5))
    monkeypatch.setattr(verdict, "NAMED", (*verdict.NAMED, "mine"))
    output = iabp("predict --beta 1 --speed 10 --csv msd.csv")
    diffusion = abp.effective_diffusion(1, 10, "hermite_5")
    assert numbers(output, "mine")[0] == pytest.approx(diffusion, rel=1e-5)
    assert (lasting(output, "mine"), "mine" in pd.read_csv("msd.csv")) == ("at any time", True)


def test_predict_says_when_no_order_is_enough():
    assert "none up to 64" in iabp("predict --beta 1e4 --speed 10")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--beta -1 --speed 1", "--beta must be"),
        ("--beta 1 --speed nan", "--speed must be"),
        ("--beta 1 --speed 1 --mass -1", "--mass must be"),
        ("--beta 1 --speed 1 --chirality -1e7", "over the limit"),
        ("--beta 1 --speed 1 --angular-velocity 1", "with --beta, give --chirality"),
        (f"{ROBOT} --d-trans 1 --mass 0.02", "with --inertia, give --translation-time"),
        ("--beta 1e6 --speed 1e12 --chirality 1e5", "rounding would decide"),
        ("--beta 1", "--speed is missing"),
        (ROBOT, "--d-trans is missing"),
        (f"{ROBOT} --beta 1 --speed 1", "--inertia is not expected"),
        (f"{ROBOT} --d-trans 1 --friction 0", "--friction must be"),
        (f"{ROBOT} --d-trans 0 --velocity 0", "does not move"),
        ("--beta 1 --speed 1 --until 0", "--until must be"),
        ("--beta 1 --speed 1 --csv .", "--csv . is a folder"),
        ("--beta 1 --speed 1e100", "--speed must be"),
        ("--beta 1 --speed 1 --plot x.doc", "--plot must end in"),
    ],
)
def test_predict_names_a_bad_argument(arguments, message):
    assert message in iabp(f"predict {arguments}", succeeds=False)


def test_init_never_overwrites(tmp_path):
    iabp("init")
    assert "trajectories: 8192" in (tmp_path / "config.yaml").read_text()
    (tmp_path / "config.yaml").write_text("mine")
    assert "already exists" in iabp("init", succeeds=False)
    iabp("init --profile cluster-generic")
    assert (tmp_path / "config.yaml").read_text() == "mine"
    assert (tmp_path / "profiles/cluster-generic/status.sh").stat().st_mode & 0o100


def test_the_version_names_the_commit_where_it_is_known(monkeypatch, tmp_path):
    git = ["git", "-c", "user.name=a", "-c", "user.email=a@example.org"]
    monkeypatch.setattr(checkout, "WORKFLOW", tmp_path)
    assert iabp("--version") == f"inertial-abp {abp.__version__}\n"
    subprocess.run([*git, "init", "--quiet"], check=True)
    subprocess.run([*git, "commit", "--quiet", "--allow-empty", "--message=a"], check=True)
    commit = subprocess.check_output([*git, "rev-parse", "HEAD"], text=True).strip()
    assert iabp("--version") == f"inertial-abp {abp.__version__} (commit {commit})\n"
