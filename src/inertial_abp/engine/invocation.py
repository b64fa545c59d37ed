"""How Snakemake was started. This reads a few of its settings, and changes none."""

import json
import os
import sys
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import quote, unquote

from ..base.fingerprint import SOURCES, settings_fingerprint
from ..output.printing import spell_out_in
from . import command_line
from .pool import POOL


class Invocation:
    def __init__(self, workflow: Any) -> None:
        # One process may run several workflows, with edits between them.
        SOURCES.clear()
        POOL.reset()
        spell_out_in(sys.stdout, sys.stderr)
        self._workflow = workflow
        self.is_module: bool = workflow.modifier.base_snakefile is not None
        self.is_job: bool = not workflow.is_main_process
        self.has_storage = bool(workflow.storage_settings.default_storage_provider)
        self.cores: int | None = workflow.resource_settings.cores
        self.variables: list[str] = []
        """Of the environment, for Snakemake's `envvars:` to pass to the jobs."""

    def states_runtime(self, rule: str) -> bool:
        """With --set-resources, for this rule under its own name or a module's."""
        stated = self._workflow.resource_settings.overwrite_resources
        return any("runtime" in stated[name] for name in stated if f"_{name}".endswith(f"_{rule}"))

    def hand_over(self, name: object, value: object) -> None:
        """To the jobs, which read the Snakefile again, on other machines."""
        self.variables.append(variable := _variable(name))
        os.environ[variable] = quote(json.dumps(value), safe="")

    def handed_over(self, name: object) -> Any:
        value = os.environ.get(_variable(name)) if self.is_job else None
        return value and json.loads(unquote(value))

    def config_layers(self) -> tuple[list[Path], list[str]]:
        """The files and the `key=value` entries of every --configfile and --config, in order."""
        given = self._workflow.config_settings
        files, entries = list(map(str, given.configfiles)), list(given.config_args or ())
        line = command_line.split(() if self.is_job else sys.argv[1:])
        # Through Snakemake's API, the command line is another program's.
        if len(line.files) > 1 and (start := _start_folder(line.files[-1], files)):
            files = [str(start / file) for group in line.files for file in group]
        if len(line.entries) > 1 and line.entries[-1] == entries:
            entries = [entry for group in line.entries for entry in group]
        files, entries = self.handed_over("config") or (files, entries)
        self.hand_over("config", (files, entries))
        return list(map(Path, files)), entries

    def keep_jobs_from_importing_here(self) -> None:
        """They start as `python -m snakemake`, and would take a user's random.py for Python's."""
        taken = sys.stdlib_module_names | {
            name for name, module in sys.modules.items() if "-packages" in repr(module)
        }
        if any(file.stem in taken for file in Path().glob("*.py")):
            os.environ["PYTHONSAFEPATH"] = "1"
            self.variables.append("PYTHONSAFEPATH")


def _variable(name: object) -> str:
    return f"INERTIAL_ABP_{settings_fingerprint(name)}"


def _start_folder(typed: list[str], absolute: list[str]) -> Path | None:
    """Where Snakemake was started, before any --directory: there it found these files."""
    found = (folder for file in absolute[:1] for folder in Path(file).parents)
    for folder in (Path(os.environ.get("PWD", "")).absolute(), *found):
        if [str(folder / file) for file in typed] == absolute:
            return folder
    return None


def stop(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    raise SystemExit(2)
