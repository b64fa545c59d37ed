"""Acts as a Python of any version, with its venv and pip, so that set-up needs no network.

Usage: stand_in_python.py HOME PROGRAM ARGUMENTS... The file HOME/traits.json says how it behaves,
and each `pip install` is recorded in HOME/installs.jsonl.
"""

import json
import os
import shutil
import sys
from pathlib import Path

home, program, *arguments = sys.argv[1:]
traits = json.loads(Path(home, "traits.json").read_text())
arguments = [argument for argument in arguments if argument != "-I"]


def packages(prefix):
    return Path(prefix, f"lib/python3.{traits['minor']}/site-packages")


match arguments:
    case ["-c", code] if "json" in code:
        description = {
            "executable": f"{home}/python",
            "minor": traits["minor"],
            "packages": str(packages(Path(program).absolute().parents[1])),
            "can_make_venv": traits.get("can_make_venv", True),
            "home": home,
        }
        print(json.dumps(description))
    case ["-c", _]:  # the Makefile's check of the version
        sys.exit(traits["minor"] < 11)
    case ["-m", "venv", "--clear", folder]:
        shutil.rmtree(folder, ignore_errors=True)
        packages(folder).mkdir(parents=True)
        Path(folder, "bin").mkdir()
        Path(folder, "bin/python").symlink_to(f"{home}/python")
    case ["-m", "pip", "config", "list"]:
        print(traits.get("pip_config", ""))
    case ["-m", "pip", "install", *options]:
        with Path(home, "installs.jsonl").open("a") as file:
            print(json.dumps({"options": options, "environment": dict(os.environ)}), file=file)
        error = traits.get("error")
        if "--constraint" in options:
            error = traits.get("error_with_pins", error)
        if error:
            print("Collecting a package\n" * 300)
            sys.exit(error)
    case ["-m", "compileall", *_]:
        pass
    case _:  # the set-up script
        os.execv(sys.executable, [sys.executable, "-I", "-S", *arguments])
