"""End the run with a message, also from where Snakemake would carry on."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn


def stop(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    raise SystemExit(2)


def describe(error: Exception) -> str:
    """What a user can mend gets no traceback."""
    if isinstance(error, ValueError | OSError):
        return f"Error: {error}"
    return "".join(traceback.format_exception(error)).rstrip()


@contextmanager
def stopping_at_errors() -> Iterator[None]:
    """For an input function. If it raised, Snakemake would take the old output as it is."""
    try:
        yield
    except Exception as error:
        stop(describe(error))
