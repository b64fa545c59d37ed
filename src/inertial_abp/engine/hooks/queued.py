"""A note for each cluster job that has not been seen to end. It outlives a killed Snakemake.

A note is named after the job's *ticket*, "id" or "id;cluster", and lists the job's files.
"""

import shlex
import subprocess
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from . import slurm

_FOLDER = Path(".snakemake", "queued")
_ASK = b"?"  # This marks a note's status command. If a note has none, Slurm is asked.


def note(ticket: str, job: Any, status_command: str | None) -> None:
    asking = [] if status_command is None else [_ASK + status_command.encode()]
    _FOLDER.mkdir(parents=True, exist_ok=True)
    (_FOLDER / ticket).write_bytes(b"\0".join([*asking, *_files([job])]))


def strike_off(ticket: str) -> None:
    (_FOLDER / ticket).unlink(missing_ok=True)


def is_empty(workdir: Path) -> bool:
    return not any((workdir / _FOLDER).glob("*"))


def refuse_if_still_queued(due: Iterable[Any]) -> None:
    """Stop if an earlier job is still in the queue, and writes a file that a `due` job writes.

    If that earlier job were cancelled later, the file would be deleted.
    """
    if is_empty(Path()):
        return
    files = {*_files(due), b""}  # An empty note may stand for any file.
    earlier = {}
    for path in sorted(_FOLDER.iterdir()):
        with suppress(FileNotFoundError):  # Another sweep has just removed the note.
            if files.intersection(lines := path.read_bytes().split(b"\0")):
                earlier[path.name] = lines[0][1:].decode() if lines[0].startswith(_ASK) else None
    try:
        living = slurm.living([ticket for ticket, command in earlier.items() if command is None])
        living += [t for t, command in earlier.items() if command and _runs(t, command)]
    except slurm.NoAnswerError as error:
        raise SystemExit(
            f"Error: cannot tell whether the jobs of an earlier run have ended: {error}\n"
            f"If you know that they have, delete {_FOLDER}."
        ) from None
    if living:
        raise SystemExit(
            f"Error: jobs of an earlier run are still in the queue: {' '.join(living)}. "
            "Start again once they have ended, or cancel them. What they finish is kept."
        )
    for ticket in earlier:
        strike_off(ticket)


def _runs(ticket: str, status_command: str) -> bool:
    command = f"{status_command} {shlex.quote(ticket)}"
    done = subprocess.run(command, shell=True, capture_output=True, text=True)
    if done.returncode:
        raise slurm.NoAnswerError(done.stderr.strip())
    return done.stdout.strip() == "running"


def _files(jobs: Iterable[Any]) -> list[bytes]:
    return [bytes(Path(file).absolute()) for job in jobs for file in (*job.output, *job.log)]
