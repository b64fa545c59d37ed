"""Write the numbers that each figure shows, as CSV files in a folder named after the figure."""

from pathlib import Path
from typing import Any

from inertial_abp.output.csv import write_csv
from inertial_abp.sweep.figures.drawing import Recipe, published_data


def main(
    files: list[Path],
    settings: dict[str, dict[str, Any]],
    held: dict[str, dict[str, float]],
    **tables: list[Path],
) -> None:
    """`settings`, `held` and `tables` have an entry for each figure."""
    paths = {(file.parent.name, file.stem): file for file in files}
    for figure in tables:
        recipe = Recipe(figure, settings[figure], held[figure])
        for name, table in published_data(recipe, tables[figure]).items():
            write_csv(paths[figure, name], table)
