"""Judge the theories against the simulation."""

from pathlib import Path
from typing import Any

from inertial_abp.sweep.analysis.validity import validity_table
from inertial_abp.sweep.storage.tables import read_table, write_table


def main(msd: Path, theory: Path, validity: Path, settings: dict[str, Any]) -> None:
    measured, predicted = read_table(msd, settings), read_table(theory, settings)
    table = validity_table(measured, predicted, settings["theories"], settings["tolerance"])
    write_table(validity, table, settings)
