"""Theory divided by simulation, for the paper's parameters. A log–log plot hides this."""

from typing import Any

import pandas as pd

from ...output.figures.lines import line_width, theory_line
from ...output.figures.style import TIME_LABEL, BetaScale, number, percent, theory_label
from .page import Page


def data(
    settings: dict[str, Any], msd: pd.DataFrame, theory: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    chosen = pd.concat(theory[theory.theory == name] for name in settings["ratio_theories"])
    points = chosen.merge(msd[msd.t > 0], on=["beta", "speed", "t"], suffixes=("_theory", ""))
    ratio = points[["theory", "beta", "speed", "t"]].assign(
        ratio=points.msd_theory / points.msd,
        ci_low=points.msd_theory / points.ci_high,
        ci_high=points.msd_theory / points.ci_low,
    )
    return {"ratio": ratio}


def draw(page: Page, settings: dict[str, Any], ratio: pd.DataFrame) -> None:
    scale, betas = BetaScale(settings), ratio.groupby("beta")
    # In a narrow figure, up to four panels are stacked. More would not fit on a page that way.
    narrowest = 2 if betas.ngroups <= 4 else 1.5
    panels = page.panels(
        betas.ngroups, row_height=2.1, margin=0.5, narrowest=narrowest, sharey=True
    )
    for axes, (beta, curves) in zip(panels, betas, strict=True):
        axes.axhline(1, color="0.6", linewidth=line_width(0.6), zorder=1.5)
        for name, curve in curves.groupby("theory", sort=False):
            line = theory_line(name)
            band = {"color": line["color"], "alpha": 0.2, "linewidth": 0}
            axes.fill_between(curve.t, curve.ci_low, curve.ci_high, **band)
            marker = "." if len(curve) == 1 else ""
            axes.semilogx(curve.t, curve.ratio, marker=marker, label=theory_label(name), **line)
        page.title(axes, scale.entry(beta))
        axes.margins(x=0)
        axes.locator_params("y", nbins=7, steps=[1, 2, 5, 10])
    page.label_all(TIME_LABEL, "MSD, theory/simulation")
    page.legend(
        panels[0].get_legend_handles_labels()[0],
        3,
        heading=rf"{scale.label}, $\bar U = {number(ratio.speed.iloc[0])}$; "
        f"bands are {percent(settings['confidence'])} bootstrap intervals",
    )
