"""A logarithmic axis with a strip of its own for zero."""

import math
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator

from ...base.arrays import Floats

_STRIP, _GAP = 0.1, 0.025  # of the logarithmic part's length


class ZeroLogAxis:
    """Positions are log₁₀ of the values, on a linear matplotlib axis."""

    def __init__(self, grid: Any) -> None:
        self._grid = np.asarray(grid, float)
        self._has_zero = bool(self._grid[0] == 0)
        self._low, self._high = np.log10(self._grid[[int(self._has_zero), -1]])
        span = self._high - self._low
        self._strip = self._low - span * np.array([_GAP + _STRIP, _GAP])
        self.limits = (self._strip[0] if self._has_zero else self._low, self._high)

    def position(self, values: Any) -> Floats:
        values = np.asarray(values, float)
        return np.log10(values, out=np.full(values.shape, self._strip.mean()), where=values > 0)

    def pieces(self) -> Iterator[tuple[Any, Floats]]:
        """Grid indices and their positions: zero stretched over its strip, then the rest."""
        if self._has_zero:
            yield [0, 0], self._strip
        positive = np.flatnonzero(self._grid)
        yield positive, self.position(self._grid[positive])

    def decorate(self, axes: Axes, which: Literal["x", "y"]) -> None:
        axis = axes.xaxis if which == "x" else axes.yaxis
        span = self._high - self._low
        stride = math.ceil(span / 5)
        decades = [
            n for n in range(math.ceil(self._low), math.floor(self._high) + 1) if n % stride == 0
        ]
        ticks = {float(n): f"$10^{{{n}}}$" for n in decades}
        if self._has_zero:
            # A label right beside the strip would run into its "0".
            ticks = {at: "" if at < self._low + 0.02 * span else text for at, text in ticks.items()}
            ticks[self._strip.mean()] = "$0$"
            draw_line = axes.axvline if which == "x" else axes.axhline
            for edge in (self._strip[1], self._low):
                draw_line(edge, color="black", linewidth=0.6)
        axis.set_ticks(list(ticks), list(ticks.values()))
        minor = np.add.outer(np.arange(math.floor(self._low), self._high), np.log10(range(1, 10)))
        shown = minor[(self._low < minor) & (minor < self._high) & (span < 9)]
        axis.set_minor_locator(FixedLocator(shown.tolist()))
        axes.set(**{f"{which}lim": self.limits})
