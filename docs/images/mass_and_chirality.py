"""Draw mass_and_chirality.png, beside this file, for docs/model.md."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import inertial_abp as abp
from inertial_abp.output.figures import style

BETA, SPEED = 1, 10
TIMES = np.geomspace(1e-3, 1e3, 600)
PANELS = [("mass", r"\mu", [0, 0.1, 1, 10]), ("chirality", r"\Omega", [0, 1, 3, 10])]

with style.journal_style():
    figure = Figure(figsize=(style.PAGE_WIDTH, 3.1))
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    for index, (axes, (name, symbol, values)) in enumerate(zip(panels, PANELS, strict=True)):
        for value, colour, dashes in zip(values, style.colours(4), style.LINE_STYLES, strict=True):
            msd = abp.msd(TIMES, BETA, SPEED, **{name: value})
            axes.loglog(
                TIMES, msd / (4 * TIMES), dashes, color=colour, label=f"${symbol} = {value}$"
            )
        style.title(axes, index, f"With {name} only")
        axes.set(xlabel=style.TIME_LABEL, xlim=TIMES[[0, -1]], ylim=(1e-2, 200))
        axes.legend(loc="lower right")
    panels[0].set_ylabel(r"MSD$/4\bar t$")
    style.save(figure, Path(__file__).with_suffix(".png"))
