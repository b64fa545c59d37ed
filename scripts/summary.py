"""Write the report's summary page, and the text that the report opens with."""

from pathlib import Path

from inertial_abp.storage.atomic import write_text
from inertial_abp.storage.tables import read_table
from inertial_abp.sweep.provenance import versions
from inertial_abp.sweep.script import read_settings, run_script
from inertial_abp.sweep.summary import headlines, opening_text, summary_page


def main(settings_file: str, *files: str) -> None:
    *tables, page, opening = map(Path, files)
    config = read_settings(settings_file)["config"]
    msd, validity, boundary, check = map(read_table, tables)
    findings = headlines(config, msd, boundary, check)
    write_text(page, summary_page(findings, config, versions(), validity, boundary, check))
    write_text(opening, opening_text(findings))


run_script(main)
