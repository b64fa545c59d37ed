"""A rule's script: a `main` that takes the rule's named inputs, outputs and params."""

import re
from pathlib import Path
from typing import Any, NamedTuple

from ..base.fingerprint import PACKAGE, settings_fingerprint, source_fingerprint, with_imports
from .freshness import FRESH, write_stamp
from .pool import POOL
from .worker import Code, Request

_RUN_BLOCK = re.compile(r"^ *run:\n((?: {8}.*\n)+)", re.MULTILINE)


class JobError(Exception):
    """The job's log has the same message."""


class Script(NamedTuple):
    """As `params.script`, it makes a rule one of ours."""

    code: Code
    version: str

    def __repr__(self) -> str:
        """What stamps, and Snakemake's records, know of it."""
        return f"{self.code.files[0].name} {self.version}"

    def run(self, job: dict[str, Any], **more: object) -> None:
        """`job` is the `locals()` of a `run:` block."""
        files = dict([*job["input"].items(), *job["output"].items()])
        arguments = {
            name: Path(file) if isinstance(file, str) else [*map(Path, file)]
            for name, file in files.items()
            if name != FRESH
        } | {name: value for name, value in job["params"].items() if value is not self}
        if error := POOL.run(Request(self.code, arguments | more, Path(job["log"][0]))):
            raise JobError(error)
        if FRESH in files:
            write_stamp(job["input"], job["output"], job["params"], job["log"])


def find_script(home: Path, name: str, *modules: str, version: str = "") -> Script:
    """Its version follows all that it imports, the `modules` that it loads by name, and the rules'
    `run:` blocks."""
    files = with_imports(home / "scripts" / name, *(PACKAGE / module for module in modules))
    code = Code(tuple(files), source_fingerprint(*files))
    rules = (file.read_text("utf-8", "replace") for file in home.glob("workflow/rules/[!.]*.smk"))
    blocks = sorted({block.strip() for text in rules for block in _RUN_BLOCK.findall(text)})
    return Script(code, version or settings_fingerprint([code.fingerprint, blocks]))


def is_ours(job: Any) -> bool:
    return isinstance(job.rule.params.get("script"), Script)
