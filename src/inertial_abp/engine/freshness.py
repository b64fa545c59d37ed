"""Whether a job's files are fresh, judged by their content.

Snakemake's triggers are lost with the .snakemake folder or the files' dates, and miss a file that
was copied over its own. So each of our jobs leaves a stamp: a digest of its rule's text and params,
and of what it read and wrote. The job is fresh for as long as that digest comes out the same.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from ..base.fingerprint import checksum, settings_fingerprint


class Code(NamedTuple):
    """As `params.code`, it makes a rule one of ours. All others are left to Snakemake."""

    fingerprint: str
    stamps: str | None = None
    """The folder for them. None where an output's path names all that made it, as a run's does:
    such a file is made again only if it is missing, or on request."""


def stamped_files(inputs: Any, outputs: Any) -> list[Any]:
    """All but the input `runs`: they are large, and the params say what they must hold."""
    runs = set(inputs.get("runs", ()))
    return [file for file in (*inputs, *outputs) if file not in runs]


class Stamp:
    def __init__(
        self, rule: str, text: str, wildcards: Iterable[str], params: Any, files: list[Any]
    ) -> None:
        self._path = Path(params.code.stamps, "_".join([rule, *wildcards]))
        recipe = dict(params.items()) | {"code": params.code.fingerprint}
        self._digest = settings_fingerprint([text, repr(recipe), *map(checksum, files)]).encode()

    def write(self) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._path.write_bytes(self._digest)  # half of one matches nothing, which is safe

    def is_written(self) -> bool:
        return self._path.is_file() and self._path.read_bytes() == self._digest
