"""Theory over simulation for the paper's parameters: what the log–log plot hides."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from ...output.figures.style import (
    TIME_LABEL,
    BetaScale,
    number,
    panels,
    percent,
    theory_label,
    title,
)

_LINES = {"resummed": ("#D55E00", "-"), "first_order": ("#0072B2", "--"), "exact": ("black", "-.")}


def draw(settings: dict[str, Any], msd: pd.DataFrame, theory: pd.DataFrame) -> Figure:
    scale, betas = BetaScale(settings), msd.beta.unique()
    figure, all_axes = panels(len(betas), height=2.1, sharey=True)
    points = theory.merge(msd[msd.t > 0], on=["beta", "speed", "t"], suffixes=("_theory", ""))
    for index, (axes, beta) in enumerate(zip(all_axes, betas, strict=True)):
        axes.axhline(1, color="0.6", linewidth=0.6)
        for name, (colour, dashes) in _LINES.items():
            data = points[(points.beta == beta) & (points.theory == name)]
            band = data.msd_theory / data.ci_high, data.msd_theory / data.ci_low
            axes.fill_between(data.t, *band, color=colour, alpha=0.2, linewidth=0)
            look = {"color": colour, "linestyle": dashes, "marker": "." * (len(data) == 1)}
            axes.semilogx(data.t, data.msd_theory / data.msd, label=theory_label(name), **look)
        title(axes, index, scale.entry(beta))
        axes.set_xlabel(TIME_LABEL)
        axes.margins(x=0)
        axes.locator_params("y", nbins=7, steps=[1, 2, 5, 10])
        if axes.get_subplotspec().is_first_col():  # type: ignore[union-attr]
            axes.set_ylabel("MSD, theory/simulation")
    figure.legend(
        handles=all_axes[0].get_legend_handles_labels()[0],
        loc="outside lower center",
        ncols=3,
        title=rf"{scale.label}, $\bar U = {number(msd.speed.iloc[0])}$; "
        f"bands are {percent(settings['confidence'])} bootstrap intervals",
    )
    return figure
