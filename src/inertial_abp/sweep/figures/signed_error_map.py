"""When each theory is wrong, and in which direction: its error in the β–t plane."""

from typing import Any

import matplotlib
import numpy as np
import pandas as pd

from ...output.figures.style import (
    TIME_LABEL,
    BetaScale,
    name_particle,
    number,
    percent,
    theory_label,
)
from .error_field import NARROWEST_PANEL, ErrorField, contour_entry, mapped_rows
from .page import Page

_SIZES = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3]
_LEVELS = [-size for size in reversed(_SIZES)] + _SIZES
_CONTOUR = ("-", 1.1)


def data(settings: dict[str, Any], errors: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {"error": mapped_rows(errors)[["theory", "beta", "speed", "t", "error"]]}


def draw(page: Page, settings: dict[str, Any], error: pd.DataFrame) -> None:
    scale, tolerance, theories = BetaScale(settings), settings["tolerance"], error.theory.unique()
    panels = page.panels(
        len(theories),
        row_height=2.6,
        margin=0.3,
        narrowest=NARROWEST_PANEL,
        bar_labels=len(_LEVELS),
        sharey=True,
    )
    shades = matplotlib.colormaps["RdBu_r"](np.linspace(0.03, 0.97, len(_LEVELS) + 1))
    for axes, theory in zip(panels, theories, strict=True):
        field = ErrorField(axes, error[error.theory == theory], "t", scale)
        fill = field.fill(levels=_LEVELS, colors=shades)
        field.contour(tolerance, *_CONTOUR)
        page.title(axes, theory_label(theory))
    page.label_all(scale.label, TIME_LABEL)
    page.colour_bar(
        fill,
        {level: f"+{percent(level)}" if level > 0 else percent(level) for level in _LEVELS},
        rf"MSD, theory/exact $-\,1$, at $\bar U = {number(error.speed.iloc[0])}$",
    )
    page.legend([contour_entry(f"±{percent(tolerance)} (tolerance)", *_CONTOUR)], 1)
    name_particle(page.figure, settings["held"])
