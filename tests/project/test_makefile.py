"""The checkout that you are in is the one that runs."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from inertial_abp.base.checkout import foreign_code
from support.workflow import CHECKOUT, configure, snakemake

# Stands in for the project's build, so that `make` needs no network: `iabp` prints which file ran.
BACKEND = """
import pathlib, zipfile
def build_editable(folder, *_, **__):
    files = {
        "tiny.pth": str(pathlib.Path.cwd()),
        "tiny-1.dist-info/METADATA": "Metadata-Version: 2.1\\nName: tiny\\nVersion: 1",
        "tiny-1.dist-info/WHEEL": "Wheel-Version: 1.0\\nRoot-Is-Purelib: true",
        "tiny-1.dist-info/entry_points.txt": "[console_scripts]\\niabp = backend:main",
        "tiny-1.dist-info/RECORD": "",
    }
    with zipfile.ZipFile(f"{folder}/tiny-1-py3-none-any.whl", "w") as wheel:
        for name, text in files.items():
            wheel.writestr(name, text)
    return "tiny-1-py3-none-any.whl"
build_wheel = build_editable
def main():
    print("ran", __file__)
"""
PROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'


def make(folder, *arguments):
    environment = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}
    command = ["make", f"PYTHON={sys.executable}", *arguments]
    return subprocess.check_output(
        command, cwd=folder, env=environment, text=True, stderr=subprocess.STDOUT
    )


@pytest.mark.install
def test_make_sets_up_again_after_a_copy_or_a_move(tmp_path):
    original = tmp_path / "original"
    original.mkdir()
    shutil.copy(CHECKOUT / "Makefile", original)
    shutil.copytree(CHECKOUT / "tools", original / "tools")
    for name, text in [
        ("backend.py", BACKEND),
        ("pyproject.toml", PROJECT),
        ("constraints.txt", ""),
    ]:
        (original / name).write_text(text)
    assert f"ran {original}/backend.py" in make(original)
    assert "Installing" not in make(original)

    copy = shutil.copytree(original, tmp_path / "a copy", symlinks=True)
    assert f"ran {copy}/backend.py" in make(copy)
    assert "Installing" not in make(copy) + make(original)

    moved = original.rename(tmp_path / "moved")
    assert f"ran {moved}/backend.py" in make(moved)


@pytest.mark.parametrize(
    ("typed", "passed"),
    [
        ("$SCRATCH/abp", "/disk/abp"),
        ("${SCRATCH}/abp", "/disk/abp"),
        ("$$SCRATCH/abp", "/disk/abp"),
        ("$(SCRATCH)/abp", "/disk/abp"),
        ("'$NOT_SET'", "$NOT_SET"),
    ],
)
def test_make_passes_on_what_was_typed(monkeypatch, typed, passed):
    monkeypatch.setenv("SCRATCH", "/disk")
    show = ["--silent", "--old-file=setup", "BIN=echo "]
    assert make(CHECKOUT, *show, f"ARGS=--config results={typed}").endswith(f"results={passed}\n")


@pytest.mark.parametrize(
    ("argument", "complaint"),
    [("ARGS=--config results=$NOT_SET", "NOT_SET"), ("mass=0.3", "ARGS='--config mass=0.3'")],
)
def test_make_refuses_what_it_would_drop(argument, complaint):
    with pytest.raises(subprocess.CalledProcessError) as failure:
        make(CHECKOUT, "--silent", "--old-file=setup", "BIN=echo ", argument)
    assert complaint in failure.value.output


@pytest.mark.parametrize(
    ("earlier", "target"), [("test-plain", "test-no-hooks"), ("test-floors", "test-oldest")]
)
def test_the_earlier_names_of_targets_still_work(earlier, target):
    commands = make(CHECKOUT, "--dry-run", target)
    assert "pytest" in commands
    assert make(CHECKOUT, "--dry-run", earlier) == commands


@pytest.mark.long
def test_a_user_id_needs_no_name_and_no_home(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import pwd\npwd.getpwuid = {}.__getitem__\n")
    command = [Path(sys.executable).with_name("iabp"), "run", "results/settings.yaml", "--cores=1"]
    variables = {"PATH": os.environ["PATH"], "PYTHONPATH": str(tmp_path)}
    subprocess.run(command, cwd=configure(tmp_path), env=variables, check=True)
    assert (tmp_path / "results/settings.yaml").exists()


@pytest.mark.long
def test_a_snakefile_refuses_another_checkouts_library(tmp_path):
    for part in ("src", "workflow"):
        shutil.copytree(CHECKOUT / part, tmp_path / part)
    shutil.copy(CHECKOUT / "Snakefile", tmp_path)
    assert foreign_code(tmp_path) is None
    with (tmp_path / "src/inertial_abp/theory/formulas/overdamped.py").open("a") as file:
        file.write("edited = True\n")
    output = snakemake(configure(tmp_path), "--dry-run", checkout=tmp_path, succeeds=False)
    assert "Run `make setup` in that checkout" in output


@pytest.mark.long
def test_the_report_goes_to_the_sweeps_own_folder(tmp_path):
    configure(tmp_path, beta=0.5, seeds=1, trajectories=64, results="my sweep")
    typed = f"ARGS=tables --directory {tmp_path}"
    make(CHECKOUT, "report", "--old-file=setup", f"BIN={Path(sys.executable).parent}", typed)
    assert [path.parent.name for path in tmp_path.rglob("report.html")] == ["my sweep"]
