"""Where results came from. Dates and paths live here, so that the results themselves have none."""

import json
import platform
import subprocess
from collections.abc import Iterable
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any

from ...base.checkout import WORKFLOW
from ...base.fingerprint import checksum

_DISTRIBUTIONS = (
    *("inertial-abp", "snakemake", "numba", "llvmlite", "numpy", "scipy"),
    *("pandas", "pyarrow", "matplotlib"),
)


def versions(simulator: str) -> dict[str, str]:
    installed = {name: metadata.version(name) for name in _DISTRIBUTIONS}
    return {
        **installed,
        "python": platform.python_version(),
        "simulator": simulator,
    }


def provenance(
    config: dict[str, Any], simulator: str, folder: Path, files: Iterable[Path]
) -> dict[str, Any]:
    return {
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "folder": str(folder.resolve()),
        "platform": platform.platform(),
        "commit": _commit(),
        "versions": versions(simulator),
        "config": config,
        "sha256": {file.relative_to(folder).as_posix(): checksum(file) for file in files},
    }


def _commit() -> str | None:
    """Of the checkout, or of the git URL that pip installed from; a plain wheel has none."""
    if not (WORKFLOW / ".git").exists():
        origin = metadata.distribution("inertial-abp").read_text("direct_url.json")
        return json.loads(origin or "{}").get("vcs_info", {}).get("commit_id")
    command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    try:
        return subprocess.check_output(command, cwd=WORKFLOW, text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        return None
