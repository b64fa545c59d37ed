"""A logarithmic axis with a strip of its own for zero, and a mirrored part for negative values."""

import math
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator

from ...base.arrays import Floats

_STRIP, _GAP = 0.1, 0.025  # of a logarithmic part's length


class ZeroLogAxis:
    """Positions are log₁₀ of the values, on a linear matplotlib axis."""

    def __init__(self, grid: Any) -> None:
        self._grid = np.asarray(grid, float)
        self._has_zero = 0 in self._grid
        self._signs = [sign for sign in (-1, 1) if sign in np.sign(self._grid)]
        sizes = np.abs(self._grid[self._grid != 0])
        self._low, self._high = np.log10([sizes.min(), sizes.max()])
        span = self._high - self._low
        strip = _STRIP * self._has_zero * len(self._signs)
        self._strip = self._low - span * np.array([_GAP + strip, _GAP])
        ends = np.concatenate([positions for _, positions in self.pieces()])
        self.limits = (ends.min(), ends.max())

    def position(self, values: Any) -> Floats:
        """What is too small for the logarithmic part is a rounding residue, and stands at 0."""
        values, zero = np.asarray(values, float), self._strip.mean()
        is_shown = np.abs(values) > 10**self._low / 2
        logs = np.log10(np.abs(values), out=np.full(values.shape, zero), where=is_shown)
        return np.where(values < 0, 2 * zero - logs, logs)

    def pieces(self) -> Iterator[tuple[Any, Floats]]:
        """Grid indices and their positions: zero stretched over its strip, then each sign."""
        if self._has_zero:
            yield np.flatnonzero(self._grid == 0).repeat(2), self._strip
        for sign in self._signs:
            indices = np.flatnonzero(np.sign(self._grid) == sign)
            yield indices, self.position(self._grid[indices])

    def decorate(self, axes: Axes, which: Literal["x", "y"]) -> None:
        axis = axes.xaxis if which == "x" else axes.yaxis
        span = self._high - self._low
        stride = math.ceil(span / (5 if len(self._signs) == 1 else 3))
        decades = [
            n for n in range(math.ceil(self._low), math.floor(self._high) + 1) if n % stride == 0
        ]
        # A label right beside the strip would run into its "0".
        least = self._low + 0.02 * span * self._has_zero
        ticks = {
            float(self.position(sign * 10.0**n)): f"${'-' * (sign < 0)}10^{{{n}}}$"
            * bool(n >= least)
            for sign in self._signs
            for n in decades
        }
        if self._has_zero:
            ticks[self._strip.mean()] = "$0$"
        draw_line = axes.axvline if which == "x" else axes.axhline
        for edge in (end for _, piece in self.pieces() for end in piece[[0, -1]]):
            if edge not in self.limits:
                draw_line(edge, color="black", linewidth=0.6)
        axis.set_ticks(list(ticks), list(ticks.values()))
        minor = np.add.outer(np.arange(math.floor(self._low), self._high), np.log10(range(1, 10)))
        shown = minor[(self._low < minor) & (minor < self._high) & (span < 9)]
        axis.set_minor_locator(
            FixedLocator(self.position(np.outer(self._signs, 10**shown)).ravel().tolist())
        )
        axes.set(**{f"{which}lim": self.limits})
