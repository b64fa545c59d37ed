"""Create .venv and install the project into it, unless that is already done.

The Makefile runs this before every target; docs/install.md describes it for users. It needs only
the standard library. An old Python 3 must be able to parse it, so as to reach the check below.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Error: Python 3.11 or newer is needed. Name one with make PYTHON=/path/to/python")

import argparse
import json
import os
import re
import shutil
import subprocess
import tomllib
from pathlib import Path
from typing import NamedTuple

CHECKOUT = Path(__file__).resolve().parents[1]
VENV = CHECKOUT / ".venv"
INSTALLED = VENV / "installed"  # names the checkout, once an install has succeeded
PINS = CHECKOUT / "constraints.txt"
PATH_ORDER = CHECKOUT / "tools/venv_before_pythonpath.py"
SOURCES = [CHECKOUT / "pyproject.toml", PINS, PATH_ORDER]

# For these Pythons, no pinned package needs a compiler.
VERSIONS_WITH_WHEELS = ("3.11", "3.12", "3.13")
# The usual name comes first, because the first of equally good Pythons is taken.
PYTHON_NAMES = ["python3", *(f"python3.{minor}" for minor in range(20, 10, -1)), "python"]
# Building any of these takes minutes to hours, and tools that few machines have.
NEVER_COMPILED = (
    "numpy,scipy,numba,llvmlite,pandas,pyarrow,matplotlib,contourpy,pillow,"
    "pydantic-core,python-calamine,rpds-py,h5py"
)
# Each of these settings of pip sends packages to a folder outside .venv.
PIP_DESTINATIONS = ("target", "prefix", "root")

DESCRIBE_YOURSELF = """
import importlib.util, json, os, sys, sysconfig
print(json.dumps({
    "executable": sys._base_executable,
    "minor": sys.version_info[1],
    "packages": sysconfig.get_path("purelib"),
    "can_make_venv": bool(importlib.util.find_spec("ensurepip")),
    "home": os.path.realpath(sys.base_prefix) + sys.abiflags,
}))
"""


class Python(NamedTuple):
    executable: str
    """Outside any virtual environment, so that it outlives the removal of .venv."""
    minor: int
    packages: str
    can_make_venv: bool
    home: str

    @property
    def version(self) -> str:
        return f"3.{self.minor}"

    def is_same_as(self, other: "Python") -> bool:
        return (self.home, self.minor) == (other.home, other.minor)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extras", nargs="*", help="optional dependencies, such as test and lint")
    parser.add_argument("--oldest", action="store_true", help="also create .venv/oldest")
    parser.add_argument("--python", nargs=argparse.REMAINDER, help="the command of the Python")
    arguments = parser.parse_args()

    python = prepare_venv(arguments.python)
    records = [INSTALLED, *(VENV / f"installed-{extra}" for extra in arguments.extras)]
    if not all(map(is_up_to_date, records)):
        install_pinned_or_newest(python, arguments.extras)
        for record in records:
            record.write_bytes(bytes(CHECKOUT) + b"\n")
    if arguments.oldest and not is_up_to_date(VENV / "oldest/installed"):
        install_oldest(python)


def is_up_to_date(record: Path) -> bool:
    return record.exists() and all(
        record.stat().st_mtime >= source.stat().st_mtime for source in SOURCES
    )


# Which Python


def describe(*command: str | Path) -> Python | None:
    """None unless this command starts Python 3.11 or newer."""
    try:
        answer = run(*command, "-I", "-c", DESCRIBE_YOURSELF)
        python = Python(**json.loads(answer.stdout.splitlines()[-1]))
    except (OSError, IndexError, ValueError):
        return None
    return python if python.minor >= 11 else None


def best_python() -> Python | None:
    """One that needs no compiler, or else the oldest, which the pins are most likely to fit."""
    found = filter(None, map(describe, PYTHON_NAMES))

    def drawbacks(python: Python) -> tuple[bool, int]:
        age = 0 if python.version in VERSIONS_WITH_WHEELS else python.minor
        return not python.can_make_venv, age

    return min(found, key=drawbacks, default=None)


def prepare_venv(named: list[str] | None) -> Python:
    """Keep .venv if it works here and has the Python that was asked for. Returns its Python."""
    wanted = describe(*named) if named else None
    if named and not wanted:
        sys.exit(f"Error: {' '.join(named)} does not start Python 3.11 or newer.")
    current = describe(VENV / "bin/python")
    if current and is_usable(current) and current.is_same_as(wanted or current):
        return current
    python = wanted or best_python()
    if not python:
        sys.exit("Error: Python 3.11 or newer is needed. Name one with make PYTHON=/path/to/python")
    return create_venv(VENV, python)


def is_usable(python: Python) -> bool:
    if not Path(python.packages).is_dir():
        return False  # the Python behind it was upgraded, and looks for packages in a new folder
    if INSTALLED.exists():
        # A .venv that was copied or moved here would run the code of the place where it was made.
        return INSTALLED.read_bytes() == bytes(CHECKOUT) + b"\n"
    if (VENV / "install.log").exists():
        return False  # its first install failed, perhaps because of its Python
    pip = VENV / "bin/pip"  # the user made this .venv
    return pip.exists() and f" from {VENV}/" in run("sh", "-c", '"$0" --version', pip).stdout


def create_venv(folder: Path, python: Python) -> Python:
    if not python.can_make_venv:
        sys.exit(
            f"Error: {python.executable} cannot create a virtual environment. Install its venv "
            f"module (on Debian or Ubuntu: apt install python{python.version}-venv), or name "
            "another Python with make PYTHON=/path/to/python"
        )
    name = folder.relative_to(CHECKOUT)
    print(f"Making a new {name} with Python {python.version} ({python.executable})", flush=True)
    if folder.is_symlink():
        folder.unlink()
    made = run(python.executable, "-I", "-m", "venv", "--clear", folder)
    inside = describe(folder / "bin/python")
    if made.returncode or not inside:
        sys.exit(f"{made.stdout}Error: {name} could not be created.")
    return inside


# Which packages


def install_pinned_or_newest(python: Python, extras: list[str]) -> None:
    project = f".[{','.join(extras)}]" if extras else "."
    print(f"Installing {project} into .venv, which may take a minute or two", flush=True)
    if not pip_install(VENV, project, "--constraint", PINS.name):
        if not lacks_wheels(VENV) or not pip_install(VENV, project):
            sys.exit(explain_failure(VENV, python))
        print(
            f"Note: some pinned versions have no wheel for Python {python.version} on this "
            "machine, so the newest versions were installed instead.",
            flush=True,
        )
    finish_install(VENV, python)


def install_oldest(python: Python) -> None:
    """The lower bounds of pyproject.toml, in an environment of their own."""
    folder = VENV / "oldest"
    python = create_venv(folder, python)
    print("Installing the oldest supported versions into .venv/oldest", flush=True)
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    bounds = folder / "oldest.txt"
    bounds.write_text("\n".join(project["dependencies"]).replace(">=", "=="))
    if not pip_install(folder, ".[test]", "--constraint", bounds.relative_to(CHECKOUT)):
        sys.exit(explain_failure(folder, python))
    finish_install(folder, python)
    (folder / "installed").touch()


def pip_install(folder: Path, project: str, *options: str | Path) -> bool:
    pip: list[str | Path] = [folder / "bin/python", "-I", "-m", "pip"]
    settings = run(*pip, "config", "list").stdout
    elsewhere = rf"^(?:global|install)\.({'|'.join(PIP_DESTINATIONS)})='.+'$"
    for key in re.findall(elsewhere, settings, re.MULTILINE):
        sys.exit(
            f"Error: pip's config sets `{key}`, which would install outside .venv. Remove that "
            "line (`pip config debug` names the file), or run PIP_CONFIG_FILE=/dev/null make"
        )
    wheels = ["--prefer-binary", "--only-binary", NEVER_COMPILED]
    with (folder / "install.log").open("w") as log:
        done = subprocess.run(
            [*pip, "install", "--no-compile", *wheels, *options, "--editable", project],
            cwd=CHECKOUT,
            env=clean_environment(),
            stdout=log,
            stderr=subprocess.STDOUT,
        )
    return done.returncode == 0


def finish_install(folder: Path, python: Python) -> None:
    shutil.copy(PATH_ORDER, python.packages)
    Path(python.packages, f"{PATH_ORDER.stem}.pth").write_text(f"import {PATH_ORDER.stem}\n")
    # pip would byte-compile on one core, and include the libraries' own tests, which nothing runs.
    options = ["-qq", f"-j{min(os.cpu_count() or 1, 4)}", "-x", "site-packages/.*/tests/"]
    run(folder / "bin/python", "-I", "-m", "compileall", *options, python.packages)


def read_log(folder: Path) -> str:
    return (folder / "install.log").read_text(errors="replace")


def lacks_wheels(folder: Path) -> bool:
    """Whether pip found no such version. It says the same if the network fails, after retries."""
    log = read_log(folder)
    not_found = "No matching distribution" in log or "ResolutionImpossible" in log
    return not_found and "Retrying (" not in log


def explain_failure(folder: Path, python: Python) -> str:
    log, log_name = read_log(folder), (folder / "install.log").relative_to(CHECKOUT)
    first, last = VERSIONS_WITH_WHEELS[0], VERSIONS_WITH_WHEELS[-1]
    other_python = f"use Python {first} to {last}, as in make PYTHON=python{last}"
    if "Failed building wheel for immutables" in log:
        return (
            f"Error: on Python {python.version}, Snakemake's dependency `immutables` must be "
            "compiled, and that failed. Install a C compiler and Python's headers (on Debian or "
            f"Ubuntu: apt install gcc python3-dev), or {other_python}. See {log_name}."
        )
    ending = "\n".join(log.splitlines()[-15:])
    return f"{ending}\nError: pip could not install the packages. Its whole log is in {log_name}."


# Running commands


def clean_environment() -> dict[str, str]:
    """pip must not count packages on PYTHONPATH as installed, nor install outside .venv."""
    dropped = {"PYTHONPATH", *(f"PIP_{key.upper()}" for key in PIP_DESTINATIONS)}
    kept = {name: value for name, value in os.environ.items() if name not in dropped}
    return kept | {"PIP_USER": "0"}


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        env=clean_environment(),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(f"Error: {error}")
