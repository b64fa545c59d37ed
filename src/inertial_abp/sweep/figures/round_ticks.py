"""Ticks for a logarithmic axis of any range and length, whose labels never touch."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.font_manager import findfont, get_font
from matplotlib.ticker import Formatter, Locator, MaxNLocator, NullFormatter

from ...output.figures.style import number

_MOST_DECADES = 5  # labels on a whole axis
_ROUNDEST_FIRST = "152346789"


def use_round_ticks(axis: Axis, smallest: float = 0, has_zero: bool = False) -> None:
    """The axis may have negative values too. No tick lies between 0 and ±`smallest`."""
    axis.set_major_locator(_Labelled(axis, smallest, has_zero))
    axis.set_major_formatter(_Labels())
    axis.set_minor_locator(_Unlabelled(smallest))
    axis.set_minor_formatter(NullFormatter())


class _Labels(Formatter):
    def __call__(self, value: float, pos: int | None = None) -> str:
        return f"${number(value)}$"

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        if not _are_decades(values):
            return [self(value) for value in values]
        return [_power_of_ten(value) if value else "$0$" for value in values]


class _Unlabelled(Locator):
    axis: Any

    def __init__(self, smallest: float) -> None:
        self._smallest = smallest

    def __call__(self) -> list[float]:
        view = sorted(self.axis.get_view_interval())
        low, high = _sizes_in_view(view, self._smallest)
        if high > 1e9 * low:
            return []
        return _with_signs(_multiples(range(1, 10), low, high), view)


class _Labelled(Locator):
    """It chooses when the figure is drawn, so the ticks follow the layout and any new limits."""

    axis: Any

    def __init__(self, axis: Axis, smallest: float, has_zero: bool) -> None:
        self._smallest, self._has_zero = smallest, has_zero
        properties = axis.get_major_ticks(1)[0].label1.get_fontproperties()
        self._font_size = properties.get_size_in_points()
        font = get_font(findfont(properties))
        font.set_size(self._font_size, 72)
        self._digit_width = font.load_char(ord("0")).linearHoriAdvance / 65536
        self._chosen: dict[tuple[float, ...], list[float]] = {}

    def __call__(self) -> list[float]:
        view, axes = sorted(self.axis.get_view_interval()), self.axis.axes
        pixels = axes.bbox.width if self.axis.axis_name == "x" else axes.bbox.height
        length = round(72 * pixels / axes.figure.dpi)
        # Matplotlib asks dozens of times for one drawing.
        if (key := (*view, length)) not in self._chosen:
            self._chosen[key] = self._without_collisions(self._candidates(view), view, length)
        return self._chosen[key]

    def _candidates(self, view: list[float]) -> list[float]:
        """The roundest come first."""
        sides = 2 if view[0] < -self._smallest and self._smallest < view[1] else 1
        sizes = _round_sizes(*_sizes_in_view(view, self._smallest), sides)
        zero = [0.0] if self._has_zero and view[0] <= 0 <= view[1] else []
        return zero + _with_signs(sorted(sizes, key=_roundness), view)

    def _without_collisions(
        self, ticks: list[float], view: list[float], length: float
    ) -> list[float]:
        """Leaves out each tick whose label would touch that of an earlier one."""
        start, end, *places = self.axis.get_transform().transform(np.array([*view, *ticks]))
        as_powers = _are_decades(ticks)
        kept: dict[float, tuple[float, float]] = {}
        for tick, place in zip(ticks, places, strict=True):
            centre = length * (place - start) / (end - start)
            reach = self._label_length(tick, as_powers) / 2
            if all(abs(centre - other) >= reach + its for other, its in kept.values()):
                kept[tick] = centre, reach
        return sorted(kept)

    def _label_length(self, tick: float, as_power: bool) -> float:
        """In points along the axis, with a little space. Typesetting it would be too slow."""
        if self.axis.axis_name == "y":
            return 1.15 * self._font_size
        if as_power and tick:
            digits = 2 + 0.7 * len(str(_exponent(tick))) + (0.5 if abs(tick) < 1 else 0)
        else:
            text = f"{abs(tick):g}"
            digits = len(text) + (2.5 if "e" in text else -0.5 * text.count("."))
        if tick < 0:
            digits += 1.4
        return digits * self._digit_width + 0.4 * self._font_size


def _sizes_in_view(view: list[float], smallest: float) -> tuple[float, float]:
    low, high = view
    largest = max(-low, high)
    return min(max(smallest, low, -high), largest), largest


def _round_sizes(low: float, high: float, sides: int) -> list[float]:
    """Powers of ten if there are two or more, and otherwise finer steps."""
    decades = _multiples([1], low, high)
    if len(decades) >= 2:
        stride = math.ceil(math.log10(high / low) / math.ceil(_MOST_DECADES / sides))
        return [size for size in decades if _exponent(size) % stride == 0]
    for factors in [1, 2, 5], range(1, 10):
        if len(sizes := _multiples(factors, low, high)) >= 3:
            return sizes
    even = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
    return [float(f"{size:.12g}") for size in even if low <= size <= high]


def _multiples(factors: Sequence[int], low: float, high: float) -> list[float]:
    """These factors times each power of ten, from `low` to `high`."""
    exponents = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 2)
    sizes = (float(f"{factor}e{exponent}") for exponent in exponents for factor in factors)
    return [size for size in sizes if low * (1 - 1e-9) <= size <= high * (1 + 1e-9)]


def _with_signs(sizes: list[float], view: list[float]) -> list[float]:
    slack = [1e-9 * abs(end) for end in view]
    ticks = (sign * size for size in sizes for sign in (1, -1))
    return [tick for tick in ticks if view[0] - slack[0] <= tick <= view[1] + slack[1]]


def _roundness(size: float) -> tuple[int, int, int]:
    digits = f"{size:.9e}".partition("e")[0].replace(".", "").rstrip("0")
    return len(digits), _ROUNDEST_FIRST.index(digits[-1]), abs(_exponent(size))


def _are_decades(values: Sequence[float]) -> bool:
    return all(f"{abs(value):e}".startswith("1.000000") for value in values if value)


def _exponent(value: float) -> int:
    return int(f"{value:e}".partition("e")[2])


def _power_of_ten(value: float) -> str:
    sign = "-" if value < 0 else ""
    return f"${sign}10^{{{_exponent(value)}}}$"
