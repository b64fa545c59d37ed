"""Find out whether a profile or a cluster's executor decides the number of cores."""

import io
import os
from contextlib import redirect_stderr, redirect_stdout

# The beginnings of --profile, --workflow-profile and --executor, which may be abbreviated.
_FLAGS_THAT_DECIDE = ("--pro", "--workflow-p", "--exe", "-e")
_LOCAL_EXECUTORS = (None, "local", "dryrun", "touch")


def profile_or_cluster_sets_cores(arguments: list[str]) -> bool:
    """False if Snakemake, with these arguments, would run locally and take any --cores."""
    has_flag = any(argument.startswith(_FLAGS_THAT_DECIDE) for argument in arguments)
    if not has_flag and "SNAKEMAKE_PROFILE" not in os.environ:
        return False

    from snakemake.cli import parse_args  # takes about a second, so the usual case avoids it

    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            parsed = parse_args(arguments)[1]
    except (Exception, SystemExit):
        return False  # Snakemake is about to report the same fault itself
    return parsed.cores is not None or parsed.executor not in _LOCAL_EXECUTORS
