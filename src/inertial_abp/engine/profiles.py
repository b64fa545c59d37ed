"""The config flags of the profiles in use. Snakemake forgets one if the same flag is typed."""

import io
import os
from contextlib import chdir, redirect_stderr
from pathlib import Path


def config_flags_of_profiles(other_arguments: list[str]) -> tuple[list[str], list[str]]:
    """Their config files and `key=value` entries: what Snakemake makes of the other arguments."""
    from snakemake.cli import parse_args

    # By now it has obeyed any --directory, but a profile is named from where it was started.
    for start in (Path(), Path(os.environ.get("PWD", ""))):
        try:
            with chdir(start), redirect_stderr(io.StringIO()):
                parsed = parse_args(other_arguments)[1]
                files = [str(Path(file).absolute()) for file in parsed.configfile or ()]
                return files, list(parsed.config or ())
        except (Exception, SystemExit):  # only a warning rests on this
            continue
    return [], []
