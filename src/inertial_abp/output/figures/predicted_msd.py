"""The plot of `iabp predict`: the MSD of each theory in the user's units."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...base.particle import Particle
from .lines import theory_line
from .style import name_particle, theory_label


def draw(curves: pd.DataFrame, particle: Particle, units: str) -> Figure:
    figure = Figure(figsize=(4.2, 4.6))
    absolute, relative = figure.subplots(2, sharex=True, height_ratios=[2, 1])
    names = ["exact", *(name for name in curves.columns if name not in ("t", "exact"))]
    for name in names:
        line = theory_line(name)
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
