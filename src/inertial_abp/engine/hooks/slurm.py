"""Ask Slurm how jobs are doing.

The queue says whether a job is still alive. Accounting lags, may be absent, and records a job that
is about to be requeued as ended. So it is only asked about jobs that the queue has forgotten.
"""

import os
import re
import subprocess
from collections.abc import Collection, Iterable
from contextlib import suppress

FAILURES = frozenset(
    {"BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED"}
    | {"NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}
)
ENDS = FAILURES | {"COMPLETED", "FORGOTTEN"}
# In the user's shell, these would hide living jobs.
_FILTERS = {f"SQUEUE_{by}" for by in ("ACCOUNT", "LICENSES", "NAMES", "PARTITION", "QOS", "USERS")}
_PATIENCE_SECONDS = 60


class NoAnswerError(Exception):
    """Slurm could not be asked, which says nothing about the jobs."""


def job_id(printed: str) -> str | None:
    """From sbatch's output, which may include a site's banner. None if the id is ambiguous."""
    line = r"^\s*(?:Submitted batch job )?(\d+)(?:;\S*| on cluster \S+)?\s*$"
    found = set(re.findall(line, printed, re.MULTILINE) or re.findall(r"\d+", printed))
    return found.pop() if len(found) == 1 else None


def living(tickets: list[str]) -> list[str]:
    found = states(tickets, f"--user={os.getuid()}")
    return [ticket for ticket in tickets if found[ticket] not in ENDS]


def states(tickets: Iterable[str], selection: str) -> dict[str, str]:
    """Slurm's state for each "id" or "id;cluster"; FORGOTTEN if it ended and nobody knows how.

    `selection` is an option of both squeue and sacct that covers these jobs, such as --name=x.
    """
    by_cluster: dict[str, dict[str, str]] = {}
    for ticket in tickets:
        number, _, cluster = ticket.partition(";")
        by_cluster.setdefault(cluster, {})[number] = ticket
    return {
        ticket_of[number]: state
        for cluster, ticket_of in by_cluster.items()
        for number, state in _states_on(cluster, ticket_of, selection).items()
    }


def _states_on(cluster: str, ids: Collection[str], selection: str) -> dict[str, str]:
    options = ["--noheader", selection, *([f"--clusters={cluster}"] if cluster else [])]
    states = _ask("squeue", "--format=%i|%T", "--states=all", "--all", "--array", *options)
    if forgotten := sorted(set(ids) - states.keys()):
        options.append(f"--jobs={','.join(forgotten)}")
        try:
            recorded = _ask("sacct", "-X", "--parsable2", "--format=JobIdRaw,State", *options)
        except NoAnswerError:
            recorded = {}
        states |= {job: recorded[job] for job in forgotten if recorded.get(job) in ENDS}
    return {job: states.get(job, "FORGOTTEN") for job in ids}


def cancel(selection: str, cluster: str = "") -> None:
    """If Slurm does not answer, nothing more can be done."""
    with suppress(NoAnswerError):
        _ask("scancel", selection, *([f"--clusters={cluster}"] if cluster else []))


def _ask(*command: str) -> dict[str, str]:
    """The lines "id|STATE" that it prints, without any "by 1000" after the state."""
    environment = {name: value for name, value in os.environ.items() if name not in _FILTERS}
    try:
        done = subprocess.run(
            command,
            env=environment,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_PATIENCE_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise NoAnswerError(error) from error
    if done.returncode:
        raise NoAnswerError(done.stderr.strip())
    rows = (line.replace("|", " ").split() for line in done.stdout.splitlines() if "|" in line)
    return {row[0]: row[1] for row in rows if len(row) > 1}
