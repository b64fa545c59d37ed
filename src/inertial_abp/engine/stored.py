"""Keep a stored run out of Snakemake's reach.

Snakemake deletes the outputs of a job that fails, or that is only refused by the scheduler, and no
flag prevents that everywhere. But a file that exists, and whose rule lacks an input, has no job: it
is a source. So the rule that simulates lacks one whenever its run is stored.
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
        self._invocation, self._lacking, self._as_it_is = invocation, [no_such_file], before_update
        self._was_stored: dict[str, bool] = {}  # a run that this Snakemake makes keeps its job
        self._rules = rules

    def unless_stored(self, name: str) -> InputFunction:
        """The input of a rule whose one output must never be made twice."""
        self._rules.expect(name)

        def needed(wildcards: Any) -> list[str]:
            if not (run := self._stored(name, "output", wildcards)):
                return []
            if not self._invocation.is_job:
                return self._lacking
            # A job's own Snakemake overlooks a missing input, but drops a job that needs its own
            # output. If started for that job it must go on, or its submitter would delete the run.
            return [] if self._invocation.was_started_for(self._rules[name]) else [run]

        return needed

    def only_as_target(self, name: str) -> InputFunction:
        """The input of the rule that answers for its log, if that is a stored run and a target."""
        self._rules.expect(name)

        def needed(wildcards: Any) -> list[str]:
            run = self._stored(name, "log", wildcards)
            return [] if run and self._invocation.is_target(run) else self._lacking

        return needed

    def outputs(self, name: str, pattern: str, runs: Callable[[Any], Iterable[Any]]) -> Any:
        """That rule's outputs for these `runs`, as another's input. Plain paths would do, but
        Snakemake takes a millisecond to find out that one has no job."""

        def file(run: Any) -> str:
            path = pattern.format(**run)
            return self._as_it_is(path) if self._stored(name, "output", run) else path

        return lambda wildcards: list(map(file, runs(wildcards)))

    def _stored(self, name: str, part: str, wildcards: Any) -> Any:
        """The file of this job, if it was there when it was first asked for."""
        if name not in self._rules:  # another workflow uses only some of ours
            return None
        with stopping_at_errors():
            run = getattr(self._rules[name], part)[0].apply_wildcards(wildcards)
            if (path := str(run)) not in self._was_stored:
                keep_from_the_future(path)
                found = run.storage_object if run.is_storage else Path(path)
                self._was_stored[path] = found.exists()
            return run if self._was_stored[path] else None
