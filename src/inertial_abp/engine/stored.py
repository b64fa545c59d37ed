"""Keep a stored run out of Snakemake's reach.

Snakemake deletes the outputs of a job that fails, or that the scheduler merely refuses, and no flag
prevents that in every case. So a stored run must not be the output of any job.

If a file exists and its rule has a missing input, Snakemake makes no job for it and uses the file
as it is. The rule that simulates is therefore given a missing input whenever its run is stored.
"""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from .dates import keep_from_the_future
from .freshness import InputFunction
from .invocation import Invocation
from .rules import Rules
from .stopping import stopping_at_errors

NO_SUCH_FILE = ".snakemake/no job for a stored run"


class Stored:
    def __init__(
        self,
        rules: Rules,
        invocation: Invocation,
        no_such_file: str,
        before_update: Callable[[str], str],
    ) -> None:
        self._invocation, self._missing_input = invocation, [no_such_file]
        self._without_job = before_update  # Snakemake seeks no job for an input with this flag.
        # The first answer is kept, so a run that this Snakemake simulates does not lose its job.
        self._was_stored: dict[str, bool] = {}
        self._rules = rules

    def unless_stored(self, name: str) -> InputFunction:
        """The input of a rule whose one output must never be made twice."""
        self._rules.expect(name)

        def needed(wildcards: Any) -> list[str]:
            if not (run := self._stored(name, "output", wildcards)):
                return []
            if not self._invocation.is_job:
                return self._missing_input
            # This Snakemake was started for one job, as on a cluster, and ignores missing inputs.
            # But it drops a job whose input is its own output. It must not drop the very job that
            # it was started for, or that job would fail, and the main Snakemake delete the run.
            return [] if self._invocation.was_started_for(self._rules[name]) else [run]

        return needed

    def only_as_target(self, name: str) -> InputFunction:
        """The input of `stored_run`. It is missing unless the run is stored and is a target."""
        self._rules.expect(name)

        def needed(wildcards: Any) -> list[str]:
            run = self._stored(name, "log", wildcards)
            return [] if run and self._invocation.is_target(run) else self._missing_input

        return needed

    def outputs(self, name: str, pattern: str, runs: Callable[[Any], Iterable[Any]]) -> Any:
        """An input function that gives the files of these `runs`, which rule `name` makes.

        Bare paths would do, but Snakemake takes a millisecond to find out that one has no job.
        """

        def file(run: Any) -> str:
            path = pattern.format(**run)
            return self._without_job(path) if self._stored(name, "output", run) else path

        return lambda wildcards: list(map(file, runs(wildcards)))

    def _stored(self, name: str, part: str, wildcards: Any) -> Any:
        """The job's output or log (`part`), if that file existed when it was first asked for."""
        if name not in self._rules:  # Another workflow may use only some of our rules.
            return None
        with stopping_at_errors():
            run = getattr(self._rules[name], part)[0].apply_wildcards(wildcards)
            if (path := str(run)) not in self._was_stored:
                keep_from_the_future(path)
                found = run.storage_object if run.is_storage else Path(path)
                self._was_stored[path] = found.exists()
            return run if self._was_stored[path] else None
