"""Which rules are out of date, judged by content alone.

Snakemake's triggers miss an edit to the library, and are lost with the .snakemake folder or the
files' dates. So a rule leaves a stamp: the fingerprint of its `params.settings`, of the code, and
of the rules whose outputs it reads. Run files need none, since their path says as much.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..base.fingerprint import settings_fingerprint
from ..output.atomic import write_text


class Stamps:
    def __init__(self, workflow: Any, folder: Path, code: str) -> None:
        self._workflow, self._folder, self._code = workflow, folder, code

    @contextmanager
    def renewed(self, name: str) -> Iterator[None]:
        """Around a job. One that fails or is killed leaves no stamp."""
        rule = self._workflow.get_rule(name)
        self._path(rule).unlink(missing_ok=True)
        yield
        if not rule.has_wildcards():
            write_text(self._path(rule), self._fingerprint(rule))

    def outdated(self, targets: Iterable[str]) -> set[str]:
        """Of the rules that these targets need. Snakemake alone would not remake a lost input."""
        return {
            rule.name
            for rule in self._needed(targets)
            if rule.output
            and not rule.has_wildcards()
            and not (self._is_stamped(rule) and all(map(os.path.exists, _inputs(rule))))
        }

    def _path(self, rule: Any) -> Path:
        return self._folder / f"{rule.name}.stamp"

    def _is_stamped(self, rule: Any) -> bool:
        path = self._path(rule)
        return path.exists() and path.read_bytes() == self._fingerprint(rule).encode()

    def _fingerprint(self, rule: Any) -> str:
        sources = [self._fingerprint(source) for source in self._makers(rule.input)]
        settings = rule.params.get("settings")
        return settings_fingerprint([settings, rule.run_func_src, self._code, sources])

    def _makers(self, files: Iterable[Any]) -> list[Any]:
        wanted = {file for file in files if not callable(file)}
        return [rule for rule in self._workflow.rules if wanted.intersection(rule.output)]

    def _needed(self, targets: Iterable[str]) -> set[Any]:
        targets = set(targets)
        files = targets | set(map(os.path.relpath, targets))
        needed = {rule for rule in self._workflow.rules if rule.name in targets}
        found = needed | set(self._makers(files))
        while found:
            needed |= found
            found = {maker for rule in found for maker in self._makers(rule.input)} - needed
        return needed


def _inputs(rule: Any) -> Iterator[str]:
    for file in rule.input:
        yield from file(None) if callable(file) else [file]
