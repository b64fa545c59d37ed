"""Name the numbers that a scheme gives. Runs are reused, and pooled, only under one name.

A revision lasts for as long as its numbers do, however the code is rewritten: a known-answer test
holds it true. Code that has not been through that test, such as a user's own edit, goes by its
fingerprint instead.
"""

from pathlib import Path
from typing import NamedTuple

from ..base.checkout import WORKFLOW
from ..base.fingerprint import PACKAGE, code_fingerprint, with_imports
from ..simulation.schemes import SCHEMES

EDITED = "edited-"
# The simulator imports these, but they cannot change a number that a run file's checksum accepts.
HARMLESS = (
    *("__init__.py", "base/arrays.py", "base/fingerprint.py", "base/limits.py"),
    *("output/atomic.py", "sweep/storage/parquet.py"),
)


class Vouched(NamedTuple):
    revision: str
    """Changing it makes every user simulate anew. tests/sweep/test_revision.py says when."""
    code: str
    """The fingerprint of the code that last gave this revision's known answers."""


VOUCHED = {
    "euler-maruyama": Vouched(revision="fd61a3197017", code="69c1ff6e9996"),
    "exact-rotation": Vouched(revision="fd61a3197017", code="17b8bc8c5a46"),
}


def revision(scheme: str, home: Path = WORKFLOW) -> str:
    """`home` is the folder of the Snakefile, and of scripts/."""
    code, vouched = scheme_code(scheme, home), VOUCHED.get(scheme)
    return vouched.revision if vouched and vouched.code == code else EDITED + code


def scheme_code(scheme: str, home: Path = WORKFLOW) -> str:
    """The fingerprint of the job's script, of this scheme, and of all that they import."""
    harmless = {PACKAGE / name for name in HARMLESS}
    files = with_imports(home / "scripts/simulate.py", PACKAGE / scheme_module(scheme))
    return code_fingerprint(file for file in files if file not in harmless)


def scheme_module(scheme: str) -> str:
    return f"simulation/schemes/{SCHEMES[scheme].folder_name}/step.py"
