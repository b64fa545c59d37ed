"""A figure that keeps its style wherever it is shown or saved."""

from contextlib import AbstractContextManager
from typing import Any

import matplotlib
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ...output.figures.style import DPI, journal_style


class StyledFigure(Figure):
    """Matplotlib looks up fonts and the settings for saving only when it renders a figure.

    By then a figure from `abp.figure` has left our style, and would get the caller's settings.
    """

    def __init__(self, settings: dict[str, Any]) -> None:
        """`settings` are matplotlib's, and apply on top of our style."""
        self._style_settings = settings
        with self.style():
            super().__init__(dpi=DPI, layout="constrained")
        FigureCanvasAgg(self)  # it measures texts

    def style(self) -> AbstractContextManager[None]:
        # The workflow writes no SVG, so how to write one is left to the caller.
        svg: dict[Any, Any] = dict(matplotlib.rcParams.find_all(r"^svg\."))
        return journal_style(svg, self._style_settings)

    def draw(self, renderer: RendererBase) -> None:
        with self.style():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with self.style():
            super().savefig(*arguments, **options)
