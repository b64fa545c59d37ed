"""A job's stamp: a digest of its params, its code, and the files that it read and wrote.

If the same digest comes out later, the job's results are still right.
"""

import inspect
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple, Self

from ..base.fingerprint import checksum, settings_fingerprint

FRESH = "fresh"  # the name of the input that redoes a job whose stamp does not fit
# A function with one of these arguments cannot be called while only the wildcards are known.
_KNOWN_LATER = {"input", "output", "threads", "resources"}


class Work(NamedTuple):
    """The parts of a job that its stamp depends on."""

    input: Any
    output: Any
    params: Any
    log: Any

    @classmethod
    def planned(cls, rule: Any, wildcards: Any) -> Self:
        """The job that this rule would have for these wildcards.

        A param that needs more than the wildcards is left as a function, and then no stamp fits.
        """

        def filled(item: Any) -> Any:
            if callable(item):
                return item if _comes_later(item) else item(wildcards)
            if isinstance(item, list):
                return list(map(filled, item))
            return str(item).format(**wildcards) if isinstance(item, str) else item

        inputs = {name: filled(files) for name, files in rule.input.items() if name != FRESH}
        params = {name: filled(value) for name, value in rule.params.items()}
        return cls(inputs, filled(rule.output), params, filled(rule.log))

    def write_stamp(self) -> None:
        self._stamp.parent.mkdir(parents=True, exist_ok=True)
        self._stamp.write_bytes(self._digest())  # A half-written stamp is safe: it never fits.

    def unknowns(self) -> list[str]:
        return [name for name, item in self.params.items() if _comes_later(item)]

    def is_fresh(self) -> bool:
        # Inputs must exist too: Snakemake would not remake a lost one while the outputs are there.
        return (
            not self.unknowns()
            and all(map(os.path.exists, [self._stamp, *self.output, *_files(self.input)]))
            and self._stamp.read_bytes() == self._digest()
        )

    @property
    def _stamp(self) -> Path:
        """It is named after the log, whose path is unique to the job and has a module's prefix."""
        stem = str(Path(self.log[0]).absolute().with_suffix(""))
        return Path("/.stamps/".join(stem.rsplit("/logs/", 1)))

    def _digest(self) -> bytes:
        # Runs are left out, since they are large and are checked whenever they are read.
        files = [*_files(self.input, but=(FRESH, "runs", "paper_runs")), *self.output]
        params = repr(dict(self.params.items()))
        return settings_fingerprint([params, *map(checksum, files)]).encode()


def _comes_later(item: Any) -> bool:
    return callable(item) and bool(_KNOWN_LATER & inspect.signature(item).parameters.keys())


def _files(named: Any, but: Iterable[str] = ()) -> list[str]:
    lists = ([v] if isinstance(v, str) else v for name, v in named.items() if name not in but)
    return [file for files in lists for file in files]
