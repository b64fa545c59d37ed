"""`make` chooses a Python, keeps .venv current, and explains in one line what it cannot do."""

import ast
import json
import os
import shlex
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from support.workflow import CHECKOUT

# As pip prints them.
NO_WHEEL = "ERROR: ResolutionImpossible: for help visit the documentation"
NO_COMPILER = "ERROR: Failed building wheel for immutables"
NO_NETWORK = (
    "WARNING: Retrying (Retry(total=0)) after connection broken\n"
    "ERROR: No matching distribution found for hatchling"
)


class Machine:
    """A checkout, and a PATH that holds only stand-in Pythons."""

    def __init__(self, folder):
        self.folder, self.checkout, self.bin = folder, folder / "checkout", folder / "bin"
        self.bin.mkdir()
        shutil.copytree(CHECKOUT / "tools", self.checkout / "tools")
        for name in ("Makefile", "pyproject.toml", "constraints.txt"):
            shutil.copy(CHECKOUT / name, self.checkout)

    def add_python(self, name, minor, **traits):
        """Called again with the same name, it changes that Python in place."""
        home = self.folder / name
        home.mkdir(exist_ok=True)
        (home / "traits.json").write_text(json.dumps({"minor": minor, **traits}))
        stand_in = Path(__file__).with_name("stand_in_python.py")
        command = shlex.join(map(str, [sys.executable, "-I", "-S", stand_in, home]))
        (home / "python").write_text(f'#!/bin/sh\nexec {command} "$0" "$@"\n')
        (home / "python").chmod(0o755)
        if not (self.bin / name).exists():
            (self.bin / name).symlink_to(home / "python")

    def make(self, *arguments, succeeds=True, **variables):
        """Returns the printed lines, without make's own."""
        done = subprocess.run(
            [shutil.which("make"), "--silent", *arguments],
            cwd=self.checkout,
            env={"PATH": str(self.bin), **variables},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (done.returncode == 0) == succeeds, done.stdout
        return [line for line in done.stdout.splitlines() if not line.startswith("make: ***")]

    def python_of_venv(self):
        return (self.checkout / ".venv/bin/python").resolve().parent.name

    def installs(self, name):
        record = self.folder / name / "installs.jsonl"
        return list(map(json.loads, record.read_text().splitlines())) if record.exists() else []


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.mark.parametrize(
    ("pythons", "chosen"),
    [
        ({"python3": 11, "python3.13": 13}, "python3"),
        ({"python3": 15, "python3.14": 14, "python3.12": 12}, "python3.12"),
        ({"python3": 15, "python3.14": 14}, "python3.14"),
        ({"python3": 6, "python3.15": 15}, "python3.15"),
    ],
)
def test_a_python_that_the_pins_fit_is_preferred(machine, pythons, chosen):
    for name, minor in pythons.items():
        machine.add_python(name, minor)
    assert not any("Note" in line for line in machine.make("setup"))
    assert machine.python_of_venv() == chosen
    (install,) = machine.installs(chosen)
    assert "constraints.txt" in install["options"]


def test_a_python_without_its_venv_module_is_passed_over(machine):
    machine.add_python("python3", 12, can_make_venv=False)
    (line,) = machine.make("setup", succeeds=False)
    assert "apt install python3.12-venv" in line
    machine.add_python("python3.14", 14)
    machine.make("setup")
    assert machine.python_of_venv() == "python3.14"


def test_without_wheels_for_the_pins_the_newest_are_installed_and_none_is_compiled(machine):
    machine.add_python("python3", 15, error_with_pins=NO_WHEEL)
    assert "the newest versions were installed" in machine.make("setup")[-1]
    pinned, newest = (install["options"] for install in machine.installs("python3"))
    assert "--constraint" not in newest
    for options in pinned, newest:
        only_wheels = set(options[options.index("--only-binary") + 1].split(","))
        assert only_wheels >= {"numpy", "scipy", "numba", "llvmlite", "pandas", "pyarrow"}
    assert machine.make("setup") == []


def test_a_network_fault_does_not_drop_the_pins(machine):
    machine.add_python("python3", 11, error_with_pins=NO_NETWORK)
    lines = machine.make("setup", succeeds=False)
    assert len(machine.installs("python3")) == 1
    assert len(lines) < 20
    assert "No matching distribution" in lines[-2]
    assert ".venv/install.log" in lines[-1]


def test_a_missing_compiler_gets_one_line_and_the_next_make_chooses_again(machine):
    machine.add_python("python3", 14, error=NO_COMPILER)
    _making, _installing, error = machine.make("setup", succeeds=False)
    assert "C compiler" in error
    assert "make PYTHON=python3.13" in error
    machine.add_python("python3.13", 13)
    machine.make("setup")
    assert machine.python_of_venv() == "python3.13"


def test_the_named_python_replaces_that_of_an_existing_venv(machine):
    machine.add_python("python3", 11)
    machine.add_python("other", 11)
    machine.make("setup")
    assert machine.make("setup", "PYTHON=python3") == []
    machine.make("setup", "PYTHON=other")
    assert machine.make("setup") == []
    assert machine.python_of_venv() == "other"


@pytest.mark.parametrize("name", ["old", "missing"])
def test_a_python_that_cannot_serve_gets_one_line_and_costs_no_venv(machine, name):
    machine.add_python("python3", 11)
    machine.add_python("old", 10)
    machine.make("setup")
    (line,) = machine.make("setup", f"PYTHON={name}", succeeds=False)
    assert f"{name} does not start Python 3.11 or newer" in line
    assert machine.make("setup") == []


def test_an_old_python_gets_one_line(machine):
    machine.add_python("python3", 6)
    (line,) = machine.make("setup", succeeds=False)
    assert "Python 3.11 or newer" in line
    ast.parse((CHECKOUT / "tools/make_venv.py").read_text(), feature_version=(3, 6))


def test_a_new_venv_is_made_when_its_python_is_upgraded_or_removed(machine):
    machine.add_python("python3", 11)
    machine.make("setup-test")
    machine.add_python("python3", 12)
    assert "Making a new .venv with Python 3.12" in machine.make("setup")[0]
    assert "Installing .[test]" in machine.make("setup-test")[0]
    shutil.rmtree(machine.folder / "python3")
    machine.add_python("python3.13", 13)
    assert "Making a new .venv with Python 3.13" in machine.make("setup")[0]


def test_one_install_serves_until_the_pins_change_and_a_failed_update_keeps_the_venv(machine):
    machine.add_python("python3", 11)
    machine.make("setup-test+lint")
    assert machine.make("setup", "setup-test", "setup-lint") == []
    assert [install["options"][-1] for install in machine.installs("python3")] == [".[test,lint]"]

    (machine.checkout / ".venv/mine").touch()
    os.utime(machine.checkout / ".venv/installed", (0, 0))  # older than constraints.txt
    machine.add_python("python3", 11, error=NO_NETWORK)
    machine.make("setup", succeeds=False)
    machine.add_python("python3", 11)
    assert "Installing" in machine.make("setup")[0]
    assert (machine.checkout / ".venv/mine").exists()


def test_the_oldest_versions_are_the_lower_bounds(machine):
    machine.add_python("python3", 11)
    machine.make("setup-oldest")
    options = machine.installs("python3")[-1]["options"]
    bounds = (machine.checkout / options[options.index("--constraint") + 1]).read_text()
    assert "snakemake==9.14" in bounds.splitlines()
    assert ">" not in bounds
    assert machine.make("setup-oldest") == []


def test_pip_installs_into_the_venv_whatever_its_settings(machine):
    machine.add_python("python3", 11, pip_config="install.target='/elsewhere'")
    assert "pip's config sets `target`" in machine.make("setup", succeeds=False)[-1]
    assert machine.installs("python3") == []

    machine.add_python("python3", 11, pip_config="install.user='true'")
    machine.make("setup", PIP_PREFIX="/elsewhere", PYTHONPATH="/old", PIP_INDEX_URL="mirror")
    (install,) = machine.installs("python3")
    assert install["environment"]["PIP_USER"] == "0"  # the environment overrides pip's config
    assert install["environment"]["PIP_INDEX_URL"] == "mirror"
    assert not {"PIP_PREFIX", "PYTHONPATH"} & install["environment"].keys()


def test_the_venvs_packages_win_over_pythonpath_and_other_modules_there_still_import(machine):
    machine.add_python("python3", sys.version_info.minor)
    machine.make("setup")
    # A real environment, with the files that the set-up put among the packages.
    venv.create(real := machine.folder / "real", symlinks=True)
    shutil.copytree(machine.checkout / ".venv/lib", real / "lib", dirs_exist_ok=True)
    (packages,) = real.glob("lib/*/site-packages")
    (packages / "numpy.py").write_text("print('ours')")
    (theirs := machine.folder / "modules").mkdir()
    (theirs / "numpy.py").write_text("print('old')")
    (theirs / "mine.py").write_text("print('mine')")
    (theirs / "numexpr.py").write_text("print('numexpr')")

    def imported():
        code = "import numpy, mine\ntry: import numexpr\nexcept ImportError: pass"
        command = [real / "bin/python", "-c", code]
        return subprocess.check_output(command, env={"PYTHONPATH": str(theirs)}, text=True).split()

    assert imported() == ["ours", "mine"]  # that numexpr was built for the old NumPy
    (theirs / "numpy.py").unlink()
    assert imported() == ["ours", "mine", "numexpr"]


def test_a_clone_with_autocrlf_has_the_same_bytes(tmp_path):
    def git(*arguments):
        subprocess.run(["git", "-c", "core.autocrlf=true", *arguments], cwd=tmp_path, check=True)

    names = ["Makefile", "profiles/cluster-generic/status.sh", "tests/data/table.csv"]
    for name in names:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(b"a line\n")
    shutil.copy(CHECKOUT / ".gitattributes", tmp_path)
    git("init", "--quiet")
    git("add", ".")
    git("checkout-index", "--all", "--prefix=clone/")
    assert {(tmp_path / "clone" / name).read_bytes() for name in names} == {b"a line\n"}
