"""Short digests of source code and settings. They name caches and results, so none goes stale."""

import hashlib
import json
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_LENGTH = 12


@cache
def source_fingerprint(*parts: str | Path) -> str:
    """Digest of the Python files at or under `parts`, which may be relative to the package."""
    digest = hashlib.sha256()
    for part in parts:
        path = PACKAGE / part
        for file in sorted(path.rglob("[!.]*.py")) if path.is_dir() else [path]:
            digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:_LENGTH]


def simulator_fingerprint() -> str:
    """Changes with any edit to the code that a simulated number depends on."""
    return source_fingerprint("simulation", "theory/exact.py")  # the bias is taken against `exact`


def settings_fingerprint(settings: object) -> str:
    return hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()[:_LENGTH]
