"""Arrange panels, legend and colour bar to fit a given width, without shrinking any text.

Lengths are in inches. The constants suit our font size, and grow or shrink with a style's.
"""

import math
from collections.abc import Sequence
from typing import Any, Literal

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text

from ...output.figures.style import OUR_STYLE, PAGE_WIDTH, title
from .round_ticks import use_round_ticks
from .wrapping import broken_into_lines

_ONE_PANEL_WIDTH = 4.6
_NARROW = 4.5  # below this width, nothing stands beside the panels
_BAR_BESIDE, _BAR_BELOW = 1.05, 1.0  # the room that a colour bar takes, with its labels
_Y_LABELS, _X_LABELS_AND_TITLE, _X_LABEL = 0.75, 0.65, 0.22  # the room that these take
_EDGE = 0.05  # kept free between a text and the figure's edge
_SPARE = 0.15  # the height that a legend and a caption may take from the panels
_LOWEST_ROW, _TALLEST_PANELS = 1.85, 7.6  # the second leaves room for a legend on a printed page
_TIGHT = {"columnspacing": 0.9, "handlelength": 1.8, "handletextpad": 0.4, "borderpad": 0.1}


class Page:
    """Call `panels` first, then draw, and call `finish` last."""

    def __init__(self, figure: Figure, width: float | Literal["auto"]) -> None:
        self.figure, self.asked_width = figure, width
        sizes = (font_size(key) for key in ("font.size", "axes.labelsize", "xtick.labelsize"))
        self._scale = max(sizes) / OUR_STYLE["font.size"]
        self._panels: list[Axes] = []
        self._bar_label: Text | None = None

    def panels(
        self,
        count: int,
        *,
        row_height: float,
        margin: float,
        narrowest: float,
        usual_width: float | None = None,
        bar_labels: int = 0,
        sharey: bool = False,
    ) -> list[Axes]:
        """A grid of `count` panels, in as many columns as fit.

        `row_height` and `margin`, the room for a legend, give the height when no width is asked
        for. `narrowest` is the least width of a column. `bar_labels` is the number of labels on
        the colour bar, if there will be one.
        """
        if usual_width is None:
            usual_width = PAGE_WIDTH if count > 1 else _ONE_PANEL_WIDTH
        self._width = usual_width if self.asked_width == "auto" else self.asked_width
        self._is_narrow = self._width < _NARROW * self._scale
        self._has_bar_beside = bar_labels > 0 and not self._is_narrow
        room = self._width - (_BAR_BESIDE * self._scale if self._has_bar_beside else 0)
        usual_columns = 2 if count == 4 else min(count, 3)
        self.columns = max(1, min(usual_columns, int(room / (narrowest * self._scale))))
        self._rows = math.ceil(count / self.columns)

        if self.asked_width != "auto":
            usual_column = min(usual_width, PAGE_WIDTH / 2)
            row_height *= math.sqrt(self._width / self.columns / usual_column)
            row_height = min(row_height, max(_TALLEST_PANELS, self._width) / self._rows)
        row_height = max(row_height, _LOWEST_ROW * self._scale)
        if self._has_bar_beside:  # the bar must be long enough for its labels
            bar_length = (0.17 * bar_labels + _X_LABELS_AND_TITLE - 0.1) * self._scale
            row_height = max(row_height, bar_length / self._rows)
        self._margin, self._height = margin, self._rows * row_height + margin
        if bar_labels > 0 and not self._has_bar_beside:
            self._height += _BAR_BELOW * self._scale
        self.figure.set_size_inches(self._width, self._height)

        # Estimates, on the small side: matplotlib settles the true sizes when it draws.
        labelled_columns = 1 if sharey else self.columns
        room -= (labelled_columns * _Y_LABELS + 0.1 * (self.columns - 1)) * self._scale
        self.panel_width = room / self.columns
        self.panel_height = row_height - _X_LABELS_AND_TITLE * self._scale

        grid = self.figure.subplots(self._rows, self.columns, squeeze=False, sharey=sharey)
        for unused in grid.flat[count:]:
            unused.remove()
        self._panels = list(grid.flat[:count])
        return self._panels

    def title(self, axes: Axes, text: str) -> None:
        """It starts with the panel's letter, if there are several panels."""
        if len(self._panels) > 1:
            title(axes, self._panels.index(axes), text)
        else:
            axes.set_title(text, loc="left")

    def label_all(self, x_label: str, y_label: str) -> None:
        """For panels that all have the same axes."""
        for index, axes in enumerate(self._panels):
            is_lowest = index + self.columns >= len(self._panels)
            if is_lowest or not self._is_narrow:
                axes.set_xlabel(x_label)
            if index % self.columns == 0:
                axes.set_ylabel(y_label)
        if self._is_narrow and self.columns == 1:  # small panels in two columns keep the room
            self._height -= (self._rows - 1) * _X_LABEL * self._scale

    def colour_bar(self, fill: Any, labels: dict[float, str], label: str) -> None:
        if self._has_bar_beside:
            bar = self.figure.colorbar(fill, ax=self._panels, aspect=30, pad=0.14 / self._width)
            bar.set_ticks(list(labels), labels=list(labels.values()))
            self._bar_label = bar.ax.yaxis.label
        else:
            bar = self.figure.colorbar(
                fill, ax=self._panels, location="bottom", aspect=25, pad=0.1 / self._height
            )
            bar.set_ticks(list(labels), labels=list(labels.values()), rotation=90)
            self._bar_label, label = bar.ax.xaxis.label, label.replace("\n", " ")
        bar.set_label(label)
        bar.minorticks_off()

    def legend(
        self,
        entries: Sequence[Artist],
        columns: int,
        *,
        heading: str | None = None,
        by_rows: bool = False,
        **options: Any,
    ) -> None:
        """Below the panels, in as few rows as fit, and with at most this many `columns`.

        If all columns fit, `by_rows` fills the legend row by row instead of column by column.
        """
        room = self._width - 2 * _EDGE
        for rows in range(math.ceil(len(entries) / columns), len(entries) + 1):
            count = math.ceil(len(entries) / rows)
            order = list(entries)
            if by_rows and count == columns:
                order = [entry for first in range(count) for entry in entries[first::count]]
            for spacing in options, options | _TIGHT:
                for too_wide in self.figure.legends[:]:
                    too_wide.remove()
                legend = self.figure.legend(
                    handles=order, loc="outside lower center", ncols=count, title=heading, **spacing
                )
                legend.get_title().set_multialignment("center")
                self._wrap(legend.get_title(), room - 0.15)
                if self.size_of(legend)[0] <= room:
                    return

    def finish(self) -> None:
        """Break texts that are too long, and add the height that a large legend needs."""
        overhang = 0.2 * self._scale  # a label may be a little longer than its axis
        y_labels = [axes.yaxis.label for axes in self._panels]
        widened = max(self._wrap(label, self.panel_height + overhang) for label in y_labels)
        title_room = self.panel_width - widened / self.columns
        self._height += self._rows * max(self._wrap(text, title_room) for text in self._titles())
        for axes in self._panels:
            _label_short_ranges(axes)
        if self._bar_label is not None and self._has_bar_beside:
            self._wrap(self._bar_label, self._rows * self.panel_height + overhang)
        elif self._bar_label is not None:
            self._height += self._wrap(self._bar_label, self.columns * self.panel_width)
        for caption in self.figure.texts:
            self._wrap(caption, self._width - 2 * _EDGE)
        needed = sum(self.size_of(part)[1] for part in [*self.figure.legends, *self.figure.texts])
        self._height += max(0, needed - self._margin - _SPARE)
        self.figure.set_size_inches(self._width, round(self._height, 2))

    def size_of(self, artist: Artist) -> tuple[float, float]:
        box = artist.get_window_extent()
        return box.width / self.figure.dpi, box.height / self.figure.dpi

    def _titles(self) -> list[Text]:
        """Matplotlib's `get_title` gives only the string."""
        return [
            child
            for axes in self._panels
            for child in axes.get_children()
            if isinstance(child, Text) and child.get_text() == axes.get_title("left")
        ]

    def _wrap(self, text: Text, room: float) -> float:
        """Break the text into lines that fit into `room`. Returns the added lines' height."""

        def fits(words: str) -> bool:
            text.set_text(words)
            width, height = self.size_of(text)
            return (height if text.get_rotation() == 90 else width) <= room

        whole = text.get_text()
        if not whole or fits(whole):
            return 0
        lines = broken_into_lines(whole, fits)
        text.set_text("\n".join(lines))
        return (len(lines) - 1) * 1.2 * float(text.get_fontsize()) / 72


def font_size(key: Any) -> float:
    """In points, for one of matplotlib's settings. Its value may be a word such as "small"."""
    return FontProperties(size=matplotlib.rcParams[key]).get_size_in_points()


def _label_short_ranges(axes: Axes) -> None:
    """On a short logarithmic range, matplotlib's own labels are long and run into each other."""
    for axis, (low, high) in (axes.xaxis, axes.get_xlim()), (axes.yaxis, axes.get_ylim()):
        if axis.get_scale() == "log" and high < 100 * low:
            use_round_ticks(axis)
