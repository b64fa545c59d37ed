"""Stop the workflow with a message, even in places where Snakemake would carry on."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn


def stop(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    raise SystemExit(2)


def describe(error: Exception) -> str:
    """An error that the user can fix is given without a traceback."""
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
