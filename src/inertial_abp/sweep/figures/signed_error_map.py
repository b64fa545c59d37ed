"""When each theory errs, and in which direction: the β–t plane."""

from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...output.figures.style import TIME_LABEL, BetaScale, name_particle, number, panels, percent
from .error_field import ErrorField, approximate_theories, contour_entry

_SIZES = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3]
_LEVELS = [-size for size in reversed(_SIZES)] + _SIZES


def draw(settings: dict[str, Any], errors: pd.DataFrame) -> Figure:
    scale, theories = BetaScale(settings), approximate_theories(errors)
    line = {"linestyle": "-", "linewidth": 1.1}
    figure, all_axes = panels(len(theories), height=2.6, margin=0.3, sharey=True)
    shades = matplotlib.colormaps["RdBu_r"](np.linspace(0.03, 0.97, len(_LEVELS) + 1))
    for index, (axes, theory) in enumerate(zip(all_axes, theories, strict=True)):
        field = ErrorField(axes, errors[errors.theory == theory], "t", scale)
        fill = field.fill(levels=_LEVELS, colors=shades)
        field.contour(settings["tolerance"], **line)
        field.label(index, theory, scale.label, TIME_LABEL)
    bar = figure.colorbar(fill, ax=all_axes, aspect=30, pad=0.02)
    bar.set_ticks(_LEVELS, labels=["+" * (level > 0) + percent(level) for level in _LEVELS])
    bar.set_label(rf"MSD, theory/exact $-\,1$, at $\bar U = {number(errors.speed.iloc[0])}$")
    entry = contour_entry(f"±{percent(settings['tolerance'])} (tolerance)", **line)
    figure.legend(handles=[entry], loc="outside lower center")
    name_particle(figure, settings["held"])
    return figure
