"""The package works outside the checkout, from a wheel and from a git URL."""

import json
import os
import re
import subprocess
import sys
import sysconfig

import pytest

from support.workflow import CHECKOUT, checksums, configure

pytestmark = pytest.mark.install


def run(*arguments, **options):
    done = subprocess.run(arguments, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def install(source, venv):
    """Into a new environment, which borrows this one's pinned dependencies but not its checkout."""
    run(sys.executable, "-m", "venv", venv)
    (packages,) = venv.glob("lib/*/site-packages")
    run(venv / "bin/pip", "install", "--no-deps", source)
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    assert str(packages) in run(venv / "bin/python", "-c", "import inertial_abp as a; print(a)")
    return venv / "bin/iabp"


def test_a_wheel_gives_the_same_results_with_no_writable_home(finished, tmp_path):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, CHECKOUT)
    (wheel,) = tmp_path.glob("*.whl")
    iabp, folder = install(wheel, tmp_path / "venv"), tmp_path / "empty"
    installed = set((tmp_path / "venv").rglob("*"))
    folder.mkdir()
    run(iabp, "init", cwd=folder)
    assert (folder / "config.yaml").read_bytes() == (CHECKOUT / "config.yaml").read_bytes()

    homeless = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
    homeless |= {"HOME": str(wheel / "home"), "TMPDIR": str(tmp_path)}  # a folder under a file
    run(iabp, "run", "--cores", "2", cwd=configure(folder), env=homeless)
    assert checksums(folder / "results") == checksums(finished / "results")
    assert set((tmp_path / "venv").rglob("*")) == installed

    planned = run(
        iabp, "run", "--profile", "cluster-generic", "-n", "--config", "seeds=3", cwd=folder
    )
    assert "_workflow/profiles/cluster-generic" in planned
    assert "2 of 2 simulation jobs" in planned
    assert re.search("rotational +detected", run(iabp, "fit", "--example", cwd=folder))


def test_a_wheel_serves_as_a_module(tmp_path):
    python = install(CHECKOUT, tmp_path / "venv").with_name("python")
    (tmp_path / "Snakefile").write_text(
        "from importlib.resources import files\n"
        "module abp:\n"
        ' snakefile: files("inertial_abp") / "_workflow/Snakefile"\n'
        ' config: {"beta": 0.4, "speed": 6, "seeds": 1, "results": "abp"}\n'
        "use rule * from abp as abp_*\n"
    )
    run(python, "-m", "snakemake", "--cores", "2", "abp_tables", cwd=tmp_path)
    assert "Self-check passed: in 1 of 1" in (tmp_path / "abp/findings.txt").read_text()


def test_a_git_url_installs_and_records_its_commit(tmp_path):
    iabp = install(f"git+{CHECKOUT.as_uri()}", tmp_path / "venv")
    folder = configure(tmp_path / "empty", beta=0.5, seeds=1)
    run(iabp, "run", "--cores", "2", cwd=folder)
    commit = json.loads((folder / "results/provenance.json").read_text())["commit"]
    assert commit == run("git", "rev-parse", "HEAD", cwd=CHECKOUT).strip()
