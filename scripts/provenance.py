"""Record the config, versions, commit and checksums of a complete set of results."""

import json
from pathlib import Path

from inertial_abp.config.model import Config
from inertial_abp.storage.atomic import write_text
from inertial_abp.sweep.provenance import provenance
from inertial_abp.sweep.script import read_settings, run_script


def main(settings_file: str, *files: str) -> None:
    *results, output = map(Path, files)
    folder, settings = output.parent, read_settings(settings_file)["config"]
    config = Config.model_validate(settings | {"results": str(folder)})
    runs = [folder / path for path in config.sweep_ensemble().paths()]
    runs += [folder / "paper" / path for path in config.paper_ensemble().paths()]
    # Users may have deleted run files to make room; the tables then stand without them.
    listed = sorted(results) + [run for run in runs if run.exists()]
    write_text(output, json.dumps(provenance(settings, folder, listed), indent=2) + "\n")


run_script(main)
