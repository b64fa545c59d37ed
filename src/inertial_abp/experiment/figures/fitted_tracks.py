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
from ..fitting.findings import Findings
from ..fitting.judging.checks import LABELS

_MOST_TRACKS, _MOST_POINTS = 2000, 200_000  # more would only be ink
_MEASURED, _FITTED, _OFF = colours(4)[0], colours(4)[1], colours(4)[3]
_POINTS = {"fmt": "o", "color": _MEASURED, "markerfacecolor": "none", "elinewidth": 0.7}
_ASIDE = list(
    zip(("#D55E00", "#CC79A7", "#E69F00", "#000000", "#009E73", "#999933"), "xs^+Dv", strict=True)
)
_SPREAD = r"$\langle s^4\rangle/\langle s^2\rangle^2$"
_QUANTITIES = {"step_spread": _SPREAD, "turn_spread": _SPREAD, "unlike_moves": "relative scatter"}
_QUANTITIES |= dict.fromkeys(["predictability", "unlike_turning"], "excess variance")


def draw(findings: Findings, time_unit: str = "", length_unit: str = "") -> Figure:
    time_unit, length_unit = (unit.replace("$", r"\$") for unit in (time_unit, length_unit))
    curves, checks = findings.curves, findings.checks
    compared = [name for name in ("msd", "correlation") if name in curves]
    residuals = [f"{name} misfit" for name in compared]
    failed = checks[checks["verdict"].eq(findings.quality) & checks["verdict"].ne("good")]
    failed = failed["misfit"].abs().sort_values(ascending=False).index
    other = [name for name in failed[:1] if name not in compared]
    layout = [["tracks", *compared, *other], ["tracks", *residuals, *other]]
    heights, width = [5, 2], PAGE_WIDTH * (1 if len(layout[0]) > 2 else 0.8)
    if len(layout[0]) > 3:
        layout, heights = [["tracks", *other], compared, residuals], [7, 5, 2]
    with journal_style():
        figure = Figure(figsize=(width, 0.42 * sum(heights) + 0.4 * bool(len(failed))))
        axes = figure.subplot_mosaic(layout, height_ratios=heights)
        _tracks(axes["tracks"], findings.points, length_unit)
        for name, below in zip(compared, residuals, strict=True):
            own = findings.comparisons[findings.comparisons["name"] == name]
            _curve(axes[name], axes[below], curves, name, own)
            axes[below].set_xlabel(_label("lag", time_unit))
        axes["msd"].set_ylabel(_label("MSD", length_unit and f"{length_unit}$^2$"))
        axes["msd"].legend(loc="lower right", handlelength=1.2)
        for name in other:
            _check(
                axes[name], findings.comparisons[findings.comparisons["name"] == name], time_unit
            )
        headings = {
            "tracks": _count(findings.points),
            "msd": "displacement",
            "correlation": "orientation",
        }
        for index, name in enumerate(name for name in axes if name not in residuals):
            title(axes[name], index, headings.get(name) or LABELS[name])
        if len(failed):
            sizes = "; ".join(
                f"{LABELS[name]} {100 * checks['misfit'][name]:+.0f}%" for name in failed[:2]
            )
            warning = f"{findings.quality.capitalize()} fit: {sizes}".replace("-", "−")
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
    for (reason, own), (colour, marker) in zip(aside.groupby("set_aside"), _ASIDE, strict=False):
        many, label = len(own) > 300, f"{reason}: {100 * len(own) / len(shown):.2g}%"
        look: dict[str, Any] = {
            "color": colour,
            "marker": "." if many else marker,
            "markersize": 1.2 if many else 3,
        }
        axes.plot(
            own.x,
            own.y,
            ls="none",
            fillstyle="full" if many else "none",
            label=label,
            rasterized=True,
            **look,
        )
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
    return f"{f'{_MOST_TRACKS} of ' * (count > _MOST_TRACKS)}{count:,} track{'s' * (count > 1)}"


def _curve(axes: Axes, below: Axes, curves: pd.DataFrame, name: str, judged: pd.DataFrame) -> None:
    measured, error, fitted = (curves[name + end] for end in ("", "_stderr", "_fit"))
    scale = 100 / fitted if name == "msd" else 1
    below.sharex(axes)
    below.set(xscale="log", ylabel="residual (%)" if name == "msd" else "residual")
    axes.set(yscale="log") if name == "msd" else axes.set_ylabel(
        r"$\langle\cos\Delta\theta\rangle$"
    )
    axes.tick_params(which="both", labelbottom=False)
    axes.errorbar(curves.t, measured, error, label="measured", **_POINTS)
    axes.plot(curves.t, fitted, color=_FITTED, label="fitted", zorder=3)
    if len(curves) == 1:
        below.set_xlim(curves.t.iloc[0] / 2, curves.t.iloc[0] * 2)
    below.axhline(0, color=_FITTED)
    below.errorbar(curves.t, (measured - fitted) * scale, error * scale, **_POINTS)
    is_off = np.isclose(
        curves.t.to_numpy()[:, None], judged.t[judged.verdict != "good"], 0.02, 0
    ).any(axis=1)
    for panel, values in (axes, measured), (below, (measured - fitted) * scale):
        panel.plot(curves.t[is_off], values[is_off], "o", color=_OFF, zorder=4)
        if len(judged) and judged.t.max() < curves.t.max():
            ends = panel.get_xlim()
            panel.axvspan(
                1.1 * judged.t.max(),
                ends[1],
                color="0.93",
                label="not judged",
                zorder=0,
                linewidth=0,
            )
            panel.set_xlim(ends)
    for axis in below.xaxis, *[axes.yaxis] * (name == "msd"):
        _label_sparsely(axis)


def _check(axes: Axes, rows: pd.DataFrame, unit: str) -> None:
    name, by_lag = rows["name"].iloc[0], rows.t.notna().all()
    at = rows.t if by_lag else pd.Series(0, rows.index)
    axes.errorbar(at, rows.measured, rows.stderr, **_POINTS)
    axes.plot(
        at[rows.verdict != "good"], rows.measured[rows.verdict != "good"], "o", color=_OFF, zorder=4
    )
    if rows.fitted.nunique() > 1:
        axes.plot(at, rows.fitted, color=_FITTED)
    else:
        axes.axhline(rows.fitted.iloc[0], color=_FITTED)
    axes.set_ylabel(_QUANTITIES.get(name) or LABELS[name])
    if by_lag:
        axes.set(xscale="log", xlabel=_label("lag", unit))
        _label_sparsely(axes.xaxis)
    else:
        axes.set_xticks([])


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
    return f"{quantity} ({unit})" if unit else quantity
