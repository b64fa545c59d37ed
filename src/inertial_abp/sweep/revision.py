"""Name the numbers that a scheme gives. Runs are reused, and pooled, only under one name.

A revision lasts for as long as its numbers do, however the code is rewritten: a known-answer test
holds it true. Code that has not been through that test, such as a user's own edit, goes by its
fingerprint instead.
"""

from typing import NamedTuple

from ..base.fingerprint import code_fingerprint, source_files
from ..simulation.schemes import SCHEMES

EDITED = "edited-"
SOURCE = (
    "simulation",
    *("base/particle.py", "base/jit.py"),  # they key the random streams, and set the arithmetic
    *("theory/exact.py", "theory/exact_modes.py", "theory/modes.py"),  # the step is chosen by them
)


class Vouched(NamedTuple):
    revision: str
    """Changing it makes every user simulate anew. tests/sweep/test_revision.py says when."""
    code: str
    """The fingerprint of the code that last gave this revision's known answers."""


VOUCHED = {
    "euler-maruyama": Vouched(revision="fd61a3197017", code="842927d555cd"),
    "exact-rotation": Vouched(revision="fd61a3197017", code="fe8e9cbf643b"),
}


def revision(scheme: str) -> str:
    code, vouched = scheme_code(scheme), VOUCHED.get(scheme)
    return vouched.revision if vouched and vouched.code == code else EDITED + code


def scheme_code(scheme: str) -> str:
    """The fingerprint of the simulator without its other schemes, or the forecast of its cost."""
    others = {other.module_name for other in SCHEMES.values() if other.name != scheme} | {"cost"}
    files = set(source_files(*SOURCE)) - set(source_files("simulation/statistics"))
    return code_fingerprint(file for file in sorted(files) if file.stem not in others)
