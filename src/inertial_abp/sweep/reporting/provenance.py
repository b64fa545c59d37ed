"""Where results came from. Only this record has dates and paths; the results have none."""

import platform
from collections.abc import Iterable
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any

from ... import __version__
from ...base.checkout import commit
from ...base.fingerprint import checksum

_DISTRIBUTIONS = (
    *("snakemake", "numba", "llvmlite", "numpy", "scipy"),
    *("pandas", "pyarrow", "matplotlib"),
)


def versions(simulator: str) -> dict[str, str]:
    installed = {name: metadata.version(name) for name in _DISTRIBUTIONS}
    return {
        "inertial-abp": __version__,
        **installed,
        "python": platform.python_version(),
        "simulator": simulator,
    }


def provenance(
    config: dict[str, Any],
    style: dict[str, str] | None,
    simulator: str,
    folder: Path,
    files: Iterable[Path],
) -> dict[str, Any]:
    return {
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "folder": str(folder.resolve()),
        "platform": platform.platform(),
        "commit": commit(),
        "versions": versions(simulator),
        "config": config,
        "figure_style": style,
        "sha256": {file.relative_to(folder).as_posix(): checksum(file) for file in files},
    }
