"""Every hook into Snakemake: warm workers, repaired cluster executors, and the short log.

No result rests on them. One that does not fit steps aside, and INERTIAL_ABP_PLAIN=1 sets none.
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
    """With a `narrator` the log is short; without, it only ends with our jobs' warnings."""
    if is_plain():
        return
    if not hasattr(workflow, "inertial_abp_narrator"):  # once, however often our rules are read
        workflow.inertial_abp_narrator = None
        with stepping_aside("the warm workers, the cluster repairs and the short log"):
            workflow.execute = partial(_execute, workflow, workflow.execute)
        atexit.register(gc.freeze)  # Python's last sweep for garbage takes a third of a second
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
