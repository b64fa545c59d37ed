"""Repair file dates that lie in the future, as after unzipping in another time zone.

Snakemake fails a job whose input has such a date.
"""

import os
import time
from contextlib import suppress
from pathlib import Path

_START = time.time()


def keep_from_the_future(*files: str | Path) -> None:
    """All such files get the same date, so that none seems newer than another."""
    for file in files:
        with suppress(OSError):  # The file is missing, or belongs to another user.
            if Path(file).stat().st_mtime > time.time():
                os.utime(file, (_START, _START))
