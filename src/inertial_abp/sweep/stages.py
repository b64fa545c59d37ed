"""The settings of each stage after the simulation, as files that the rules depend on.

A stage's file is named after its content, which includes fingerprints of the code and of the stages
that it reads. So a stage is redone whenever one of them changes. Snakemake's own triggers miss an
edit to the library, and are lost with the .snakemake folder or with the files' dates.
"""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..config.model import Config
from ..fingerprint import settings_fingerprint, source_fingerprint
from ..revision import revision

_GRID = ["beta", "speed", "times"]
_NUMERICS = ["analysis", "theory", "storage", "sweep"]
_MADE_FROM = {  # in the order of the workflow
    "validity": ["aggregate", "theory"],
    "figures": ["validity", "maps"],
    "paper_figures": ["paper_aggregate", "paper_theory"],
    "report": ["figures", "paper_figures", "hierarchy", "boundary"],
}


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
            "aggregate": stage(sweep, pooling, simulator=revision(sweep["scheme"])),
            "theory": stage(sweep, [*_GRID, "theories"]),
            "hierarchy": stage(sweep, [*_GRID, "wavenumbers"]),
            "maps": stage(sweep, [*_GRID, "theories", "wavenumbers"]),
            "validity": stage(sweep, [*pooling, "theories", "tolerance"]),
            "boundary": stage(sweep, ["speed", "times", "theories", "tolerance"]),
            "figures": stage(sweep, [*drawing, "tolerance", "times"], figures=figure_code),
            "paper_aggregate": stage(paper, pooling, simulator=revision(paper["scheme"])),
            "paper_theory": stage(paper, _GRID),
            "paper_figures": stage(paper, drawing, figures=figure_code),
            "report": stage({}, [], config=general),
        }
        for name, sources in _MADE_FROM.items():
            digests = [settings_fingerprint(self._settings[source]) for source in sources]
            self._settings[name]["inputs"] = settings_fingerprint(digests)
        self.names = list(self._settings)

    def path(self, name: str) -> str:
        return f".settings/{name}/{settings_fingerprint(self._settings[name])}.json"

    def text(self, name: str) -> str:
        return json.dumps(self._settings[name])
