"""The figure of Wang et al.: their MSD, alone and beside a simulation."""

import itertools
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...output.figures.style import MARKERS, TIME_LABEL, BetaScale, colours, number, panels, title

_CROSSOVER = (0.9, 11.0)
_MSD_LABEL = (
    r"$\langle\bar{\mathbf{r}}^2\rangle = \langle\mathbf{r}^2\rangle D_\mathrm{r}/D_\mathrm{t}$"
)


def draw(settings: dict[str, Any], msd: pd.DataFrame, theory: pd.DataFrame) -> Figure:
    scale, msd, theory = BetaScale(settings), msd[msd.t > 0], theory[theory.t > 0]
    figure, (alone, compared) = panels(2, height=3.3, margin=0, sharey=True)
    for axes, simulated in ((alone, None), (compared, msd)):
        axes.set(xscale="log", yscale="log")
        entries = _plot(axes, theory, simulated, scale)
        axes.legend(handles=entries, loc="upper left", title=scale.label, alignment="left")
        axes.set_xlabel(TIME_LABEL)
        axes.margins(x=0.02)
        # An inset, because over six decades the curves lie on top of each other.
        if theory.t.min() <= _CROSSOVER[0] and _CROSSOVER[1] <= theory.t.max():
            inset = _inset(axes, theory.msd[theory.t.between(*_CROSSOVER)])
            _plot(inset, theory, simulated, scale)
    title(alone, 0, rf"Resummed theory, $\bar U = {number(msd.speed.iloc[0])}$")
    title(compared, 1, f"With Euler–Maruyama, {msd.trajectories.iloc[0]:,} trajectories")
    alone.set_ylabel(_MSD_LABEL)
    return figure


def _plot(
    axes: Axes, theory: pd.DataFrame, simulated: pd.DataFrame | None, scale: BetaScale
) -> list[Line2D]:
    """The solid lines, with the symbols or else the dashed line. Returns the legend's entries."""
    curves, entries = theory[theory.theory == "resummed"].groupby("beta"), []
    for (beta, curve), colour, marker in zip(
        curves, colours(curves.ngroups), itertools.cycle(MARKERS)
    ):
        look = {"color": colour, "linewidth": 0.9}
        axes.plot(curve.t, curve.msd, **look)
        if simulated is not None:
            data = simulated[simulated.beta == beta]
            axes.vlines(data.t, data.ci_low, data.ci_high, **look)
            look |= {"marker": marker, "markerfacecolor": "none"}
            axes.plot(data.t, data.msd, linestyle="", **look)
        entries.append(Line2D([], [], label=scale.entry(beta), **look))
    if simulated is None:
        dashed = theory[(theory.beta == beta) & (theory.theory == "first_order")]
        label = f"{scale.entry(beta)}, first order"
        entries += axes.plot(dashed.t, dashed.msd, "--", label=label, **look)
    return entries


def _inset(axes: Axes, heights: pd.Series) -> Axes:
    inset = axes.inset_axes((0.6, 0.09, 0.37, 0.42), xscale="log", yscale="log")
    inset.set(xlim=_CROSSOVER, ylim=(heights.min() / 1.1, heights.max() * 1.15))
    inset.set_xticks([1, 3, 10], ["1", "3", "10"])
    inset.tick_params(which="both", labelsize=8, direction="in")
    inset.tick_params(which="minor", labelleft=False, labelbottom=False)
    return inset
