"""Stop the workflow if the simulation disagrees with the exact MSD."""

from pathlib import Path
from typing import Any

from inertial_abp.output.atomic import write_text
from inertial_abp.sweep.analysis.self_check import describe
from inertial_abp.sweep.storage.tables import read_table


def main(self_check: Path, msd: Path, passed: Path, settings: dict[str, Any]) -> None:
    table = read_table(self_check, settings)
    outcome = describe(table, read_table(msd, settings))
    if (table.outcome == "disagrees").any():
        raise ValueError(outcome)
    write_text(passed, outcome + "\n")
