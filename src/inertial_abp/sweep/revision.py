"""Each scheme's revision: a name for the numbers that it gives.

A stored run is reused, or pooled with other runs, only if it has the current revision. The code
may be rewritten under the same revision, as long as its numbers stay the same. A test compares
them with known answers, and `VOUCHED` records the fingerprint of the code that last passed it.

Any other code, such as a user's own edit, gets the revision "edited-" plus its fingerprint.
"""

from pathlib import Path
from typing import NamedTuple

from ..base.checkout import WORKFLOW
from ..base.fingerprint import PACKAGE, code_fingerprint, with_imports
from ..simulation.schemes import SCHEMES

EDITED = "edited-"
# The simulator imports these files, but an edit of them does not count. Either they compute none of
# a run's numbers, or the run file's checksum would reveal the change.
HARMLESS = (
    *("__init__.py", "base/arrays.py", "base/fingerprint.py", "base/limits.py"),
    *("output/atomic.py", "sweep/storage/parquet.py"),
)


class Vouched(NamedTuple):
    revision: str
    """If it changes, no stored run is reused. tests/sweep/test_revision.py says when it must."""
    code: str
    """The fingerprint of the code that last gave this revision's known answers."""


VOUCHED = {
    "euler-maruyama": Vouched(revision="fd61a3197017", code="908689b55692"),
    "exact-rotation": Vouched(revision="fd61a3197017", code="e446ee344a0f"),
}


def revision(scheme: str, home: Path = WORKFLOW) -> str:
    """`home` is the folder of the Snakefile, and of scripts/."""
    code, vouched = scheme_code(scheme, home), VOUCHED.get(scheme)
    return vouched.revision if vouched and vouched.code == code else EDITED + code


def scheme_code(scheme: str, home: Path = WORKFLOW) -> str:
    """The fingerprint of scripts/simulate.py, of this scheme, and of all that they import."""
    harmless = {PACKAGE / name for name in HARMLESS}
    files = with_imports(home / "scripts/simulate.py", PACKAGE / scheme_module(scheme))
    return code_fingerprint(file for file in files if file not in harmless)


def scheme_module(scheme: str) -> str:
    return f"simulation/schemes/{SCHEMES[scheme].folder_name}/step.py"
