"""Simulation (symbols) against theory (lines) for everything but the MSD, at the highest speed."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...output.figures.style import (
    LINE_STYLES,
    MARKERS,
    TIME_LABEL,
    BetaScale,
    colours,
    name_particle,
    number,
    panels,
    percent,
    theory_label,
    title,
)
from .zero_log_axis import ZeroLogAxis

_MOST_SYMBOLS = 60


def draw(
    settings: dict[str, Any],
    orientation: pd.DataFrame,
    non_gaussian: pd.DataFrame,
    scattering: pd.DataFrame,
    diffusion: pd.DataFrame,
    time_curves: pd.DataFrame,
    scattering_curves: pd.DataFrame,
    diffusion_curves: pd.DataFrame,
) -> Figure:
    scale, speed = BetaScale(settings), diffusion_curves.speed.iloc[0]
    figure, axes = panels(4, height=2.7, margin=0.6)

    _curves(axes[0], orientation, time_curves, "correlation", "beta", scale.entry)
    axes[0].set_ylabel(r"$\langle\cos[\theta(t) - \theta(0)]\rangle$")
    title(axes[0], 0, "Orientation correlation")

    _curves(axes[1], non_gaussian, time_curves, "non_gaussian", "beta", scale.entry)
    axes[1].set_ylabel(r"$\langle r^4\rangle/(2\langle r^2\rangle^2) - 1$")
    axes[1].ticklabel_format(axis="y", useMathText=True)  # ×10⁻⁶ rather than 1e−6
    title(axes[1], 1, "Non-Gaussian parameter")

    _curves(axes[2], scattering, scattering_curves, "scattering", "k", _wavenumber)
    axes[2].set_ylabel(r"$F(\bar k, \bar t)$")
    title(axes[2], 2, f"Scattering function, {scale.entry(scattering_curves.beta.iloc[0])}")

    _diffusion(axes[3], diffusion[diffusion.speed == speed], diffusion_curves, scale)
    title(axes[3], 3, "Effective diffusion")
    # Below the panels: its curves may pass through any corner.
    entries = axes[3].get_legend_handles_labels()[0]
    figure.legend(
        handles=entries,
        title="Lines and symbols in (d)",
        title_fontsize=9,
        loc="outside lower center",
        ncols=len(entries) if len(entries) < 5 else math.ceil(min(len(entries) / 2, 4)),
        columnspacing=1.2,
        handletextpad=0.4,
    )
    caption = (
        rf"$\bar U = {number(speed)}$. Lines: theory. Symbols: simulation, with "
        f"{percent(settings['confidence'])} intervals."
    )
    name_particle(figure, settings["held"], caption)
    return figure


def _wavenumber(k: float) -> str:
    return rf"$\bar k = {number(k, 3)}$"


def _curves(
    axes: Axes,
    measured: pd.DataFrame,
    predicted: pd.DataFrame,
    column: str,
    by: str,
    entry: Callable[[float], str],
) -> None:
    times = measured.t[measured.t > 0].unique()
    measured = measured[measured.t.isin(times[:: 1 + len(times) // _MOST_SYMBOLS])]
    lines, cell = predicted.groupby(by), list({"beta", "speed", by})
    for (value, line), colour, marker in zip(lines, colours(lines.ngroups), MARKERS, strict=False):
        data = measured[(measured[cell] == line[cell].iloc[0]).all(axis=1)]
        axes.semilogx(line.t, line[column], color=colour, linewidth=0.9)
        look = {"color": colour, "markersize": 3, "markerfacecolor": "none", "label": entry(value)}
        axes.plot(data.t, data[column], marker, **look)
        # As one broken line, which the legend avoids; it would cover vlines.
        bars = np.column_stack([data.ci_low, data.ci_high, data.t * np.nan])
        axes.plot(np.repeat(data.t, 3), bars.ravel(), color=colour, linewidth=0.8)
    missing = predicted[column].isna()
    note = "no theory" if missing.all() else "theory in part" if missing.any() else None
    axes.set_xlabel(TIME_LABEL)
    axes.legend(
        title=note, title_fontsize=9, handletextpad=0.1, borderaxespad=0.2, labelspacing=0.3
    )


def _diffusion(axes: Axes, measured: pd.DataFrame, curves: pd.DataFrame, scale: BetaScale) -> None:
    axis = ZeroLogAxis(scale(curves.beta.unique()))
    # Theories that share a curve share an entry: the first three have no β in their D_eff.
    by_values: dict[tuple[float, ...], list[str]] = {}
    for name, curve in curves.groupby("theory", sort=False):
        by_values.setdefault(tuple(curve.diffusion), []).append(name)
    looks = zip(colours(len(by_values) + 1)[1:], itertools.cycle(LINE_STYLES[1:]))
    for values, names in by_values.items():
        colour, dashes = ("black", "-") if "exact" in names else next(looks)
        pieces = [
            axes.plot(x, np.array(values)[at], dashes, color=colour) for at, x in axis.pieces()
        ]
        pieces[-1][0].set_label(", ".join(map(theory_label, names)))
    for too_short, data in measured.groupby("too_short"):
        x = axis.position(scale(data.beta))
        look: dict[str, Any] = {"color": "#D55E00", "markersize": 4.5, "zorder": 3}
        label = "simulation, too short" if too_short else "simulation"
        axes.plot(x, data.diffusion, "x" if too_short else "o", label=label, **look)
        axes.vlines(x, data.ci_low, data.ci_high, color=look["color"], linewidth=0.8, zorder=3)
    axis.decorate(axes, "x")
    shown = np.append(curves.diffusion[curves.theory == "exact"], measured.diffusion)
    axes.set(xlabel=scale.label, ylabel=r"$D_\mathrm{eff}/D_\mathrm{t}$")
    if shown.max() > 30 * shown.min() > 0:
        axes.set(yscale="log", ylim=(shown.min() / 2, 2 * shown.max()))
    else:
        axes.set_ylim(min(0, 1.3 * shown.min()), 1.3 * shown.max())
        axes.ticklabel_format(axis="y", useMathText=True)
