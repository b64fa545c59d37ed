"""How Snakemake was started. This reads a few of its settings, and changes none."""

import getpass
import os
import sys
from pathlib import Path
from typing import Any

from ..base.fingerprint import SOURCES
from ..output.printing import spell_out_in
from .pool import POOL


class Invocation:
    def __init__(self, workflow: Any) -> None:
        # One process may run several workflows, with edits between them.
        SOURCES.clear()
        POOL.reset()
        spell_out_in(sys.stdout, sys.stderr)
        _give_the_user_a_name()
        self._workflow = workflow
        self.modules = _module_names(workflow.modifier)
        """The name of the module that our Snakefile is read as, and of any modules around it."""
        self.is_module = bool(self.modules)
        self.is_job: bool = not workflow.is_main_process
        self.has_storage = bool(workflow.storage_settings.default_storage_provider)
        self.cores: int | None = workflow.resource_settings.cores
        self.config_flags: Any = workflow.config_settings
        """What Snakemake made of --configfile, --config and --replace-workflow-config."""

    def is_target(self, file: str) -> bool:
        """Whether the user asked for this file. Ask only while jobs are being planned."""
        return file in self._workflow.dag.targetfiles

    def was_started_for(self, rule: Any) -> bool:
        """Whether this Snakemake was started for a job of that rule. Ask only during planning."""
        jobs = self._workflow.dag_settings.target_jobs
        return any(job.rulename == rule.rule.name for job in jobs)

    def states_runtime(self, rule: str) -> bool:
        """Whether --set-resources gives this rule a runtime, under its name or a module's."""
        stated = self._workflow.resource_settings.overwrite_resources
        return any("runtime" in stated[name] for name in stated if f"_{name}".endswith(f"_{rule}"))


def _give_the_user_a_name() -> None:
    """Snakemake logs it, and fails if the user id has none, as under `docker run --user`."""
    try:
        getpass.getuser()
    except (KeyError, OSError):
        os.environ["USER"] = str(os.getuid())


def _module_names(modifier: Any) -> list[str]:
    if modifier.base_snakefile is None:
        return []
    return [modifier.namespace, *_module_names(modifier.parent_modifier)]


def keep_jobs_from_importing_here() -> list[str]:
    """Jobs start as `python -m snakemake`, and would import a user's random.py for Python's own.

    Returns the names of the environment variables that must be passed on to prevent that.
    """
    taken = sys.stdlib_module_names | {
        name for name, module in sys.modules.items() if "-packages" in repr(module)
    }
    if not any(file.stem in taken for file in Path().glob("*.py")):
        return []
    os.environ["PYTHONSAFEPATH"] = "1"
    return ["PYTHONSAFEPATH"]
