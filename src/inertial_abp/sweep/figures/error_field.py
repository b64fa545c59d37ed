"""What the two maps share: a panel a theory, filled with colour and crossed by contours."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from ...output.figures.style import BetaScale, theory_label, title
from .zero_log_axis import ZeroLogAxis

_HALO = withStroke(linewidth=2.0, foreground="white")


def approximate_theories(errors: pd.DataFrame) -> list[str]:
    return [name for name in errors.theory.unique() if name != "exact"] or ["exact"]


class ErrorField:
    """One theory's error over β and one other column of the table."""

    def __init__(self, axes: Axes, errors: pd.DataFrame, other: str, scale: BetaScale) -> None:
        table = errors.pivot(index=other, columns="beta", values="error")
        self.axes, self._values = axes, table.to_numpy()
        self.x, self.y = ZeroLogAxis(scale(table.columns)), ZeroLogAxis(table.index)

    def _patches(self) -> Iterator[tuple[Any, Any, Any]]:
        for (columns, x), (rows, y) in itertools.product(self.x.pieces(), self.y.pieces()):
            yield x, y, self._values[np.ix_(rows, columns)]

    def fill(self, **colouring: Any) -> Any:
        fills = [
            self.axes.contourf(*patch, extend="both", **colouring) for patch in self._patches()
        ]
        for fill in fills:
            fill.set_edgecolor("face")  # or PDF viewers show seams between the levels
            fill.set_linewidth(0.1)
        return fills[-1]

    def contour(self, level: float, **line: Any) -> None:
        for x, y, values in self._patches():
            if np.abs(values).max() > level:
                style = {"linestyles": [line["linestyle"]], "linewidths": line["linewidth"]}
                lines = self.axes.contour(x, y, values, [-level, level], colors="black", **style)
                lines.set_path_effects([_HALO])

    def label(self, index: int, theory: str, x_label: str, y_label: str) -> None:
        self.x.decorate(self.axes, "x")
        self.y.decorate(self.axes, "y")
        title(self.axes, index, theory_label(theory))
        self.axes.set_xlabel(x_label)
        if self.axes.get_subplotspec().is_first_col():  # type: ignore[union-attr]
            self.axes.set_ylabel(y_label)


def contour_entry(label: str, **line: Any) -> Line2D:
    return Line2D([], [], color="black", label=label, **line)
