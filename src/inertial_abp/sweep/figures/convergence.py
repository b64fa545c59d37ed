"""How the error falls as the Hermite order rises."""

import itertools
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from ...output.figures.style import (
    COLUMN_WIDTH,
    LINE_STYLES,
    BetaScale,
    colours,
    name_particle,
    number,
    percent,
)


def draw(settings: dict[str, Any], errors: pd.DataFrame) -> Figure:
    scale, tolerance = BetaScale(settings), settings["tolerance"]
    figure = Figure(figsize=(COLUMN_WIDTH, 3.5))
    axes = figure.subplots()
    axes.set(xscale="log", yscale="log", ylim=(min(1e-5, tolerance / 10), 3))
    orders = errors.groupby("order")
    for (order, curve), colour, dashes in zip(
        orders, colours(orders.ngroups), itertools.cycle(LINE_STYLES)
    ):
        axes.plot(scale(curve.beta), curve.error, dashes, color=colour, label=f"$N = {order}$")
    label = f"{percent(tolerance)}"
    axes.axhline(tolerance, color="0.6", linewidth=2.5, alpha=0.5, zorder=0, label=label)
    axes.margins(x=0)
    axes.set_xlabel(scale.label)
    axes.set_ylabel(
        rf"largest error of the MSD, $\bar t \leq {number(settings['times'][-1])}$, "
        rf"$\bar U = {number(errors.speed.iloc[0])}$"
    )
    figure.legend(
        loc="outside lower center", ncols=4, columnspacing=0.8, handlelength=1.8, handletextpad=0.4
    )
    name_particle(figure, settings["held"])
    return figure
