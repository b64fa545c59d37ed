"""Judge the theories against the simulation, and the simulation against the exact MSD."""

from pathlib import Path

from inertial_abp.analysis.self_check import self_check_table
from inertial_abp.analysis.validity import validity_table
from inertial_abp.storage.tables import read_table, write_table
from inertial_abp.sweep.script import read_settings, run_script


def main(settings_file: str, msd_file: str, theory_file: str, validity: str, check: str) -> None:
    settings = read_settings(settings_file)
    msd, theory = read_table(Path(msd_file)), read_table(Path(theory_file))
    table = validity_table(msd, theory, settings["theories"], settings["tolerance"])
    write_table(Path(validity), table, settings)
    write_table(Path(check), self_check_table(msd), settings)


run_script(main)
