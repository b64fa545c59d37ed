"""Snakemake's executors, extended through the methods of its plugin interface.

Our class is mixed into the executor that the user has chosen, so no plugin is imported, and every
profile and flag stays valid. The local executor is here, and those for clusters are in cluster.py.
"""

# Snakemake and its plugins carry no types.
# mypy: disable-error-code="import-untyped", disallow-subclassing-any=False

import shlex
import threading
from concurrent.futures import Future
from typing import Any

from snakemake_interface_executor_plugins.executors.real import RealExecutor
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry

from ..pool import POOL
from ..script import is_ours
from . import queued


def keep_workers_warm() -> None:
    mix(Local, ExecutorPluginRegistry().get_plugin("local"))


def mix(ours: Any, plugin: Any) -> None:
    """Extend the plugin's executor. Raises AttributeError if it lacks a method that we use."""
    if not issubclass(theirs := plugin.executor, ours):
        for name in ours.builds_on:
            getattr(theirs, name)
        plugin.executor = type(theirs.__name__, (ours, theirs), {"theirs": theirs})


class Launcher(RealExecutor):
    """Writes the command line that starts Snakemake for a job."""

    builds_on: tuple[str, ...] = ("get_python_executable",)

    def get_python_executable(self) -> str:
        return shlex.quote(super().get_python_executable())


class Local(Launcher):
    """Our `run:` blocks only wait for a worker, so they need no Snakemake of their own."""

    builds_on = (*Launcher.builds_on, "run_single_job", "run_jobs", "shutdown", "cancel")

    def __init__(self, *given: Any, **named: Any) -> None:
        super().__init__(*given, **named)
        if self.workflow.is_main_process:  # A sweep on a cluster has a local executor too.
            queued.refuse_if_still_queued(self.workflow.dag.needrun_jobs())
        self.always_use_threads = getattr(self, "use_threads", False)
        self.busy_cores: dict[Future[None], int] = {}

    def run_single_job(self, job: Any) -> Any:
        ours = is_ours(job) and not job.is_shadow
        self.use_threads = self.always_use_threads or ours
        future = super().run_single_job(job)
        if ours and isinstance(future, Future):
            self.busy_cores[future] = job.threads
        return future

    def run_jobs(self, jobs: Any) -> None:
        """Returns once a core is free.

        Until then no job could start, but Snakemake would keep looking, once a second for every job
        that has ended so far. In a large sweep that takes a whole core.
        """
        super().run_jobs(jobs)
        self.busy_cores = {job: n for job, n in self.busy_cores.items() if not job.done()}
        if self.common_settings.local_exec and sum(self.busy_cores.values()) >= self.cores:
            ended = threading.Event()
            for future in self.busy_cores:
                future.add_done_callback(lambda _: ended.set())
            ended.wait()

    def shutdown(self) -> None:
        super().shutdown()
        for thread in threading.enumerate():  # A waiting timer would delay Python's exit.
            if isinstance(thread, threading.Timer) and "JobScheduler" in repr(thread.function):
                thread.cancel()

    def cancel(self) -> None:
        POOL.close()
        super().cancel()
