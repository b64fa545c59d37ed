"""How Snakemake was started. This reads a few of its settings, and changes none."""

import json
import os
import sys
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import quote, unquote

from ..base.fingerprint import SOURCES, settings_fingerprint
from ..output.printing import spell_out_in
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
        self.config_files = list(map(str, workflow.config_settings.configfiles))
        self.config_entries = list(workflow.config_settings.config_args or ())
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


def stop(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    raise SystemExit(2)
