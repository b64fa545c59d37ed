"""Simulation (symbols) against theory (lines) for everything but the MSD, at the highest speed."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...output.figures.lines import curve_colours, ink, line_width, marker_size, theory_line
from ...output.figures.style import (
    MARKERS,
    TIME_LABEL,
    BetaScale,
    name_particle,
    number,
    percent,
    theory_label,
)
from ..analysis.residue import without_residue
from .page import Page, font_size
from .zero_log_axis import ZeroLogAxis

_MOST_SYMBOLS = 60
_INTERVAL = ["ci_low", "ci_high"]
_LONG_ENOUGH = ("o", 4.5, "simulation")  # the marker, its size and its label
_TOO_SHORT = ("X", 7, "simulation, too short")


def data(
    settings: dict[str, Any],
    orientation: pd.DataFrame,
    non_gaussian: pd.DataFrame,
    scattering: pd.DataFrame,
    diffusion: pd.DataFrame,
    time_curves: pd.DataFrame,
    scattering_curves: pd.DataFrame,
    diffusion_curves: pd.DataFrame,
) -> dict[str, pd.DataFrame]:
    shown = {}
    for name, measured, predicted, curve, column in [
        ("orientation", orientation, time_curves, ["beta", "speed"], "correlation"),
        ("non_gaussian", non_gaussian, time_curves, ["beta", "speed"], "non_gaussian"),
        ("scattering", scattering, scattering_curves, ["beta", "speed", "k"], "scattering"),
    ]:
        times = measured.t[measured.t > 0].unique()
        points = measured[measured.t.isin(times[:: 1 + len(times) // _MOST_SYMBOLS])]
        points = points.merge(predicted[curve].drop_duplicates())
        shown[f"{name}_simulation"] = points[[*curve, "t", column, *_INTERVAL]]
        shown[f"{name}_theory"] = predicted[[*curve, "t", column]]
    fastest = diffusion[diffusion.speed == diffusion_curves.speed.iloc[0]]
    shown["diffusion_simulation"] = fastest[["beta", "speed", "diffusion", *_INTERVAL, "too_short"]]
    shown["diffusion_theory"] = diffusion_curves[["theory", "beta", "speed", "diffusion"]]
    return shown


def draw(page: Page, settings: dict[str, Any], **shown: pd.DataFrame) -> None:
    def tables(name: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        return shown[f"{name}_simulation"], shown[f"{name}_theory"]

    scale = BetaScale(settings)
    axes = page.panels(4, row_height=2.7, margin=0.6, narrowest=2.9)

    _curves(axes[0], *tables("orientation"), "correlation", "beta", scale.entry)
    axes[0].set_ylabel(r"$\langle\cos[\theta(t) - \theta(0)]\rangle$")
    page.title(axes[0], "Orientation correlation")

    # In one column the panels are low, and the same legend stands right above this one.
    entry = scale.entry if page.columns > 1 else None
    _curves(axes[1], *tables("non_gaussian"), "non_gaussian", "beta", entry)
    axes[1].set_ylabel(r"$\langle r^4\rangle/(2\langle r^2\rangle^2) - 1$")
    axes[1].ticklabel_format(axis="y", useMathText=True)  # ×10⁻⁶ rather than 1e−6
    page.title(axes[1], "Non-Gaussian parameter")

    _curves(axes[2], *tables("scattering"), "scattering", "k", _wavenumber)
    axes[2].set_ylabel(r"$F(\bar k, \bar t)$")
    beta = shown["scattering_theory"].beta.iloc[0]
    page.title(axes[2], f"Scattering function, {scale.entry(beta)}")

    _diffusion(axes[3], *tables("diffusion"), scale)
    page.title(axes[3], "Effective diffusion")
    # This legend goes below the panels, because the curves may pass through any corner.
    entries = axes[3].get_legend_handles_labels()[0]
    page.legend(
        entries,
        6,
        heading="Lines and symbols in (d)",
        title_fontsize=font_size("legend.fontsize"),
        columnspacing=1.2,
        handletextpad=0.4,
    )
    caption = (
        rf"$\bar U = {number(shown['diffusion_theory'].speed.iloc[0])}$. Lines: theory. "
        f"Symbols: simulation, with {percent(settings['confidence'])} intervals."
    )
    name_particle(page.figure, settings["held"], caption)


def _wavenumber(k: float) -> str:
    return rf"$\bar k = {number(k, 3)}$"


def _curves(
    axes: Axes,
    measured: pd.DataFrame,
    predicted: pd.DataFrame,
    column: str,
    by: str,
    entry: Callable[[float], str] | None,
) -> None:
    """Draw `column` against time, with one curve for each value in the column `by`.

    `entry` gives a curve's text in the legend.
    """
    lines, entries = predicted.groupby(by), []
    looks = zip(curve_colours(lines.ngroups), MARKERS, strict=False)
    for (value, line), (colour, marker) in zip(lines, looks, strict=True):
        points = measured[measured[by] == value]
        axes.semilogx(line.t, line[column], color=colour, linewidth=line_width(0.9))
        look = {"color": colour, "markersize": marker_size(3), "markerfacecolor": "none"}
        (symbols,) = axes.plot(points.t, points[column], marker, **look)
        if entry:
            symbols.set_label(entry(value))
            entries.append(symbols)
        # The error bars are one broken line, because a legend avoids lines but covers vlines.
        bars = np.column_stack([points.ci_low, points.ci_high, points.t * np.nan])
        axes.plot(np.repeat(points.t, 3), bars.ravel(), color=colour, linewidth=line_width(0.8))
    missing, note = predicted[column].isna(), None
    if missing.all():
        note = "theory not\ncomputed"
    elif missing.any():
        note = "theory not computed\nat some times"
    axes.set_xlabel(TIME_LABEL)
    if entries or note:
        axes.legend(
            handles=entries,
            title=note,
            title_fontsize=font_size("legend.fontsize"),
            handletextpad=0.1,
            borderaxespad=0.2,
            labelspacing=0.3,
        )


def _diffusion(axes: Axes, measured: pd.DataFrame, curves: pd.DataFrame, scale: BetaScale) -> None:
    axis = ZeroLogAxis(scale(curves.beta.unique()))
    axis.apply(axes, "x")
    for name, curve in curves.groupby("theory", sort=False):
        for indices, positions in axis.pieces():
            heights = curve.diffusion.to_numpy()[indices]
            (line,) = axes.plot(axis.value(positions), heights, **theory_line(name))
        line.set_label(theory_label(name))
    measured = measured.assign(x=scale(without_residue(measured.beta)))
    for too_short, points in measured.groupby("too_short"):
        marker, size, label = _TOO_SHORT if too_short else _LONG_ENOUGH
        look: dict[str, Any] = {
            "markersize": marker_size(size),
            "markerfacecolor": axes.get_facecolor(),
        }
        axes.plot(points.x, points.diffusion, marker, label=label, color=ink(), zorder=3.1, **look)
        bar = {"color": ink(), "linewidth": line_width(0.8), "zorder": 3}
        axes.vlines(points.x, points.ci_low, points.ci_high, **bar)
    shown = np.append(curves.diffusion[curves.theory == "exact"], measured.diffusion)
    axes.set(xlabel=scale.label, ylabel=r"$D_\mathrm{eff}/D_\mathrm{t}$")
    if shown.max() > 30 * shown.min() > 0:
        axes.set(yscale="log", ylim=(shown.min() / 2, 2 * shown.max()))
    else:
        axes.set_ylim(min(0, 1.3 * shown.min()), 1.3 * shown.max())
        axes.ticklabel_format(axis="y", useMathText=True)
