"""The plot of a fit: the tracks, measured against fitted curves, and a failed check."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, LogLocator, NullFormatter, StrMethodFormatter

from ...output.figures.style import PAGE_WIDTH, colours, journal_style, title
from ..fitting.cleaning.pieces import LOST
from ..fitting.judging.checks import LABELS
from ..fitting.judging.verdict import TOGETHER
from ..fitting.stages import Findings

_MOST_TRACKS, _MOST_POINTS = 2000, 200_000  # More could not be told apart.
_MEASURED, _FITTED, _OFF = colours(4)[0], colours(4)[1], colours(4)[3]
_POINTS = {"fmt": "o", "color": _MEASURED, "markerfacecolor": "none", "elinewidth": 0.7}
_UNJUDGED: dict[str, Any] = {"facecolor": "0.92", "edgecolor": "0.6", "lw": 0.5, "zorder": 0}
_ASIDE = {
    "leap": ("#D55E00", "x"),
    "misplaced": ("#CC79A7", "s"),
    "at a wall": ("#E69F00", "^"),
    "at rest": ("#009E73", "D"),
    LOST: ("#000000", "+"),
    "alone": ("#999933", "v"),
}
_SPREAD = r"$\langle s^4\rangle/\langle s^2\rangle^2$"
# The checks that go by lag, and so can have a panel of their own: its heading, and its quantity
_PANELS = {
    "msd": ("displacement", "MSD"),
    "correlation": ("orientation", r"$\langle\cos\Delta\theta\rangle$"),
    "step_spread": ("step lengths", _SPREAD),
    "turn_spread": ("turns", _SPREAD),
    "unlike_moves": ("from track to track", "relative scatter"),
    "predictability": ("predictability", "excess variance"),
}


def draw(findings: Findings, time_unit: str = "", length_unit: str = "") -> Figure:
    time_unit, length_unit = (unit.replace("$", r"\$") for unit in (time_unit, length_unit))
    verdict = findings.verdict
    curves, checks, rows = verdict.curves, verdict.checks, verdict.comparisons
    compared = [name for name in ("msd", "correlation") if name in curves]
    residuals = [f"{name} misfit" for name in compared]
    failed = checks[checks["verdict"].eq(verdict.quality) & checks["verdict"].ne("good")]
    failed = failed["misfit"].abs().sort_values(ascending=False).index
    other = [name for name in failed[:1] if name in _PANELS and name not in compared]
    layout = [["tracks", *compared, *other], ["tracks", *residuals, *other]]
    heights, width = [5, 2], PAGE_WIDTH * (1 if len(layout[0]) > 2 else 0.8)
    if len(layout[0]) > 3:
        layout, heights = [["tracks", *other], compared, residuals], [7, 5, 2]
    sizes = (f"{LABELS[name]} {100 * checks['misfit'][name]:+.0f}%" for name in failed[:2])
    reason = "; ".join(sizes) or (TOGETHER if verdict.quality == "poor" else "")
    with journal_style():
        figure = Figure(figsize=(width, 0.42 * sum(heights) + (0.4 if reason else 0)))
        axes = figure.subplot_mosaic(layout, height_ratios=heights)
        _tracks(axes["tracks"], findings.points, length_unit)
        title(axes["tracks"], 0, _count(findings.points))
        for index, name in enumerate([name for name in axes if name not in residuals][1:], 1):
            if name in compared:
                lowest = axes[f"{name} misfit"]
                _curve(axes[name], lowest, curves, name, rows[rows["name"] == name])
            else:
                _check(lowest := axes[name], rows[rows["name"] == name])
            heading, quantity = _PANELS[name]
            title(axes[name], index, heading)
            axes[name].set_ylabel(quantity)
            lowest.set_xlabel(_label("lag", time_unit))
        axes["msd"].set_ylabel(_label("MSD", length_unit and f"{length_unit}$^2$"))
        axes["msd"].legend(loc="lower right", handlelength=1.2, frameon=True, framealpha=1)
        if reason:
            warning = f"{verdict.quality.capitalize()} fit: {reason}".replace("-", "−")
            figure.suptitle(textwrap.fill(warning, int(15 * width)), color=_OFF, size="medium")
        figure.align_ylabels()
    return figure


def _tracks(axes: Axes, points: pd.DataFrame, unit: str) -> None:
    shown = points[pd.factorize(points.track)[0] < _MOST_TRACKS]
    stride, lines = len(shown) // _MOST_POINTS + 1, []
    for _, track in shown.groupby("track", sort=False):
        xy = track[["x", "y"]].where(track.set_aside.eq("")).to_numpy()[::stride]
        steps = np.diff(track.t[::stride])
        usual = np.median(steps) if len(steps) else 0
        lines.append(np.insert(xy, np.flatnonzero(steps > 10 * usual) + 1, np.nan, axis=0))
    aside = shown[shown.set_aside.ne("")]
    # Quiet colours where points are marked, so that those stand out.
    inks = ["#0072B2", "#56B4E9", "#888888"] if len(aside) else colours(7)
    axes.add_collection(LineCollection(lines, colors=inks, linewidths=0.5, rasterized=True))
    for reason, own in aside.groupby("set_aside"):
        colour, marker = _ASIDE[LOST if str(reason).startswith(LOST) else str(reason)]
        look = {"marker": ".", "ms": 1.2} if len(own) > 300 else {"marker": marker, "mfc": "none"}
        label = f"{reason}: {100 * len(own) / len(shown):.2g}%"
        axes.plot(own.x, own.y, ls="none", color=colour, label=label, rasterized=True, **look)
    axes.autoscale()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel=_label("$x$", unit), ylabel=_label("$y$", unit))
    if len(aside):
        legend = axes.legend(
            loc="upper center", bbox_to_anchor=(0.45, 0), borderaxespad=3.8, fontsize=8, ncols=2,
            handlelength=0.8, handletextpad=0.3, columnspacing=0.8, labelspacing=0.1, borderpad=0,
        )  # fmt: skip
        for handle in legend.get_lines():
            handle.set_markersize(4)


def _count(points: pd.DataFrame) -> str:
    count = points.track.nunique()
    if count > _MOST_TRACKS:
        return f"{_MOST_TRACKS} of {count:,} tracks"
    return f"{count:,} tracks" if count > 1 else "1 track"


def _curve(axes: Axes, below: Axes, curves: pd.DataFrame, name: str, judged: pd.DataFrame) -> None:
    measured, error, fitted = (curves[name + end] for end in ("", "_stderr", "_fit"))
    scale = 100 / fitted if name == "msd" else 1
    below.sharex(axes)
    below.set(xscale="log", ylabel="residual (%)" if name == "msd" else "residual")
    axes.set(yscale="log" if name == "msd" else "linear")
    axes.tick_params(which="both", labelbottom=False)
    axes.errorbar(curves.t, measured, error, label="measured", **_POINTS)
    axes.plot(curves.t, fitted, color=_FITTED, label="fitted", zorder=3)
    if len(curves) == 1:
        below.set_xlim(curves.t.iloc[0] / 2, curves.t.iloc[0] * 2)
    below.axhline(0, color=_FITTED)
    below.errorbar(curves.t, (measured - fitted) * scale, error * scale, **_POINTS)
    off = judged.t[judged.verdict != "good"]
    is_off = np.isclose(curves.t.to_numpy()[:, None], off, 0.02, 0).any(axis=1)
    for panel, values in (axes, measured), (below, (measured - fitted) * scale):
        panel.plot(curves.t[is_off], values[is_off], "o", color=_OFF, zorder=4)
        if len(judged) and judged.t.max() < curves.t.max():
            ends = panel.get_xlim()
            panel.axvspan(1.1 * judged.t.max(), ends[1], label="not judged", **_UNJUDGED)
            panel.set_xlim(ends)
    _label_sparsely(below.xaxis)
    if name == "msd":
        _label_sparsely(axes.yaxis)


def _check(axes: Axes, rows: pd.DataFrame) -> None:
    off = rows[rows.verdict != "good"]
    axes.errorbar(rows.t, rows.measured, rows.stderr, **_POINTS)
    axes.plot(off.t, off.measured, "o", color=_OFF, zorder=4)
    axes.plot(rows.t, rows.fitted, color=_FITTED, marker="_" if len(rows) == 1 else "", ms=20)
    axes.set(xscale="log")
    _label_sparsely(axes.xaxis)


def _label_sparsely(axis: Axis) -> None:
    """Over few decades matplotlib labels the minor ticks, which then overprint."""
    low, high = axis.get_view_interval()
    axis.set_minor_formatter(NullFormatter())
    if high < 150 * low:
        round_ones = LogLocator(subs=(1, 2, 5) if high < 20 * low else (1, 3))
        inner = [float(f"{value:.2g}") for value in np.geomspace(low, high, 6)[[1, 4]]]
        axis.set_major_locator(round_ones if high > 6.5 * low else FixedLocator(inner))
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))


def _label(quantity: str, unit: str) -> str:
    """An axis label, wrapped to fit the smallest panel."""
    return textwrap.fill(f"{quantity} ({unit})" if unit else quantity, 24, break_long_words=False)
