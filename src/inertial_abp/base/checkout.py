"""Where this code lives, in a checkout or an installed wheel, and whether it is the one meant."""

import contextlib
import json
import subprocess
from pathlib import Path

from .fingerprint import PACKAGE, source_fingerprint

_IN_WHEEL = PACKAGE / "_workflow"
WORKFLOW = _IN_WHEEL if _IN_WHEEL.is_dir() else PACKAGE.parent.parent


def foreign_code(folder: Path) -> str | None:
    """A complaint if `folder` is a checkout whose library is not the code that is running."""
    theirs = (folder / "src" / PACKAGE.name).resolve()
    if theirs == PACKAGE or not theirs.is_dir():
        return None
    parts = [
        path.name for path in sorted(theirs.iterdir()) if path.is_dir() or path.suffix == ".py"
    ]
    with contextlib.suppress(FileNotFoundError):
        if source_fingerprint(*parts) == source_fingerprint(*(theirs / part for part in parts)):
            return None
    return (
        f"this Python runs the code in {PACKAGE}, which differs from {theirs}. "
        "Run `make setup` in that checkout, and use its .venv."
    )


def commit() -> str | None:
    """The git commit of this code, ending in -dirty if it was edited. A plain wheel has none."""
    if not (WORKFLOW / ".git").exists():
        return _commit_that_pip_installed()
    command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    try:
        described = subprocess.check_output(command, cwd=WORKFLOW, stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        return None
    return described.decode().strip()


def _commit_that_pip_installed() -> str | None:
    from importlib import metadata  # slow to import, and seldom needed

    origin = metadata.distribution("inertial-abp").read_text("direct_url.json")
    return json.loads(origin or "{}").get("vcs_info", {}).get("commit_id")
