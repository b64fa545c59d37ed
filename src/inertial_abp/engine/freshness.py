"""Make Snakemake redo a job whenever its results do not fit the config and the code.

Snakemake's own checks need the .snakemake folder and the files' dates, which are lost when results
are copied. They also miss a result that was overwritten. So each job leaves a stamp (stamps.py).

Snakemake cannot read stamps, so the answer reaches it through the *token*: a small file that is an
input of every job. If the stamp fits, the token is marked `ancient()`, and Snakemake ignores its
date. If not, the token is rewritten. It is then newer than the job's outputs, so the job is redone.
"""

import os
import sys
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

from .dates import keep_from_the_future
from .rules import Rules
from .stamps import Work
from .stopping import stopping_at_errors

TOKEN = Path(".snakemake/inertial_abp_token")

InputFunction = Callable[[Any], Any]


class Freshness:
    def __init__(self, rules: Rules, new: str, ancient: str, *, checks_stamps: bool) -> None:
        """`new` and `ancient` are the token's path, without and with Snakemake's `ancient()`.

        If `checks_stamps` is false, Snakemake's own triggers decide alone.
        """
        self._new, self._ancient, self._checks_stamps = new, ancient, checks_stamps
        self._warned: set[str] = set()
        self._rules = rules

    def unless_fresh(self, name: str) -> InputFunction:
        """The input that redoes a job of this rule if its stamp does not fit.

        Put it before the rule's other input functions. If one of those raises an error, this one
        stops the workflow, whereas Snakemake would go on with the old output.
        """
        self._rules.expect(name)

        def token(wildcards: Any) -> str:
            with stopping_at_errors():
                if not TOKEN.exists():
                    _rewrite_token()
                work = Work.planned(self._rules[name], wildcards)
                is_stale = self._checks_stamps and self._redo(name, work)
                return self._new if is_stale else self._ancient

        return token

    def is_fresh(self, file: Path) -> bool | None:
        """Whether the file's stamp fits, even if no target needs it. None if it is not ours."""
        for rule in self._rules.values():
            for output in rule.output:
                if named := output.match(str(file)):
                    try:
                        return Work.planned(rule, named.groupdict()).is_fresh()
                    except ValueError:  # The config has no such job.
                        return False
        return None

    def _redo(self, name: str, work: Work) -> bool:
        keep_from_the_future(TOKEN, *work.output)
        if work.is_fresh():
            return False
        if (unknowns := work.unknowns()) and name not in self._warned:
            self._warned.add(name)
            print(
                f"Warning: rule {name} is redone every time, since `{unknowns[0]}` is a function "
                "of more than the wildcards, and cannot be compared with last time.",
                file=sys.stderr,
            )
        for output in filter(Path.exists, map(Path, work.output)):
            # A clock that is fast or coarse can make an output look as new as the token.
            if output.stat().st_mtime > self._rewritten - 1:
                os.utime(output, (self._rewritten - 1,) * 2)
        return True

    @cached_property
    def _rewritten(self) -> float:
        return _rewrite_token()


def _rewrite_token() -> float:
    TOKEN.parent.mkdir(exist_ok=True)
    TOKEN.write_text(os.urandom(8).hex())  # Snakemake ignores a new date if the content is old.
    return TOKEN.stat().st_mtime
