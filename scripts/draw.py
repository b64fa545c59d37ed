"""Draw one figure as PDF and PNG, and record how, so that `abp.figure` can draw it again."""

from pathlib import Path
from typing import Any

from inertial_abp.output.figures.style import save
from inertial_abp.sweep.figures.drawing import Recipe, draw


def main(
    tables: list[Path],
    pdf: Path,
    png: Path,
    record: Path,
    figure: str,
    settings: dict[str, Any],
    held: dict[str, float],
    look: dict[str, Any],
) -> None:
    recipe = Recipe(figure, settings, held, **look)
    drawn = draw(recipe, tables)
    with drawn.style():
        save(drawn, pdf, png)
    recipe.write(record)
