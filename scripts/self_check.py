"""Stop the workflow if the simulation disagrees with the exact MSD."""

import sys
from pathlib import Path

from inertial_abp.analysis.self_check import describe, self_check_table
from inertial_abp.storage.atomic import write_text
from inertial_abp.storage.tables import read_table
from inertial_abp.sweep.script import run_script


def main(msd_file: str, output: str) -> None:
    table = self_check_table(read_table(Path(msd_file)))
    if (table.outcome == "disagrees").any():
        raise ValueError(describe(table))
    print(describe(table), file=sys.stderr)
    write_text(Path(output), describe(table) + "\n")


run_script(main)
