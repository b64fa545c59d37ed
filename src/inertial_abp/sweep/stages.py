"""The settings of each stage after the simulation, as files that the rules depend on.

A stage's file is named after its content, which includes a fingerprint of the stage's code. So a
stage is redone exactly when its settings or code change. Snakemake's own triggers would miss an
edit to the library, and are lost with the .snakemake folder.
"""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..config.model import Config
from ..fingerprint import settings_fingerprint, simulator_fingerprint, source_fingerprint

_GRID = ["beta", "speed", "times"]
_NUMERICS = ["analysis", "theory", "storage", "sweep"]


class Stages:
    def __init__(self, config: Config, scripts: Path) -> None:
        general = config.model_dump(exclude={"results"})
        sweep, paper = asdict(config.sweep_ensemble()), asdict(config.paper_ensemble())
        pooling = [*sweep, "resamples", "confidence"]
        drawing = ["beta_definition", "confidence"]
        code = source_fingerprint(*_NUMERICS, scripts)
        figure_code = source_fingerprint("figures")

        def stage(ensemble: dict[str, Any], keys: list[str], **more: object) -> dict[str, Any]:
            return {key: (general | ensemble)[key] for key in keys} | {"code": code} | more

        self._settings = {
            "aggregate": stage(sweep, pooling, simulator=simulator_fingerprint()),
            "theory": stage(sweep, [*_GRID, "theories"]),
            "hierarchy": stage(sweep, [*_GRID, "wavenumbers"]),
            "maps": stage(sweep, [*_GRID, "theories", "wavenumbers"]),
            "validity": stage(sweep, [*pooling, "theories", "tolerance"]),
            "boundary": stage(sweep, ["speed", "times", "theories", "tolerance"]),
            "figures": stage(sweep, [*drawing, "tolerance", "times"], figures=figure_code),
            "paper_aggregate": stage(paper, pooling, simulator=simulator_fingerprint()),
            "paper_theory": stage(paper, _GRID),
            "paper_figures": stage(paper, drawing, figures=figure_code),
            "report": stage({}, [], config=general, figures=figure_code),
        }
        self.names = list(self._settings)

    def path(self, name: str) -> str:
        return f".settings/{name}/{settings_fingerprint(self._settings[name])}.json"

    def text(self, name: str) -> str:
        return json.dumps(self._settings[name])
