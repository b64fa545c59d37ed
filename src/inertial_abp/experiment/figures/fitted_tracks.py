"""The plot of a fit: the tracks, and the measured curves against the fitted ones."""

import textwrap
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ...output.figures.style import PAGE_WIDTH, colours, journal_style, title

if TYPE_CHECKING:
    from ..fitting.findings import Findings

_MOST_TRACKS, _MOST_POINTS = 200, 200_000  # more would only be ink
_MEASURED, _FITTED = colours(4)[0], colours(4)[3]


def draw(findings: "Findings", time_unit: str = "", length_unit: str = "") -> Figure:
    curves = findings.curves
    has_angles = "correlation" in curves
    compared = ["msd", "correlation"][: 1 + has_angles]
    residuals = [f"{name} misfit" for name in compared]
    with journal_style():
        figure = Figure(figsize=(PAGE_WIDTH * (1 if has_angles else 0.8), 2.9))
        axes = figure.subplot_mosaic(
            [["tracks", *compared], ["tracks", *residuals]], height_ratios=[5, 2]
        )
        _tracks(axes["tracks"], findings.tracks, length_unit)
        _msd(axes["msd"], axes["msd misfit"], curves, length_unit)
        if has_angles:
            _correlation(axes["correlation"], axes["correlation misfit"], curves)
        for name in residuals:
            axes[name].set_xlabel(_label("lag", time_unit))
        # A model can be wrong in ways that leave these two curves right.
        if poor := [misfit for misfit in findings.misfits if misfit.poor]:
            sizes = ", ".join(f"{misfit.quantity} {misfit.percent:+.0f}%" for misfit in poor)
            warning = textwrap.fill(f"Poor fit: {sizes}".replace("-", "−"), 85)
            figure.suptitle(warning, color=_FITTED, size="medium")
        figure.align_ylabels()
    return figure


def _tracks(axes: Axes, tracks: pd.DataFrame, unit: str) -> None:
    numbers, labels = pd.factorize(tracks.track)
    shown = tracks[numbers < _MOST_TRACKS]
    stride = len(shown) // _MOST_POINTS + 1
    lines = []
    for _, track in shown.groupby("track", sort=False):
        points, steps = track[["x", "y"]].to_numpy()[::stride], np.diff(track.t[::stride])
        usual = np.median(steps) if len(steps) else 0
        lines.append(np.insert(points, np.flatnonzero(steps > 10 * usual) + 1, np.nan, axis=0))
    axes.add_collection(LineCollection(lines, colors=colours(7), linewidths=0.5, rasterized=True))
    axes.autoscale()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel=_label("$x$", unit), ylabel=_label("$y$", unit))
    part = f"{_MOST_TRACKS} of " * (len(labels) > _MOST_TRACKS)
    title(axes, 0, f"{part}{len(labels):,} track{'s' * (len(labels) > 1)}")


def _msd(axes: Axes, below: Axes, curves: pd.DataFrame, unit: str) -> None:
    axes.set(yscale="log", ylabel=_label("MSD", unit and f"{unit}$^2$"))
    _compare(axes, below, curves, "msd", 100 / curves.msd_fit)
    axes.legend(loc="lower right", handlelength=1.2)
    below.set_ylabel("residual (%)")
    title(axes, 1, "displacement")


def _correlation(axes: Axes, below: Axes, curves: pd.DataFrame) -> None:
    axes.set_ylabel(r"$\langle\cos\Delta\theta\rangle$")
    _compare(axes, below, curves, "correlation", 1)
    below.set_ylabel("residual")
    title(axes, 2, "orientation")


def _compare(
    axes: Axes, below: Axes, curves: pd.DataFrame, name: str, residual_scale: pd.Series | float
) -> None:
    measured, error, fitted = (curves[name + end] for end in ("", "_stderr", "_fit"))
    points = {"fmt": "o", "color": _MEASURED, "markerfacecolor": "none", "elinewidth": 0.7}
    below.sharex(axes)
    below.set_xscale("log")
    axes.tick_params(which="both", labelbottom=False)
    axes.errorbar(curves.t, measured, error, label="measured", **points)
    axes.plot(curves.t, fitted, color=_FITTED, label="fitted", zorder=3)
    below.axhline(0, color=_FITTED)
    below.errorbar(curves.t, (measured - fitted) * residual_scale, error * residual_scale, **points)


def _label(quantity: str, unit: str) -> str:
    return f"{quantity} ({unit})" if unit else quantity
