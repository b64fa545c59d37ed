"""Write the findings: as text, as the report's opening, and on its page of tables."""

from pathlib import Path

import yaml

from inertial_abp.output.atomic import write_text
from inertial_abp.sweep.reporting.findings import findings
from inertial_abp.sweep.reporting.page import opening_text, summary_page
from inertial_abp.sweep.reporting.provenance import versions
from inertial_abp.sweep.storage.tables import read_table


def main(config: Path, text: Path, opening: Path, page: Path, **tables: Path) -> None:
    settings = yaml.safe_load(config.read_bytes())
    msd, validity, boundary, check = map(read_table, tables.values())
    found = findings(settings, msd, validity, boundary, check)
    write_text(text, "\n".join(found) + "\n")
    write_text(opening, opening_text(found))
    software = versions(settings["scheme"])
    write_text(page, summary_page(found, settings, software, validity, boundary, check))
