"""Record the config, versions, commit and checksums of a complete set of results."""

import json
from pathlib import Path

import yaml

from inertial_abp.output.atomic import write_text
from inertial_abp.sweep.reporting.provenance import provenance


def main(config: Path, results: list[Path], record: Path, runs: list[Path]) -> None:
    content = provenance(yaml.safe_load(config.read_bytes()), record.parent, sorted(results) + runs)
    write_text(record, json.dumps(content, indent=2) + "\n")
