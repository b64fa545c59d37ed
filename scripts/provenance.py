"""Record the config, versions, commit and checksums of a complete set of results."""

import json
from pathlib import Path
from typing import Any

from inertial_abp.output.atomic import write_text
from inertial_abp.sweep.reporting.provenance import provenance
from inertial_abp.sweep.storage.tables import check_settings


def main(
    results: list[Path],
    runs: list[Path],
    paper_runs: list[Path],
    record: Path,
    config: dict[str, Any],
    style: dict[str, str] | None,
    settings: dict[str, Any],
    paper_settings: dict[str, Any],
) -> None:
    for table in (file for file in results if file.suffix == ".parquet"):
        check_settings(
            table, paper_settings if table.parent == record.parent / "paper" else settings
        )
    files = [*sorted(results), *runs, *paper_runs]
    content = provenance(config, style, settings["simulator"], record.parent, files)
    write_text(record, json.dumps(content, indent=2) + "\n")
