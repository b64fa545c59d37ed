"""Where each theory holds against β and one of Ū, μ and Ω, with the simulation's verdicts."""

from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...base.defaults import CONTOURS
from ...output.figures.style import SPEED_LABEL, BetaScale, name_particle, number, panels, percent
from .error_field import ErrorField, approximate_theories, contour_entry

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


def draw(settings: dict[str, Any], errors: pd.DataFrame, validity: pd.DataFrame) -> Figure:
    (axis,) = (name for name in _LABELS if errors[name].nunique() > 1)
    scale, tolerance = BetaScale(settings), settings["tolerance"]
    contours = {
        CONTOURS[0]: {"linestyle": ":", "linewidth": 1.0},
        CONTOURS[1]: {"linestyle": "--", "linewidth": 0.9},
        tolerance: {"linestyle": "-", "linewidth": 1.3},
    }
    theories = approximate_theories(errors)
    figure, all_axes = panels(len(theories), height=2.6, sharey=True)
    shades = matplotlib.colormaps["YlGnBu"](np.linspace(0, 0.85, len(_LEVELS) + 1))
    for index, (axes, theory) in enumerate(zip(all_axes, theories, strict=True)):
        field = ErrorField(axes, errors[errors.theory == theory], axis, scale)
        fill = field.fill(levels=_LEVELS, colors=shades)
        for level, line in contours.items():
            field.contour(level, **line)
        _mark_cells(field, validity[validity.theory == theory], axis, scale)
        field.label(index, theory, scale.label, _LABELS[axis])

    times = [number(t) for t in settings["times"] if t > 0]
    bar = figure.colorbar(fill, ax=all_axes, aspect=30, pad=0.02)
    bar.set_ticks(_LEVELS, labels=[percent(level) for level in _LEVELS])
    bar.set_label("largest error of the MSD,\n" rf"${times[0]} \leq \bar t \leq {times[-1]}$")
    entries = [
        contour_entry(percent(level) + " (tolerance)" * (level == tolerance), **contours[level])
        for level in sorted(contours)
    ] + [
        Line2D([], [], linestyle="", markersize=6, label=f"simulation: {verdict}", **style)
        for verdict, style in _VERDICTS.items()
    ]
    if len(contours) == len(_VERDICTS) and len(theories) > 1:  # a row of each
        entries = [entries[row * 3 + column] for column in range(3) for row in range(2)]
    figure.legend(handles=entries, loc="outside lower center", ncols=3 if len(theories) > 1 else 2)
    name_particle(figure, settings["held"])
    return figure


def _mark_cells(field: ErrorField, cells: pd.DataFrame, axis: str, scale: BetaScale) -> None:
    x, y = field.x.position(scale(cells.beta)), field.y.position(cells[axis])
    # Markers shrink with the grid's spacing, so that a dense grid leaves the colours visible.
    spacing = min(
        np.median(np.diff(np.unique(at))) / np.ptp(along.limits) if np.ptp(at) else 1
        for at, along in ((x, field.x), (y, field.y))
    )
    size = float(np.clip(125 * spacing, 1.5, 6))
    for verdict, style in _VERDICTS.items():
        chosen = (cells.verdict == verdict).to_numpy()
        field.axes.plot(
            x[chosen], y[chosen], linestyle="", markersize=size, markeredgewidth=size / 12, **style
        )
