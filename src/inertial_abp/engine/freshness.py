"""What is redone and what is kept, through input functions and Snakemake's own flags.

Snakemake's triggers are lost with the .snakemake folder or the files' dates, and miss a file that
was copied over its own. So a job leaves a stamp: a digest of its params and of what it read and
wrote. It also has a token among its inputs: `ancient()` while the stamp fits, and else just
rewritten, which makes Snakemake redo the job.
"""

import os
from collections.abc import Callable, Container, Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from ..base.fingerprint import checksum, settings_fingerprint

FRESH = "fresh"  # the token's name among a rule's inputs
TOKEN = Path(".snakemake/inertial_abp_token")

InputFunction = Callable[[Any], Any]


class Freshness:
    def __init__(self, new: str, ancient: str, *, judges: bool) -> None:
        """The token with either flag. Unless it `judges`, Snakemake's own triggers decide alone."""
        self._new, self._ancient, self._judges = new, ancient, judges
        self.rules: dict[str, Any] = {}
        """By name, as in Snakemake's `rules`, once they are all defined."""

    def unless_fresh(self, name: str) -> InputFunction:
        """The input that redoes a job of this rule if its stamp does not fit."""
        self.rules[name] = None

        def token(wildcards: Any) -> str:
            if not TOKEN.exists():
                _rewrite_token()
            is_stale = self._judges and self._is_stale(self.rules[name], wildcards)
            return self._new if is_stale else self._ancient

        return token

    def _is_stale(self, rule: Any, wildcards: Any) -> bool:
        def filled(item: Any) -> Any:
            if callable(item):
                return item(wildcards)
            if isinstance(item, list):
                return list(map(filled, item))
            return str(item).format(**wildcards) if isinstance(item, str) else item

        params = {name: filled(value) for name, value in rule.params.items()}
        outputs, log = filled(rule.output), filled(rule.log)
        inputs = {name: filled(files) for name, files in rule.input.items() if name != FRESH}
        stamp = _stamp_file(log)
        # Snakemake alone would not remake a lost input while the outputs are there.
        if all(map(os.path.exists, [stamp, *outputs, *_files(inputs)])) and (
            stamp.read_bytes() == _digest(inputs, outputs, params)
        ):
            return False
        for output in filter(Path.exists, map(Path, outputs)):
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


def stored_or_due(
    files: InputFunction, stored: Container[str], before_update: Callable[[str], str]
) -> InputFunction:
    """For files that must never be made twice: Snakemake seeks no job for one that is stored."""
    return lambda wildcards: [before_update(f) if f in stored else f for f in files(wildcards)]


def write_stamp(inputs: Any, outputs: Any, params: Any, log: Any) -> None:
    stamp = _stamp_file(log)
    stamp.parent.mkdir(parents=True, exist_ok=True)
    # Half of one matches nothing, which is safe.
    stamp.write_bytes(_digest(inputs, outputs, params))


def _stamp_file(log: Any) -> Path:
    """Named after the log, which is the job's own and has a module's prefix."""
    stem = str(Path(log[0]).absolute().with_suffix(""))
    return Path("/.stamps/".join(stem.rsplit("/logs/", 1)))


def _digest(inputs: Any, outputs: Any, params: Any) -> bytes:
    # Not of the runs: they are large, and their reader checks them.
    files = [*_files(inputs, but=(FRESH, "runs", "paper_runs")), *outputs]
    return settings_fingerprint([repr(dict(params.items())), *map(checksum, files)]).encode()


def _files(named: Any, but: Iterable[str] = ()) -> list[str]:
    lists = ([v] if isinstance(v, str) else v for name, v in named.items() if name not in but)
    return [file for files in lists for file in files]
