"""The names of the theories. Imports no NumPy, so the Snakefile can load it quickly."""

import difflib
import re

from ..base.limits import HERMITE_ORDER

NAMED = ("overdamped", "first_order", "resummed", "exact")


def hermite_order(name: str) -> int | None:
    match = re.fullmatch(r"hermite_(0|-?[1-9][0-9]{0,8})", name)
    return int(match[1]) if match else None


def complaint(name: object) -> str | None:
    """What is wrong with this name of a theory, and how to fix it. None if it is valid."""
    if name in NAMED:
        return None
    if (order := hermite_order(str(name))) is not None:
        in_range = 1 <= order <= HERMITE_ORDER
        return None if in_range else f"the order of hermite_N must be from 1 to {HERMITE_ORDER}"
    close = difflib.get_close_matches(str(name), [*NAMED, "hermite_2"], n=1)
    hint = f"; did you mean {close[0]}?" if close else ""
    return f"no such theory; use {', '.join(NAMED)} or hermite_N with N ≥ 1{hint}"
