"""The figure of Wang et al.: their MSD, alone and beside a simulation."""

import itertools
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...output.figures.lines import curve_colours, line_width
from ...output.figures.style import MARKERS, TIME_LABEL, BetaScale, number
from ...output.figures.user_style import readable
from .page import Page, font_size

_CROSSOVER = (0.9, 11.0)
_IN_RANGE = ["first_order", "resummed", "exact"]
_MSD_LABEL = (
    r"$\langle\bar{\mathbf{r}}^2\rangle = \langle\mathbf{r}^2\rangle D_\mathrm{r}/D_\mathrm{t}$"
)


def data(
    settings: dict[str, Any], msd: pd.DataFrame, theory: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """As in the paper, `first_order` is shown only for the largest β."""
    is_dashed = (theory.theory == "first_order") & (theory.beta == theory.beta.max())
    lines = theory[((theory.theory == "resummed") | is_dashed) & (theory.t > 0)]
    measured = ["beta", "speed", "t", "msd", "ci_low", "ci_high", "trajectories"]
    return {
        "simulation": msd[msd.t > 0][measured],
        "theory": lines[["theory", "beta", "speed", "t", "msd"]],
        # The inset must be high enough for the symbols, which follow `exact`.
        "inset_range": theory[theory.theory.isin(_IN_RANGE) & theory.t.between(*_CROSSOVER)],
    }


def draw(
    page: Page,
    settings: dict[str, Any],
    simulation: pd.DataFrame,
    theory: pd.DataFrame,
    inset_range: pd.DataFrame,
) -> None:
    scale = BetaScale(settings)
    alone, compared = page.panels(2, row_height=3.3, margin=0, narrowest=2.4, sharey=True)
    entries = {}
    for axes, symbols in (alone, None), (compared, simulation):
        axes.set(xscale="log", yscale="log")
        entries[axes] = _plot(axes, theory, symbols, scale)
        axes.margins(x=0.02)
        # An inset, because over six decades the curves lie on top of each other.
        if theory.t.min() <= _CROSSOVER[0] and _CROSSOVER[1] <= theory.t.max():
            inset = _inset(page, axes, inset_range.msd)
            _plot(inset, theory, symbols, scale)
    page.title(alone, rf"Resummed theory, $\bar U = {number(simulation.speed.iloc[0])}$")
    # The paper's sweep has one seed, so every β has the same number of trajectories.
    page.title(compared, f"With Euler–Maruyama, {simulation.trajectories.iloc[0]:,} trajectories")
    page.label_all(TIME_LABEL, _MSD_LABEL)

    legends = [
        axes.legend(handles=handles, loc="upper left", title=scale.label, alignment="left")
        for axes, handles in entries.items()
    ]
    # The curves run along the diagonal. A legend that would reach them goes below the panels.
    width, height = page.size_of(legends[0])
    if width / page.panel_width + height / page.panel_height > 0.92:
        for legend in legends:
            legend.remove()
        page.legend([*entries[compared], entries[alone][-1]], 3, heading=scale.label)


def _plot(
    axes: Axes, theory: pd.DataFrame, simulation: pd.DataFrame | None, scale: BetaScale
) -> list[Line2D]:
    """Draw the solid lines, and the symbols or else the dashed line. Returns the legend entries."""
    curves, entries = theory[theory.theory == "resummed"].groupby("beta"), []
    for (beta, curve), colour, marker in zip(
        curves, curve_colours(curves.ngroups), itertools.cycle(MARKERS)
    ):
        look = {"color": colour, "linewidth": line_width(0.9)}
        axes.plot(curve.t, curve.msd, **look)
        if simulation is not None:
            points = simulation[simulation.beta == beta]
            axes.vlines(points.t, points.ci_low, points.ci_high, **look)
            look |= {"marker": marker, "markerfacecolor": "none"}
            axes.plot(points.t, points.msd, linestyle="", **look)
        entries.append(Line2D([], [], label=scale.entry(beta), **look))
    if simulation is None:
        dashed = theory[theory.theory == "first_order"]
        label = f"{scale.entry(beta)}, first order"
        entries += axes.plot(dashed.t, dashed.msd, "--", label=label, **look)
    return entries


def _inset(page: Page, axes: Axes, heights: pd.Series) -> Axes:
    inset = axes.inset_axes((0.6, 0.09, 0.37, 0.42), xscale="log", yscale="log")
    inset.set(xlim=_CROSSOVER, ylim=(heights.min() / 1.1, heights.max() * 1.15))
    inset.set_xticks([1, 3, 10], ["1", "3", "10"])
    # For a journal's width the labels are larger, so that even their exponents have 6 pt.
    share = 0.8 if page.asked_width == "auto" else 0.9
    size = readable(share * font_size("xtick.labelsize"))
    inset.tick_params(which="both", labelsize=size, direction="in")
    inset.tick_params(which="minor", labelleft=False, labelbottom=False)
    return inset
