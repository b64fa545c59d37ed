"""The config flags of the profiles in use. Snakemake forgets one if the same flag is typed."""

import io
import os
from contextlib import chdir, redirect_stderr
from pathlib import Path


def config_flags_of_profiles(other_arguments: list[str]) -> tuple[list[str], list[str]]:
    """The profiles' config files and `key=value` entries.

    They are what Snakemake's parser finds in a command line whose own config flags are taken out.
    """
    from snakemake.cli import parse_args

    # By now Snakemake has obeyed --directory, but a profile's path starts from the first folder.
    for start in (Path(), Path(os.environ.get("PWD", ""))):
        try:
            with chdir(start), redirect_stderr(io.StringIO()):
                parsed = parse_args(other_arguments)[1]
                files = [str(Path(file).absolute()) for file in parsed.configfile or ()]
                return files, list(parsed.config or ())
        except (Exception, SystemExit):  # Only a warning depends on the answer.
            continue
    return [], []
