"""`iabp init` and `iabp run`: the packaged workflow, in any folder."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..base.checkout import WORKFLOW
from ..engine.cores import profile_or_cluster_sets_cores
from ..output.atomic import write_text


def init(
    profile: Annotated[
        str | None, typer.Option(help="Also copy this profile, to edit: slurm or cluster-generic.")
    ] = None,
) -> None:
    """Write the commented config.yaml into this folder. Nothing is ever overwritten."""
    names = [Path("config.yaml")]
    if profile is not None:
        if not _shipped_profile(profile):
            raise typer.BadParameter("use slurm or cluster-generic", param_hint="--profile")
        folder = WORKFLOW / "profiles" / Path(profile).name
        names += [file.relative_to(WORKFLOW) for file in sorted(folder.iterdir())]
    if all(name.exists() for name in names):
        sys.exit(f"Error: {names[-1]} already exists. Move it away to start again.")
    for name in names:
        if name.exists():
            print(f"Kept {name}.")
            continue
        try:
            write_text(name, (WORKFLOW / name).read_text(encoding="utf-8"))
            if name.suffix == ".sh":
                name.chmod(0o755)
        except OSError as error:
            sys.exit(f"Error: {error}")
        print(f"Wrote {name}.")
    print("Edit the settings, then start with: iabp run --cores 2")


def run(context: typer.Context) -> None:
    """Run the sweep in this folder, and redo only what has changed.

    \b
    iabp run --cores 2                           everything, as config.yaml says
    iabp run --cores 2 tables                    the tables only; or paper, or any result's path
    iabp run --cores 2 --config "mass=[0, 0.3]"  with other settings
    iabp run --cores 2 --configfile robot.yaml   with those of a file
    iabp run --dry-run                           what it would do, and what that costs
    iabp run --profile slurm                     on a cluster; or cluster-generic

    All arguments go to Snakemake, and `snakemake --help` lists the others. A profile is your copy
    under profiles/, if there is one.
    """
    # These are slow to import, and the other commands do not need them.
    from ..sweep.config.reader import ConfigError
    from .config_flags import mend_config_flags

    try:
        typed = mend_config_flags(context.args)
    except ConfigError as error:
        print(f"Error in the config: {error}", file=sys.stderr)
        raise typer.Exit(2) from None
    arguments: list[str] = []
    for argument in typed:
        arguments += argument.split("=", 1) if argument.startswith("--profile=") else [argument]
    for index, flag in enumerate(arguments[:-1]):
        if flag == "--profile":
            arguments[index + 1] = _locate_profile(arguments[index + 1])
    _provide_home_and_cache()
    if Path("default").exists():
        # Snakemake would take that folder for the profile. A later --workflow-profile still wins.
        arguments = ["--workflow-profile", str(WORKFLOW / "profiles" / "default"), *arguments]
    arguments = ["--snakefile", str(WORKFLOW / "Snakefile"), *arguments]
    # The Makefile sets this. A typed --cores would override a cluster profile's, and each job
    # would then ask the scheduler for as many CPUs as this machine has.
    default_cores = os.environ.pop("_IABP_DEFAULT_CORES", None)
    if default_cores and not profile_or_cluster_sets_cores(arguments):
        arguments = [f"--cores={default_cores}", *arguments]  # a later --cores wins
    snakemake = [sys.executable, "-P", "-m", "snakemake"]  # -P: no imports from this folder
    os.execv(sys.executable, [*snakemake, *arguments])


def _provide_home_and_cache() -> None:
    """Snakemake cannot start without them, and a container's user may have neither."""
    if not _has_cache_folder():
        os.environ["XDG_CACHE_HOME"] = str(Path(".snakemake", "cache").absolute())
    try:
        Path.home()
    except RuntimeError:  # HOME is not set, and the user id has no entry in /etc/passwd
        os.environ["HOME"] = str(Path(".snakemake").absolute())


def _has_cache_folder() -> bool:
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "snakemake")
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return False
    return os.access(folder, os.W_OK)


def _shipped_profile(name: str) -> Path | None:
    path = WORKFLOW / "profiles" / name.removeprefix("profiles/")
    return path if (path / "config.yaml").exists() and path.parent.name == "profiles" else None


def _locate_profile(name: str) -> str:
    for path in (Path(name), Path("profiles", name), _shipped_profile(name)):
        if path and path.exists():
            return str(path.absolute())
    return name  # Snakemake also looks in the user's own configuration folder
