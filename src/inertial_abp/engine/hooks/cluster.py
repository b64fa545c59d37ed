"""Repairs to the executors for Slurm and for any scheduler."""

# Snakemake and its plugins carry no types.
# mypy: disable-error-code="import-untyped", disallow-subclassing-any=False

import asyncio
import os
import shlex
import shutil
import sys
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from snakemake_interface_common.exceptions import WorkflowError
from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo
from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor

from ..script import is_ours
from . import queued, slurm
from .executors import Launcher, mix


def repair(plugin: Any) -> None:
    repairs = {"slurm": Slurm, "slurm-jobstep": SlurmStep, "cluster-generic": Generic}
    if plugin.name in repairs:
        mix(repairs[plugin.name], plugin)


def _members(job: Any) -> list[Any]:
    return list(job) if job.is_group() else [job]


class _Submitter(Launcher, RemoteExecutor):
    """Keeps a record of the jobs in the queue, which outlives this Snakemake if it is killed."""

    builds_on = (
        *(*Launcher.builds_on, "run_job_pre", "run_job", "get_job_args", "cancel", "cancel_jobs"),
        *("report_job_submission", "report_job_success", "report_job_error", "shutdown"),
    )
    status_command: str | None = None
    """The command by which a later Snakemake can ask about a job. None means: ask Slurm."""

    def __post_init__(self) -> None:
        self.submitted: dict[str, SubmittedJobInfo] = {}
        self.submissions = ThreadPoolExecutor(1)  # Ctrl-C does not interrupt another thread.
        super().__post_init__()

    def ticket(self, job: SubmittedJobInfo) -> str:
        """How the scheduler knows the job: "id" or "id;cluster"."""
        return job.external_jobid or ""

    def get_job_args(self, job: Any) -> str:
        # Our files are complete or absent, so a node need not delete any after a failure. That is
        # left to the main Snakemake, which names them on the terminal.
        arguments = super().get_job_args(job)
        return f"{arguments} --keep-incomplete" if all(map(is_ours, _members(job))) else arguments

    def run_job_pre(self, job: Any) -> None:
        # A job that the scheduler forgets is judged by its outputs, so old ones must not count.
        for member in _members(job):
            if not member.is_norun:  # Snakemake leaves such a job's log alone: it may be a run.
                asyncio.run(member.remove_existing_output())
        super().run_job_pre(job)

    def run_job(self, job: Any) -> None:
        self.submissions.submit(super().run_job, job).result()

    def cancel(self) -> None:
        # The Slurm plugin would go on submitting the jobs that it has accepted.
        self.submissions.shutdown(cancel_futures=True)
        super().cancel()

    def shutdown(self) -> None:
        # The thread that checks the jobs sleeps 40 s at a time. It is a daemon: do not wait for it.
        self.wait_thread = SimpleNamespace(join=lambda: None)
        super().shutdown()

    def report_job_submission(self, job_info: SubmittedJobInfo, register_job: bool = True) -> None:
        if (ticket := self.ticket(job_info)) and "/" not in ticket:
            self.submitted[ticket] = job_info
            queued.note(ticket, job_info.job, self.status_command)
        super().report_job_submission(job_info, register_job)

    def report_job_success(self, job_info: SubmittedJobInfo) -> None:
        self._strike_off(job_info)
        super().report_job_success(job_info)

    def report_job_error(self, job_info: SubmittedJobInfo, msg: Any = None, **more: Any) -> None:
        self._strike_off(job_info)
        if not msg:
            msg = f"The scheduler reports that job {job_info.external_jobid} failed. "
        if job_info.job.is_group():  # For a group, Snakemake would not print the reason.
            self.logger.error(msg)
        super().report_job_error(job_info, msg, **more)

    def cancel_jobs(self, active_jobs: list[SubmittedJobInfo]) -> None:
        # Snakemake's own list is empty while it checks the jobs' states.
        super().cancel_jobs(list(self.submitted.values()) or active_jobs)

    def _strike_off(self, job: SubmittedJobInfo) -> None:
        if self.submitted.pop(ticket := self.ticket(job), None):
            queued.strike_off(ticket)


class Slurm(_Submitter):
    """Asks Slurm for the jobs' states itself, instead of leaving that to the plugin.

    The plugin waits forever for a job that is "CANCELLED by 1000", PREEMPTED or forgotten, and
    loses track of every job if Slurm fails to answer once.
    """

    builds_on = (*_Submitter.builds_on, "check_active_jobs", "additional_general_args")
    unanswered = False

    def __post_init__(self) -> None:
        if not shutil.which("squeue"):
            raise SystemExit("Error: squeue is not on the PATH. Start on the cluster's login node.")
        self.workdir = Path.cwd()  # Snakemake leaves it before the plugin cleans up at exit.
        self.executor_settings.status_command = None  # Otherwise the plugin prints advice on it.
        vars(sys.modules[self.theirs.__module__])["validate_or_get_slurm_job_id"] = self._job_id
        super().__post_init__()
        self._fallback_account_arg = ""  # Slurm knows the default; the plugin only guesses.

    def _job_id(self, _: str, printed: str) -> str:
        """If sbatch prints a second number, as in a banner, the plugin would submit again."""
        if found := slurm.job_id(printed):
            return found
        error = WorkflowError(
            "sbatch took a job, but its id is not in what it printed, so the job cannot be "
            f"followed. Look for it with squeue. It printed:\n{printed}"
        )
        self.workflow.scheduler.executor_error_callback(error)  # This stops without a retry.
        raise error

    def cancel_jobs(self, active_jobs: list[SubmittedJobInfo]) -> None:
        super().cancel_jobs(active_jobs)
        # Ctrl-C also ends sbatch, perhaps after Slurm took the job and before we learnt its id.
        for cluster in {"", *(ticket.partition(";")[2] for ticket in self.submitted)}:
            slurm.cancel(f"--name={self.run_uuid}", cluster)

    def additional_general_args(self) -> str:
        # Without these a group falls apart on the node, into one srun and one start for each job.
        groups = self.workflow.spawned_job_args_factory.get_group_args()
        return f"{super().additional_general_args()} {groups}"

    def ticket(self, job: SubmittedJobInfo) -> str:
        knows_all = hasattr(self, "_submitted_job_clusters")  # Older plugins know only `clusters`.
        keys = ("cluster", "clusters", "slurm_cluster") if knows_all else ("clusters",)
        named = map(job.job.resources.get, keys)
        cluster = next(filter(None, named), os.environ.get("SBATCH_CLUSTERS"))
        return super().ticket(job) + (f";{cluster}" if cluster else "")

    def clean_old_logs(self) -> None:
        # The plugin also removes empty log folders, which another sweep's waiting jobs need.
        if queued.is_empty(self.workdir):
            super().clean_old_logs()

    async def check_active_jobs(
        self, active_jobs: list[SubmittedJobInfo]
    ) -> AsyncIterator[SubmittedJobInfo]:
        seconds = self.executor_settings.init_seconds_before_status_checks
        self.next_seconds_between_status_checks = seconds
        if not active_jobs:
            return
        try:
            states = slurm.states(map(self.ticket, active_jobs), f"--name={self.run_uuid}")
        except slurm.NoAnswerError as error:
            if not self.unanswered:
                self.logger.warning(f"Waiting for Slurm to answer: {error}")
            states = {}
        self.unanswered = not states
        for job in active_jobs:
            state, log = states.get(self.ticket(job)), job.aux["slurm_logfile"]
            if state in slurm.FAILURES:
                message = f"Slurm job {job.external_jobid} ended as {state}. "
                self.report_job_error(job, message, aux_logs=[str(log)])
            elif state in slurm.ENDS:  # Snakemake retries if an output is missing.
                self.report_job_success(job)
                if state == "COMPLETED" and not self.executor_settings.keep_successful_logs:
                    log.unlink(missing_ok=True)
            else:
                yield job


class SlurmStep(Launcher):
    """What the Slurm plugin runs within an allocation."""

    @property
    def cores(self) -> int:
        # The plugin says "all", which is the whole node unless Slurm binds jobs to their CPUs.
        return self.workflow.resource_settings.cores


class Generic(_Submitter):
    """Finds the profile's scripts from any working directory, and keeps Ctrl-C from sbatch."""

    def __post_init__(self) -> None:
        settings = self.executor_settings
        if script := self._locate(settings.status_cmd):
            settings.status_cmd = shlex.quote(script)  # Unlike cancel_cmd, it goes to a shell.
        if settings.submit_cmd:  # Ctrl-C would end it before it prints the job's id.
            settings.submit_cmd = f"trap '' INT; {settings.submit_cmd}"
        settings.cancel_cmd = self._locate(settings.cancel_cmd) or settings.cancel_cmd
        self.status_command = settings.status_cmd or ""
        super().__post_init__()

    def _locate(self, command: str | None) -> str | None:
        """The absolute path of `command`, if it is a script's name and not a command line.

        Snakemake gives it relative to where it was started, and then obeys --directory.
        """
        if not command:
            return None
        moved = self.workflow.overwrite_workdir is not None
        starts = [os.environ.get("PWD", ""), self.workflow.basedir, ""] if moved else [""]
        for start in starts:
            # Path.is_file would raise for a command line longer than a file name may be.
            if os.path.isfile(path := Path(start, command)):  # noqa: PTH113
                return str(path.absolute())
        if command.endswith(".sh") and len(command.split()) == 1 and not shutil.which(command):
            raise SystemExit(f"Error: {command} is not found. Give --profile as an absolute path.")
        return None
