"""A logarithmic axis with a separate strip for zero, and a mirrored part for negative values."""

from collections.abc import Iterator
from typing import Any, Literal

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import Bbox, TransformedBbox

from ...base.arrays import Floats
from .round_ticks import use_round_ticks

_STRIP, _GAP = 0.1, 0.025  # as fractions of the length of the logarithmic parts
_OVER_THE_FRAME = 2.6  # a zorder


class ZeroLogAxis:
    """The axis keeps the real values, so that a user can set a limit or add a point.

    A *position* is where a value lies along the axis. For a positive value it is log₁₀ of the
    value. Between the smallest sizes of either sign, which is where the strip lies, it is linear.
    """

    def __init__(self, grid: Any) -> None:
        """`grid` has the sorted values at which something is drawn."""
        self._grid = np.asarray(grid, float)
        self._has_zero = 0 in self._grid
        self._signs = [sign for sign in (-1, 1) if sign in np.sign(self._grid)]
        sizes = np.abs(self._grid[self._grid != 0])
        self._smallest, self._start = sizes.min(), np.log10(sizes.min())
        span = np.log10(sizes.max()) - self._start
        strip = _STRIP if self._has_zero else 0
        self._strip = self._start - len(self._signs) * span * np.array([_GAP + strip, _GAP])
        self._zero = self._strip.mean()
        ends = sorted(end for _, piece in self.pieces() for end in piece[[0, -1]])
        self.length = ends[-1] - ends[0]
        self._ends = ends

    def position(self, values: Any) -> Floats:
        sizes = np.abs(values)
        logarithmic = np.log10(np.maximum(sizes, self._smallest)) - self._start
        linear = np.minimum(sizes / self._smallest, 1) * (self._start - self._zero)
        return self._zero + np.sign(values) * (linear + logarithmic)

    def value(self, positions: Any) -> Floats:
        """The inverse of `position`."""
        offsets, linear_length = np.subtract(positions, self._zero), self._start - self._zero
        linear = np.minimum(np.abs(offsets) / linear_length, 1)
        logarithmic = 10 ** np.clip(np.abs(offsets) - linear_length, 0, 100)
        return np.sign(offsets) * self._smallest * linear * logarithmic

    def pieces(self) -> Iterator[tuple[Any, Floats]]:
        """The grid's indices and positions for each unbroken part. Zero fills its whole strip."""
        if self._has_zero:
            yield np.flatnonzero(self._grid == 0).repeat(2), self._strip
        for sign in self._signs:
            indices = np.flatnonzero(np.sign(self._grid) == sign)
            yield indices, self.position(self._grid[indices])

    def apply(self, axes: Axes, which: Literal["x", "y"]) -> None:
        """Set the scale, limits and ticks of this axis, and mark its breaks."""
        set_scale = axes.set_xscale if which == "x" else axes.set_yscale
        if self._grid.min() > 0:
            set_scale("log")
            smallest = 0
        else:
            set_scale("function", functions=(self.position, self.value))
            smallest = self._smallest
        first, *inner, last = self.value(self._ends)
        axes.set(**{f"{which}lim": (first, last)})
        use_round_ticks(axes.xaxis if which == "x" else axes.yaxis, smallest, self._has_zero)
        for start, end in zip(inner[::2], inner[1::2], strict=True):
            _mark_break(axes, which, start, end)


def _mark_break(axes: Axes, which: Literal["x", "y"], start: float, end: float) -> None:
    """A blank gap, with two slashes on the frame. A line across a map would look like a contour."""

    def oriented(along: Any, across: Any) -> tuple[Any, Any]:
        return (along, across) if which == "x" else (across, along)

    transform = axes.get_xaxis_transform() if which == "x" else axes.get_yaxis_transform()
    gap = Rectangle(oriented(start, -0.02), *oriented(end - start, 1.04), linewidth=0)
    gap.set_facecolor(axes.figure.get_facecolor())
    frame = ("bottom", "top") if which == "x" else ("left", "right")
    sides = [side for side, name in enumerate(frame) if axes.spines[name].get_visible()]
    slashes = Line2D(
        *oriented([start, end] * len(sides), np.repeat(sides, 2)),
        linestyle="",
        marker=[oriented(-0.4, -1), oriented(0.4, 1)],
        markersize=5,
        markeredgewidth=matplotlib.rcParams["axes.linewidth"],
        color=matplotlib.rcParams["axes.edgecolor"],
    )
    # Both may cross the frame, but must vanish if a user's limits leave the break out.
    visible = Bbox([oriented(0, -0.1), oriented(1, 1.1)])
    for artist in gap, slashes:
        artist.set(transform=transform, zorder=_OVER_THE_FRAME, in_layout=False)
        axes.add_artist(artist).set_clip_box(TransformedBbox(visible, axes.transAxes))
