"""The plot of `iabp predict`: the MSD of each theory in the user's units."""

import itertools

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...base.particle import Particle
from .style import LINE_STYLES, colours, name_particle, theory_label


def draw(curves: pd.DataFrame, particle: Particle, units: str) -> Figure:
    figure = Figure(figsize=(4.2, 4.6))
    absolute, relative = figure.subplots(2, sharex=True, height_ratios=[2, 1])
    names = ["exact", *(name for name in curves.columns if name not in ("t", "exact"))]
    for name, colour, dashes in zip(names, colours(len(names)), itertools.cycle(LINE_STYLES)):
        # `exact` is wider, so that the theories that agree with it do not hide it.
        width = 2.4 if name == "exact" else 1.2
        line = {"linestyle": dashes, "color": colour, "linewidth": width}
        absolute.loglog(curves.t, curves[name], label=theory_label(name), **line)
        relative.semilogx(curves.t, curves[name] / curves.exact, **line)
    absolute.set_ylabel(f"MSD ({units})")
    absolute.legend()
    relative.set(xlabel=f"time ({units})", ylabel="theory/exact")
    relative.set_xlim(curves.t.min(), curves.t.max())
    # With chirality a theory can be off a hundredfold, which the upper panel shows.
    relative.set_ylim(np.clip(relative.get_ylim(), 0, 2.1))
    pair = {"mass": particle.mass, "chirality": particle.chirality}
    name_particle(figure, pair if particle.extras else {})
    return figure
