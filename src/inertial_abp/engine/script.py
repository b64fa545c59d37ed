"""A rule's script: a `main` that takes the rule's named inputs, outputs and params."""

from pathlib import Path
from typing import Any, NamedTuple

from ..base.fingerprint import PACKAGE, source_fingerprint, with_imports
from .pool import POOL
from .stamps import FRESH, Work
from .submission import Submission
from .worker import Code, Request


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
            Work(job["input"], job["output"], job["params"], job["log"]).write_stamp()


def find_script(
    home: Path, submission: Submission, name: str, *modules: str, version: str = ""
) -> Script:
    """Unless given, its version follows all that it imports and the `modules` that it loads by
    name. If a job finds another version than was submitted, its worker refuses the code."""
    files = with_imports(home / "scripts" / name, *(PACKAGE / module for module in modules))
    fingerprint = source_fingerprint(*files)
    found = version or fingerprint
    submitted = submission.settled(" ".join([name, *modules]), lambda: found)
    return Script(Code(tuple(files), fingerprint if found == submitted else "edited"), submitted)


def is_ours(job: Any) -> bool:
    return isinstance(job.rule.params.get("script"), Script)
