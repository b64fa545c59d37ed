"""Text in columns that line up."""

import itertools
import sys
from collections.abc import Sequence


def aligned(rows: Sequence[Sequence[str]], indent: int = 0) -> str:
    # Measure the text as it will be printed: if the encoding lacks γ, it becomes the wider "gamma".
    encoding, errors = sys.stdout.encoding or "utf-8", sys.stdout.errors or "replace"
    errors = "replace" if errors == "strict" else errors
    rows = [[c.encode(encoding, errors).decode(encoding, "replace") for c in row] for row in rows]
    widths = [max(map(len, column)) for column in itertools.zip_longest(*rows, fillvalue="")]
    lines = ("  ".join(map(str.ljust, row, widths)) for row in rows)
    return "\n".join((" " * indent + line).rstrip() for line in lines)
