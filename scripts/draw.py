"""Draw a figure with `draw` of its module in inertial_abp.sweep.figures."""

import importlib
from pathlib import Path
from typing import Any

from inertial_abp.base.grid import Grid
from inertial_abp.output.figures.style import journal_style, save
from inertial_abp.sweep.analysis.error_maps import without_residue
from inertial_abp.sweep.analysis.pairs import rows_at
from inertial_abp.sweep.storage.tables import read_table


def main(
    tables: list[Path],
    pdf: Path,
    png: Path,
    module: str,
    settings: dict[str, Any],
    held: dict[str, float],
) -> None:
    """It shows the rows that have the `held` values."""
    draw = importlib.import_module(f"inertial_abp.sweep.figures.{module}").draw
    shown = [rows_at(read_table(table, settings), **held) for table in tables]
    held = dict(zip(held, without_residue([*held.values()]), strict=True))
    goes_without_saying = not (Grid.from_settings(settings).swept or any(held.values()))
    with journal_style():
        save(draw(settings | {"held": {} if goes_without_saying else held}, *shown), pdf, png)
