"""What is redone, through an input function and Snakemake's own flags.

Snakemake's triggers are lost with the .snakemake folder or the files' dates, and miss a file that
was copied over its own. So a job leaves a stamp. It also has a token among its inputs: `ancient()`
while the stamp fits, and else just rewritten, which makes Snakemake redo the job.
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
    def __init__(self, rules: Rules, new: str, ancient: str, *, judges: bool) -> None:
        """The token with either flag. Unless it `judges`, Snakemake's own triggers decide alone."""
        self._new, self._ancient, self._judges = new, ancient, judges
        self._warned: set[str] = set()
        self._rules = rules

    def unless_fresh(self, name: str) -> InputFunction:
        """The input that redoes a job of this rule if its stamp does not fit.

        It stops the run if another of the rule's functions raises, so it goes before them.
        """
        self._rules.expect(name)

        def token(wildcards: Any) -> str:
            with stopping_at_errors():
                if not TOKEN.exists():
                    _rewrite_token()
                work = Work.planned(self._rules[name], wildcards)
                return self._new if self._judges and self._redo(name, work) else self._ancient

        return token

    def is_fresh(self, file: Path) -> bool | None:
        """By its stamp, also if this run has no job for it. None if no rule of ours makes it."""
        for rule in self._rules.values():
            for output in rule.output:
                if named := output.match(str(file)):
                    try:
                        return Work.planned(rule, named.groupdict()).is_fresh()
                    except ValueError:  # the config has no such job
                        return False
        return None

    def _redo(self, name: str, work: Work) -> bool:
        keep_from_the_future(TOKEN, *work.output)
        if work.is_fresh():
            return False
        if (unknowns := work.unknowns()) and name not in self._warned:
            self._warned.add(name)
            print(
                f"Warning: rule {name} is redone in every run, since `{unknowns[0]}` is a function "
                "of more than the wildcards, and cannot be compared with last time.",
                file=sys.stderr,
            )
        for output in filter(Path.exists, map(Path, work.output)):
            if output.stat().st_mtime > self._rewritten - 1:  # a fast clock's, or a coarse one's
                os.utime(output, (self._rewritten - 1,) * 2)
        return True

    @cached_property
    def _rewritten(self) -> float:
        return _rewrite_token()


def _rewrite_token() -> float:
    TOKEN.parent.mkdir(exist_ok=True)
    TOKEN.write_text(os.urandom(8).hex())  # Snakemake overlooks a new date on the same content
    return TOKEN.stat().st_mtime
