"""Where each theory holds against β and one of Ū, μ and Ω, with the simulation's verdicts."""

import math
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.lines import Line2D

from ...base.defaults import CONTOURS
from ...output.figures.lines import marker_size
from ...output.figures.style import (
    SPEED_LABEL,
    BetaScale,
    name_particle,
    number,
    percent,
    theory_label,
)
from ..analysis.residue import without_residue
from .error_field import NARROWEST_PANEL, ErrorField, contour_entry, mapped_rows
from .page import Page

_LEVELS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1]
_VERDICTS: dict[str, dict[str, Any]] = {
    "holds": {"marker": "o", "markerfacecolor": "white", "markeredgecolor": "black"},
    "fails": {"marker": "X", "markerfacecolor": "black", "markeredgecolor": "white"},
    "undecided": {"marker": "^", "markerfacecolor": "#E69F00", "markeredgecolor": "black"},
}
_LABELS = {
    "speed": SPEED_LABEL,
    "mass": r"$\mu = MD_\mathrm{r}/\xi$",
    "chirality": r"$\Omega = \langle\omega\rangle/D_\mathrm{r}$",
}
_MARKER_SIZE = 6


def data(
    settings: dict[str, Any], errors: pd.DataFrame, validity: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    (axis,) = (name for name in _LABELS if errors[name].nunique() > 1)
    place = ["theory", "beta", axis]
    return {
        "error": mapped_rows(errors)[[*place, "error"]],
        "verdicts": mapped_rows(validity)[[*place, "verdict", "error", "error_low", "error_high"]],
    }


def draw(page: Page, settings: dict[str, Any], error: pd.DataFrame, verdicts: pd.DataFrame) -> None:
    (axis,) = (name for name in _LABELS if name in error)
    scale, tolerance, theories = BetaScale(settings), settings["tolerance"], error.theory.unique()
    contours = {CONTOURS[0]: (":", 1.0), CONTOURS[1]: ("--", 0.9), tolerance: ("-", 1.3)}
    panels = page.panels(
        len(theories),
        row_height=2.6,
        margin=0.5,
        narrowest=NARROWEST_PANEL,
        bar_labels=len(_LEVELS),
        sharey=True,
    )
    shades = matplotlib.colormaps["YlGnBu"](np.linspace(0, 0.85, len(_LEVELS) + 1))
    for axes, theory in zip(panels, theories, strict=True):
        field = ErrorField(axes, error[error.theory == theory], axis, scale)
        fill = field.fill(levels=_LEVELS, colors=shades)
        for level, line in contours.items():
            field.contour(level, *line)
        _mark_cells(page, field, verdicts[verdicts.theory == theory], axis, scale)
        page.title(axes, theory_label(theory))
    page.label_all(scale.label, _LABELS[axis])

    times = [number(t) for t in settings["times"] if t > 0]
    page.colour_bar(
        fill,
        {level: percent(level) for level in _LEVELS},
        "largest error of the MSD,\n" rf"${times[0]} \leq \bar t \leq {times[-1]}$",
    )
    entries = []
    for level in sorted(contours):
        label = f"{percent(level)} (tolerance)" if level == tolerance else percent(level)
        entries.append(contour_entry(label, *contours[level]))
    for verdict, style in _VERDICTS.items():
        if verdict == "undecided" and verdict not in set(verdicts.verdict):
            continue  # A reader would search the map for it.
        size, label = marker_size(_MARKER_SIZE), f"simulation: {verdict}"
        entries.append(Line2D([], [], linestyle="", markersize=size, label=label, **style))
    if len(theories) > 1:  # the contours in one row, and the verdicts in another
        page.legend(entries, 3, by_rows=len(contours) == len(_VERDICTS))
    else:
        page.legend(entries, 2)
    name_particle(page.figure, settings["held"])


def _mark_cells(
    page: Page, field: ErrorField, cells: pd.DataFrame, axis: str, scale: BetaScale
) -> None:
    x, y = np.array(scale(without_residue(cells.beta))), np.array(without_residue(cells[axis]))
    # Markers shrink in a small panel and on a dense grid, so that the colours stay visible.
    size = marker_size(_MARKER_SIZE) * min(1, math.sqrt(page.panel_width / 2))
    for values, along, inches in (x, field.x, page.panel_width), (y, field.y, page.panel_height):
        if np.ptp(values):
            spacing = np.median(np.diff(along.position(np.unique(values)))) / along.length
            size = min(size, max(1.5, 0.7 * spacing * 72 * inches))
    for verdict, style in _VERDICTS.items():
        chosen = (cells.verdict == verdict).to_numpy()
        look = {"markersize": size, "markeredgewidth": size / 12, "zorder": 3, **style}
        field.axes.plot(x[chosen], y[chosen], linestyle="", **look)
