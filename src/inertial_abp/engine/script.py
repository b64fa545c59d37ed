"""A rule's script: a `main` that takes the rule's named inputs, outputs and params."""

from pathlib import Path
from typing import Any, NamedTuple

from ..base.fingerprint import PACKAGE, source_fingerprint, with_imports
from .pool import POOL
from .stamps import FRESH, Work
from .submission import Submission
from .worker import Code, Request


class JobError(Exception):
    """A job has failed. Its log has the same message."""


class Script(NamedTuple):
    """Every rule of ours has one as `params.script`, which is how `is_ours` knows it."""

    code: Code
    version: str

    def __repr__(self) -> str:
        """Stamps and Snakemake's records hold this text, so a new version redoes the job."""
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
    """`modules` are those that the script loads by name, which a search for imports cannot find.

    By default, the version is a fingerprint of the script and of all the code that it uses. If a
    job finds another version than was submitted, its worker refuses to run the code.
    """
    files = with_imports(home / "scripts" / name, *(PACKAGE / module for module in modules))
    fingerprint = source_fingerprint(*files)
    found = version or fingerprint
    submitted = submission.settled(" ".join([name, *modules]), lambda: found)
    return Script(Code(tuple(files), fingerprint if found == submitted else "edited"), submitted)


def is_ours(job: Any) -> bool:
    return isinstance(job.rule.params.get("script"), Script)
