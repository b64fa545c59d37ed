"""What the profiles in use say, found by running Snakemake's own parser on a command line."""

import io
import os
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

# The beginnings of --profile, --workflow-profile and --executor, which may be abbreviated.
_FLAGS_THAT_SET_CORES = ("--pro", "--workflow-p", "--exe", "-e")
_LOCAL_EXECUTORS = (None, "local", "dryrun", "touch")


def config_flags_of_profiles(other_arguments: list[str]) -> tuple[list[str], list[str]]:
    """The profiles' config files and `key=value` entries, which a typed flag would replace.

    `other_arguments` are the command line without its own config flags.
    """
    # By now Snakemake has obeyed --directory, but a profile's path starts from the first folder.
    for start in filter(Path.is_dir, [Path(), Path(os.environ.get("PWD", ""))]):
        with chdir(start):
            if parsed := _parsed(other_arguments):
                files = [str(Path(file).absolute()) for file in parsed.configfile or ()]
                return files, list(parsed.config or ())
    return [], []


def profile_or_cluster_sets_cores(arguments: list[str]) -> bool:
    """False if Snakemake, with these arguments, would run locally and take any --cores."""
    has_flag = any(argument.startswith(_FLAGS_THAT_SET_CORES) for argument in arguments)
    if not has_flag and "SNAKEMAKE_PROFILE" not in os.environ:
        return False
    parsed = _parsed(arguments)
    return bool(parsed) and (parsed.cores is not None or parsed.executor not in _LOCAL_EXECUTORS)


def _parsed(arguments: list[str]) -> Any:
    """None if Snakemake rejects them. If that matters, Snakemake reports the fault itself."""
    from snakemake.cli import parse_args  # This takes a second, so the usual case avoids it.

    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            return parse_args(arguments)[1]
    except (Exception, SystemExit):
        return None
