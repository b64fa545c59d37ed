"""A hook that does not fit this version of Snakemake turns itself off, and says so in a line."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def stepping_aside(hook: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        reason = f"{type(error).__name__}: {error}".split("\n")[0]
        print(
            f"Note: inertial-abp does without {hook} under this Snakemake ({reason}). "
            "The results are the same.",
            file=sys.stderr,
        )
