"""The hooks, which change Snakemake: workers that stay alive, cluster fixes, and the short log.

No result depends on them. A hook that does not fit this version of Snakemake turns itself off, and
INERTIAL_ABP_PLAIN=1 in the environment turns them all off.
"""

import atexit
import gc
import os
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import Any

from .misfit import stepping_aside

PLAIN = "INERTIAL_ABP_PLAIN"


def is_plain() -> bool:
    return os.environ.get(PLAIN, "") not in ("", "0")


def add_hooks(workflow: Any, narrator: Any = None) -> None:
    """With a `narrator` the log is short. Without, it is Snakemake's, and then our warnings."""
    if is_plain():
        return
    if not hasattr(workflow, "inertial_abp_narrator"):  # Our rules may be read several times.
        workflow.inertial_abp_narrator = None
        with stepping_aside("the warm workers, the cluster repairs and the short log"):
            workflow.execute = partial(_execute, workflow, workflow.execute)
        atexit.register(gc.freeze)  # This skips a last garbage collection, which takes 0.3 s.
    workflow.inertial_abp_narrator = narrator or workflow.inertial_abp_narrator


def _execute(workflow: Any, execute: Callable[..., object], *given: Any, **named: Any) -> object:
    with ExitStack() as stack:
        with stepping_aside("the warm workers"):
            from .executors import keep_workers_warm

            keep_workers_warm()
        with stepping_aside("the cluster repairs"):
            from .cluster import repair

            repair(named["executor_plugin"])
        with stepping_aside("the short log"):
            from .console import Console

            if workflow.is_main_process:
                kind = named["executor_plugin"].common_settings
                stack.enter_context(Console(workflow, workflow.inertial_abp_narrator, kind).shown())
        return execute(*given, **named)
