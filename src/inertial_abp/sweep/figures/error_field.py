"""What the maps share: one panel for each theory, filled with colour and crossed by contours."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from ...output.figures.lines import ink, line_width
from ...output.figures.style import BetaScale
from .zero_log_axis import ZeroLogAxis

NARROWEST_PANEL = 1.5  # inches


def mapped_rows(table: pd.DataFrame) -> pd.DataFrame:
    """`exact` has no error, so it gets a panel only if it is the only theory."""
    approximate = table[table.theory != "exact"]
    return approximate if len(approximate) else table


class ErrorField:
    """One theory's error over β and one other column of the table."""

    def __init__(self, axes: Axes, errors: pd.DataFrame, other: str, scale: BetaScale) -> None:
        table = errors.pivot(index=other, columns="beta", values="error")
        self.axes, self._values = axes, table.to_numpy()
        self.x, self.y = ZeroLogAxis(scale(table.columns)), ZeroLogAxis(table.index)
        self.x.apply(axes, "x")
        self.y.apply(axes, "y")
        # Contours are traced between positions, in which the grid is evenly spaced.
        self._from_positions = axes.transLimits + axes.transAxes

    def _patches(self) -> Iterator[tuple[Any, Any, Any]]:
        for (columns, x), (rows, y) in itertools.product(self.x.pieces(), self.y.pieces()):
            yield x, y, self._values[np.ix_(rows, columns)]

    def fill(self, **colouring: Any) -> Any:
        fills = [
            self.axes.contourf(*patch, extend="both", transform=self._from_positions, **colouring)
            for patch in self._patches()
        ]
        for fill in fills:
            fill.set_edgecolor("face")  # without edges, PDF viewers show seams between the levels
            fill.set_linewidth(0.1)
        return fills[-1]

    def contour(self, level: float, linestyle: str, linewidth: float) -> None:
        """Where the error is +`level` or −`level`."""
        halo = withStroke(linewidth=line_width(2.0), foreground="white")
        for x, y, values in self._patches():
            if np.abs(values).max() > level:
                lines = self.axes.contour(
                    *(x, y, values, [-level, level]),
                    colors="black",
                    linestyles=[linestyle],
                    linewidths=line_width(linewidth),
                    transform=self._from_positions,
                )
                lines.set_path_effects([halo])


def contour_entry(label: str, linestyle: Any, linewidth: float) -> Line2D:
    width = line_width(linewidth)
    return Line2D([], [], linestyle=linestyle, linewidth=width, color=ink(), label=label)
