"""Draw the figure that the outputs are named after."""

import importlib
from pathlib import Path

from inertial_abp.figures.style import journal_style, save
from inertial_abp.storage.tables import read_table
from inertial_abp.sweep.script import read_settings, run_script


def main(settings_file: str, *files: str) -> None:
    *tables, pdf, png = map(Path, files)
    module = importlib.import_module(f"inertial_abp.figures.{pdf.stem}")
    with journal_style():
        figure = module.draw(read_settings(settings_file), *map(read_table, tables))
        save(figure, pdf)
        save(figure, png)


run_script(main)
