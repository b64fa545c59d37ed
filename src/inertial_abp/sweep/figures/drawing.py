"""From tables to a figure, or to the numbers behind it."""

import importlib
import json
from pathlib import Path
from types import ModuleType
from typing import Any, Literal, NamedTuple, Self

import pandas as pd

from ...base.grid import Grid
from ...output.atomic import write_text
from ...output.figures.style import BetaScale
from ...output.figures.user_style import style_settings
from ..analysis.pairs import rows_at
from ..analysis.residue import without_residue
from ..storage.figure_files import KINDS
from ..storage.tables import read_table
from .page import Page
from .styled_figure import StyledFigure


class Recipe(NamedTuple):
    """All that is needed to draw a figure, apart from its tables."""

    figure: str
    settings: dict[str, Any]
    """A table that was made with other settings is refused."""
    held: dict[str, float]
    """The figure shows only the rows with these values."""
    width: float | Literal["auto"] = "auto"
    style: str = ""
    """The content of a style file."""

    def write(self, path: Path) -> None:
        write_text(path, json.dumps(self._asdict()) + "\n")

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            return cls(**json.loads(path.read_bytes()))
        except (ValueError, TypeError) as error:
            raise ValueError(
                f"{path} is truncated or corrupt ({error}). Start the workflow to write it again."
            ) from None


def draw(recipe: Recipe, tables: list[Path]) -> StyledFigure:
    data = _data(recipe, tables)
    figure = StyledFigure(style_settings(recipe.style))
    with figure.style():
        page = Page(figure, recipe.width)
        _module(recipe).draw(page, recipe.settings | {"held": _worth_naming(recipe)}, **data)
        page.finish()
    return figure


def published_data(recipe: Recipe, tables: list[Path]) -> dict[str, pd.DataFrame]:
    """The numbers that `draw` shows, with added columns so that each table can be read alone."""
    scale, data, published = BetaScale(recipe.settings), _data(recipe, tables), {}
    for name in KINDS[recipe.figure].data:
        table = data[name].assign(**{key: recipe.held[key] for key in _worth_naming(recipe)})
        if scale.is_root:
            table.insert(table.columns.get_loc("beta") + 1, "sqrt_beta", scale(table.beta))
        published[name] = table
    return published


def _module(recipe: Recipe) -> ModuleType:
    # Loaded by name, so that an edit to one figure's module redraws only that figure.
    return importlib.import_module(f"{__package__}.{KINDS[recipe.figure].module}")


def _data(recipe: Recipe, tables: list[Path]) -> dict[str, pd.DataFrame]:
    shown = [rows_at(read_table(table, recipe.settings), **recipe.held) for table in tables]
    return _module(recipe).data(recipe.settings, *shown)


def _worth_naming(recipe: Recipe) -> dict[str, float]:
    """The held values, unless the whole sweep has neither mass nor chirality."""
    held = dict(zip(recipe.held, without_residue(recipe.held.values()), strict=True))
    if Grid.from_settings(recipe.settings).swept or any(held.values()):
        return held
    return {}
