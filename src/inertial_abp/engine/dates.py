"""Snakemake fails a job whose input is dated in the future, as after a zip across time zones."""

import os
import time
from contextlib import suppress
from pathlib import Path

_START = time.time()


def keep_from_the_future(*files: str | Path) -> None:
    """All such files get one date, so that none is newer than another."""
    for file in files:
        with suppress(OSError):  # it is missing, or another user's
            if Path(file).stat().st_mtime > time.time():
                os.utime(file, (_START, _START))
