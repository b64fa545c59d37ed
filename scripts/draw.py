"""Draw a figure with `draw` of the module of its name in inertial_abp.sweep.figures."""

import importlib
from pathlib import Path
from typing import Any

from inertial_abp.output.figures.style import journal_style, save
from inertial_abp.sweep.storage.tables import read_table


def main(figure: str, settings: dict[str, Any], pdf: Path, png: Path, **tables: Path) -> None:
    module = importlib.import_module(f"inertial_abp.sweep.figures.{figure}")
    with journal_style():
        save(module.draw(settings, *map(read_table, tables.values())), pdf, png)
