"""The figure of Wang et al.: their MSD, alone and beside a simulation."""

import itertools
from typing import Any, cast

import numpy as np
import pandas as pd
from matplotlib.artist import getp
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .style import MARKERS, TIME_LABEL, BetaScale, colours, panels, title

_CROSSOVER = (0.9, 11.0)


def draw(settings: dict[str, Any], msd: pd.DataFrame, theory: pd.DataFrame) -> Figure:
    scale, betas = BetaScale(settings), msd.beta.unique()
    figure, (lines, symbols) = panels(2, height=3.3, margin=0, sharey=True)
    shades, entries = colours(len(betas)), []
    for beta, colour, marker in zip(betas, shades, itertools.cycle(MARKERS)):
        curve = theory[(theory.beta == beta) & (theory.theory == "resummed")]
        lines.loglog(curve.t, curve.msd, color=colour, linewidth=0.9, label=scale.entry(beta))
        symbols.loglog(curve.t, curve.msd, color=colour, linewidth=0.9)
        data = msd[msd.beta == beta]
        look = {"color": colour, "marker": marker, "markerfacecolor": "none"}
        symbols.plot(data.t, data.msd, linestyle="", **look)
        symbols.vlines(data.t, data.ci_low, data.ci_high, color=colour, linewidth=0.8)
        entries.append(Line2D([], [], linewidth=0.9, label=scale.entry(beta), **look))
    dashed = theory[(theory.beta == betas[-1]) & (theory.theory == "first_order")]
    label = f"{scale.entry(betas[-1])}, first order"
    lines.loglog(dashed.t, dashed.msd, "--", color=shades[-1], linewidth=0.9, label=label)

    lines.legend(loc="upper left", title=scale.label, alignment="left")
    symbols.legend(handles=entries, loc="upper left", title=scale.label, alignment="left")
    title(lines, 0, rf"Resummed theory, $\bar U = {msd.speed.iloc[0]:g}$")
    title(symbols, 1, f"With Euler–Maruyama, {msd.trajectories.iloc[0]:,} trajectories")
    lines.set_ylabel(
        r"$\langle\bar{\mathbf{r}}^2\rangle = \langle\mathbf{r}^2\rangle D_\mathrm{r}/D_\mathrm{t}$"
    )
    for axes in (lines, symbols):
        axes.set_xlabel(TIME_LABEL)
        axes.margins(x=0.02)
        if theory.t.min() <= _CROSSOVER[0] and _CROSSOVER[1] <= theory.t.max():
            _magnify_crossover(axes)
    return figure


def _magnify_crossover(axes: Axes) -> None:
    """An inset, because over six decades the curves lie on top of each other."""
    inset = axes.inset_axes((0.6, 0.09, 0.37, 0.42), xscale="log", yscale="log", xlim=_CROSSOVER)
    heights = []
    for line in axes.lines:
        t, msd = np.transpose(line.get_xydata())
        heights += list(msd[(_CROSSOVER[0] <= t) & (t <= _CROSSOVER[1])])
        shared = ("color", "linestyle", "linewidth", "marker", "markerfacecolor")
        inset.plot(t, msd, **{name: getp(line, name) for name in shared})
    for bars in axes.collections:
        segments = cast(LineCollection, bars).get_segments()
        inset.add_collection(LineCollection(segments, color=bars.get_edgecolor(), linewidth=0.8))
    inset.set_ylim(min(heights) / 1.1, max(heights) * 1.1)
    inset.set_xticks([1, 3, 10], ["1", "3", "10"])
    inset.tick_params(which="both", labelsize=8, direction="in")
    inset.tick_params(which="minor", labelleft=False, labelbottom=False)
