"""The sweep's figures, as matplotlib objects."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from ..output.figures.user_style import read_style
from ..sweep.config.model import FIGURE_WIDTH
from ..sweep.figures.drawing import draw
from ..sweep.figures.results_folder import find_figure
from . import arguments

if TYPE_CHECKING:  # our own modules must import matplotlib first; see output/figures/__init__.py
    from matplotlib.figure import Figure

_SCREEN_DPI = 100


def figure(
    name: str,
    results: str | os.PathLike[str] = "results",
    *,
    width: float | None = None,
    style: str | os.PathLike[str] | None = None,
) -> "Figure":
    """One of a sweep's figures, to change or to save in another format.

    `name` is the figure's file name without the suffix, such as "validity_map". `results` is the
    sweep's results folder. Nothing outside it is read, and nothing is simulated or written.

    `width` is in inches, from 3.2 to 12. `style` is the path of a matplotlib style file, or the
    name of a built-in style. Without them, the figure has the width and style that the workflow
    drew it with.

    >>> figure("validity_map", width=3.27).savefig("validity_map.svg")
    """
    if not isinstance(results, str | os.PathLike):
        raise ValueError(f"results must be the path of a folder, got {results!r}")
    recipe, tables = find_figure(Path(results).expanduser(), str(name))
    if width is not None:
        recipe = recipe._replace(width=arguments.number("width", width, *FIGURE_WIDTH))
    if style is not None:
        recipe = recipe._replace(style=_style_text(style))
    drawn = draw(recipe, tables)
    drawn.set_dpi(_SCREEN_DPI)  # files keep the resolution that the style gives
    return drawn


def _style_text(style: object) -> str:
    if not isinstance(style, str | os.PathLike):
        raise ValueError(f"style must be the path of a style file or a style's name, got {style!r}")
    try:
        return read_style(os.fspath(style))
    except ValueError as error:
        raise ValueError(f"style = {os.fspath(style)!r}: {error}") from None
