"""Find out whether Snakemake's arguments and profiles leave the number of cores open."""

import io
from contextlib import redirect_stderr, redirect_stdout

_LOCAL_EXECUTORS = (None, "local", "dryrun", "touch")


def is_local_without_cores(arguments: list[str]) -> bool:
    """Whether the jobs run on this machine, and neither a flag nor a profile sets `cores`."""
    from snakemake.cli import parse_args  # slow to import

    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            parsed = parse_args(arguments)[1]
    except (Exception, SystemExit):
        return False  # Snakemake is about to report the same fault itself
    return parsed.cores is None and parsed.executor in _LOCAL_EXECUTORS
