"""Pass the settings from the main Snakemake to its jobs.

A job on a cluster starts a Snakemake of its own, which reads the Snakefile again, perhaps days
later. If it read the config again too, it might make other files than it was submitted to make.
"""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from ..base.fingerprint import settings_fingerprint
from ..output.atomic import write_text
from .invocation import Invocation
from .stopping import stop

_FOLDER = Path(".snakemake/inertial_abp")


class Submission:
    """The values travel in a file, since long axes would not fit into the environment."""

    def __init__(self, invocation: Invocation) -> None:
        self._variable = f"INERTIAL_ABP_{settings_fingerprint(invocation.modules)}"
        self._is_job = invocation.is_job
        self._values: dict[str, Any] = self._received() if self._is_job else {}

    def settled(self, name: str, decide: Callable[[], Any]) -> Any:
        """What `decide` returned in the main Snakemake. JSON must be able to hold it."""
        if name not in self._values:
            self._values[name] = decide()
        return self._values[name]

    def hand_over(self) -> str:
        """Write the file, and return the name of the environment variable that has its path."""
        if not self._is_job:
            file = _FOLDER.absolute() / f"{settings_fingerprint(self._values)}.json"
            if not file.exists():
                write_text(file, json.dumps(self._values))
            # Snakemake does not quote a variable safely for the shell.
            os.environ[self._variable] = quote(bytes(file))
        return self._variable

    def _received(self) -> dict[str, Any]:
        try:
            file = unquote(os.environ[self._variable], errors="surrogateescape")
            return json.loads(Path(file).read_bytes())
        except (KeyError, OSError) as error:
            stop(
                f"Error: this job cannot find the settings that it was submitted with ({error}). "
                "It needs the environment and the .snakemake folder of the Snakemake that sent it."
            )
