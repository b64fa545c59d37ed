"""How the error falls as the Hermite order rises."""

from typing import Any

import pandas as pd

from ...output.figures.lines import line_width, theory_line
from ...output.figures.style import COLUMN_WIDTH, BetaScale, name_particle, number, percent
from .page import Page


def data(settings: dict[str, Any], errors: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {"error": errors[["order", "beta", "speed", "error"]]}


def draw(page: Page, settings: dict[str, Any], error: pd.DataFrame) -> None:
    scale, tolerance = BetaScale(settings), settings["tolerance"]
    (axes,) = page.panels(1, row_height=3.1, margin=0.4, narrowest=2, usual_width=COLUMN_WIDTH)
    axes.set(xscale="log", yscale="log", ylim=(min(1e-5, tolerance / 10), 3))
    for order, curve in error.groupby("order"):
        line = theory_line(f"hermite_{order}")
        axes.plot(scale(curve.beta), curve.error, label=f"$N = {order}$", **line)
    label = percent(tolerance)
    axes.axhline(
        tolerance, color="0.6", linewidth=line_width(2.5), alpha=0.5, zorder=1, label=label
    )
    axes.margins(x=0)
    page.label_all(
        scale.label,
        rf"largest error of the MSD, $\bar t \leq {number(settings['times'][-1])}$, "
        rf"$\bar U = {number(error.speed.iloc[0])}$",
    )
    page.legend(list(axes.lines), 4, columnspacing=0.8, handlelength=1.8, handletextpad=0.4)
    name_particle(page.figure, settings["held"])
