"""Write the findings: as text, as the report's opening, and on its page of tables."""

from pathlib import Path
from typing import Any

from inertial_abp.output.atomic import write_text
from inertial_abp.sweep.reporting.findings import findings
from inertial_abp.sweep.reporting.page import opening_text, summary_page
from inertial_abp.sweep.reporting.provenance import versions
from inertial_abp.sweep.storage.tables import read_table


def main(
    text: Path,
    opening: Path,
    page: Path,
    config: dict[str, Any],
    settings: dict[str, Any],
    **tables: Path,
) -> None:
    msd, validity, boundary, check = (read_table(table, settings) for table in tables.values())
    found = findings(config, msd, validity, boundary, check)
    write_text(text, "\n".join(found) + "\n")
    write_text(opening, opening_text(found))
    software = versions(settings["simulator"])
    write_text(page, summary_page(found, config, software, validity, boundary, check))
