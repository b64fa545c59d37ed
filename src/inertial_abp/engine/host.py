"""The Snakemake that runs our rules, alone or beside others. Every use of its internals is here,
but for the cluster plugins' in executors.py. tests/engine/test_host.py lists a test for each.
"""

# Snakemake carries no types.
# mypy: disallow-subclassing-any=False

import atexit
import contextlib
import gc
import logging
import shlex
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

import snakemake
from snakemake.executors import local
from snakemake.logging import logger
from snakemake.settings.enums import Quietness
from snakemake.sourcecache import LocalSourceFile

from ..base.fingerprint import SOURCES
from .executors import extend_executors
from .freshness import Code, Stamp, stamped_files
from .pool import Pool
from .worker import Request, warnings_in

TESTED = "9.27"  # as in pyproject.toml
_TRIGGERS = ("params_changed", "code_changed", "input_changed", "software_stack_changed")


class JobError(Exception):
    """The job's log has the same message."""


def attach(workflow: Any) -> "Host":
    """There is one, however often a workflow reads our rules."""
    if not hasattr(workflow, "inertial_abp"):
        workflow.inertial_abp = Host(workflow)
    return workflow.inertial_abp


def stop(message: str) -> NoReturn:
    logger.error(message)
    raise SystemExit(2)


def code_of(rule: Any) -> Code | None:
    """None for a rule that is not ours."""
    code = rule.params.get("code")
    return code if isinstance(code, Code) else None


class Host:
    def __init__(self, workflow: Any) -> None:
        if not snakemake.__version__.startswith(f"{TESTED}."):
            _refuse("it is another version")
        SOURCES.clear()  # one process may run several workflows, with edits between them
        self._workflow, self.pool = workflow, Pool()
        self._judged: set[Any] | None = None
        self.cores: int | None = workflow.resource_settings.cores
        self.config_files = workflow.config_settings.configfiles
        self.config_entries = workflow.config_settings.config_args
        self.report_opening: Path | None = None
        self.console: Callable[[bool], Any] = contextlib.nullcontext
        """Gives a context for the run, and is told whether to be terse."""
        _around(workflow, "execute", self._execute)
        _around(workflow, "_build_dag", self._build_dag)
        _around(workflow, "create_report", self._create_report)
        extend_executors(local=_Local)
        atexit.register(gc.freeze)  # Python's last sweep for garbage would take a third of a second

    # While the rules are read

    def reads_a_module(self) -> bool:
        return not self._workflow.modifier.is_main_snakefile()

    def current_folder(self) -> Path:
        return Path(self._workflow.current_basedir.get_path_or_uri(secret_free=True))

    def prefixed(self, path: str) -> str:
        """With the module's `prefix:`, as Snakemake gives it to a rule's files."""
        return self._workflow.modifier.path_modifier.replace_prefix(path)

    # In a job

    def call(self, home: Path, script: str, job: dict[str, Any], **more: object) -> None:
        """Call the script's `main` with the rule's named inputs, outputs and params as keywords.

        `job` is the `locals()` of a `run:` block.
        """
        arguments = {
            name: Path(file) if isinstance(file, str) else [*map(Path, file)]
            for name, file in (*job["input"].items(), *job["output"].items())
        } | {name: value for name, value in job["params"].items() if not isinstance(value, Code)}
        if error := self.pool.run(Request(home / script, arguments | more, Path(job["log"][0]))):
            raise JobError(error)
        rule = self._workflow.get_rule(job["rule"])
        if (code := code_of(rule)) and code.stamps:
            files = stamped_files(job["input"], job["output"])
            Stamp(rule.name, rule.run_func_src, job["wildcards"], job["params"], files).write()

    # For the console

    def jobs(self, planned: bool = False) -> list[Any]:
        """All that the targets need, or those of them that are still to run."""
        dag = self._workflow.dag
        return [job for job in (dag.needrun_jobs() if planned else dag.jobs) if not job.is_norun]

    def only_pretends(self) -> bool:
        return self._workflow.dryrun or self._workflow.touch

    def hides_progress(self) -> bool:
        quiet = self._workflow.output_settings.quiet or ()
        return Quietness.ALL in quiet or Quietness.PROGRESS in quiet

    def log_files(self) -> list[str]:
        return self._workflow.logger_manager.get_logfile()

    def terminals(self) -> list[logging.Handler]:
        return [handler for handler in logger.handlers if handler.name == "DefaultStreamHandler"]

    # Hooks

    def _execute(self, execute: Callable[..., object], **given: Any) -> object:
        workflow, kind = self._workflow, given["executor_plugin"].common_settings
        self.pool = Pool()
        if kind.local_exec:
            self._schedule_quickly()
        self._adjust_groups()
        output = workflow.output_settings
        terse = not (kind.dryrun_exec or output.verbose or output.debug_dag)
        with self.console(terse) if workflow.is_main_process else contextlib.nullcontext():
            try:
                return execute(**given)
            finally:
                self.pool.close()
                if workflow.is_main_process and self._judged and not kind.dryrun_exec:
                    self._pass_on_warnings()

    def _schedule_quickly(self) -> None:
        """Here rather than in a profile, which a cluster would read and a module would not."""
        settings = self._workflow.scheduling_settings
        # Or choosing each of 10,000 jobs would take longer than running it.
        settings.subsample = settings.subsample or 64 + 2 * (self.cores or 1)
        # The default limit is meant for a cluster. It leaves a timer behind after each job.
        limit = settings.max_jobs_per_timespan
        if limit and (limit.max_jobs, limit.timespan) == (100, 1):
            settings.max_jobs_per_timespan = None

    def _adjust_groups(self) -> None:
        sizes = self._workflow.group_settings.group_components
        if "short" in sizes:  # so that any profile that groups simulations groups cells too
            self._workflow.group_settings.group_components = {"cells": sizes["short"], **sizes}
        # A group asks for the sum of its jobs' runtimes, so a stated one is not put in a group.
        stated = self._workflow.resource_settings.overwrite_resources
        for rule in filter(code_of, self._workflow.rules):
            if "runtime" in stated.get(rule.name, ()):
                rule.group = None

    def _pass_on_warnings(self) -> None:
        """Not of single simulations: the tables sum those up."""
        done = [job for job in self._workflow.dag.finished_jobs if not job.wildcards]
        logs = sorted(log for job in done if code_of(job.rule) for log in job.log)
        for line in dict.fromkeys(warnings_in(logs)):
            logger.warning(line)

    def _create_report(self, create: Callable[..., None], *given: Any, **named: Any) -> None:
        workflow = self._workflow
        # In place of `report:`, which fails where no run has written the file.
        if not workflow.report_text and self.report_opening and self.report_opening.exists():
            workflow.report_text = LocalSourceFile(str(self.report_opening.absolute()))
        create(*given, **named)
        if any(code_of(job.rule) for job in self.jobs(planned=True)):
            logger.warning("Warning: the report's results are out of date. Add --report-after-run.")

    def _build_dag(self, build: Callable[[], None]) -> None:
        """For a run, and for --summary, --dag, --report and the like."""
        workflow, self._judged = self._workflow, None
        for name in _TRIGGERS:
            _around(workflow.persistence, name, _spare_runs)
        _around(workflow.dag, "update_needrun", self._update_needrun)
        build()
        if self._judged is None:
            _refuse("it plans its jobs without update_needrun")

    async def _update_needrun(self, update: Callable[..., Any], **options: Any) -> None:
        """Adds our stale jobs to those that Snakemake finds. A checkpoint brings it here again."""
        workflow, dag = self._workflow, self._workflow.dag
        self._judged = self._judged or set()
        new = {job: code for job in dag.jobs - self._judged if (code := code_of(job.rule))}
        self._judged.update(new)
        if workflow.is_main_process and not workflow.touch:
            for job, code in new.items():
                if code.stamps and not await _is_fresh(job):
                    dag.forcefiles.update(job.output)
        await update(**options)
        for job, code in new.items():
            reason = dag.reason(job)
            if not code.stamps and reason and not (reason.forced or reason.missing_output):
                stop(
                    f"Error: Snakemake would delete the stored run {job.output[0]} ({reason}). "
                    f"Undo the change to its rule or, if you mean it, add --forcerun {job.name}."
                )


async def _is_fresh(job: Any) -> bool:
    for file in (*job.output, *job.input):  # Snakemake alone would not remake a lost input
        if not await file.exists():
            return False
    files = stamped_files(job.input, job.output)
    for file in files:
        if file.is_storage:
            await file.retrieve_from_storage()
    return Stamp(job.name, job.rule.run_func_src, job.wildcards, job.params, files).is_written()


def _spare_runs(changed: Callable[..., object], job: Any, **options: Any) -> object:
    """Or a reworded rule would cost every stored run."""
    code = code_of(job.rule)
    return () if code and not code.stamps else changed(job, **options)


class _Local(local.Executor):
    """Our `run:` blocks only wait for a worker, so they need no Snakemake of their own."""

    def run_single_job(self, job: Any) -> Any:
        ours = code_of(job.rule) and not job.is_shadow
        self.use_threads = ours or self.workflow.execution_settings.use_threads
        return super().run_single_job(job)

    def cancel(self) -> None:
        if hasattr(self.workflow, "inertial_abp"):
            attach(self.workflow).pool.close()
        super().cancel()

    def get_python_executable(self) -> str:
        return shlex.quote(super().get_python_executable())


def _around(owner: object, name: str, hook: Callable[..., object]) -> None:
    """`hook` is called in the method's place, with the method as its first argument."""
    if not callable(method := getattr(owner, name, None)):
        _refuse(f"its {type(owner).__name__} has no {name}")
    setattr(owner, name, partial(hook, method))


def _refuse(reason: str) -> NoReturn:
    stop(
        f"Error: inertial-abp cannot keep its results fresh and its stored runs safe under "
        f"Snakemake {snakemake.__version__}, since {reason}. Install snakemake=={TESTED}.*"
    )
