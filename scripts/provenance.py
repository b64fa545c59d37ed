"""Record the config, versions, commit and checksums of a complete set of results."""

import json
from pathlib import Path

import yaml

from inertial_abp.output.atomic import write_text
from inertial_abp.sweep.reporting.provenance import provenance
from inertial_abp.sweep.storage.layout import RunFolder


def main(config: Path, results: list[Path], record: Path, runs: list[RunFolder]) -> None:
    files = sorted(results) + [Path(file) for folder in runs for file in folder.files()]
    content = provenance(yaml.safe_load(config.read_bytes()), record.parent, files)
    write_text(record, json.dumps(content, indent=2) + "\n")
