"""A results folder for drawing, made without Snakemake or a simulation, and a proofreader."""

import itertools
import runpy
from unittest import mock

import numpy as np
import yaml
from matplotlib.text import Text

from inertial_abp.sweep.analysis import curves, error_maps
from inertial_abp.sweep.analysis.pairs import for_each_pair
from inertial_abp.sweep.config.reader import check_config
from inertial_abp.sweep.figures.drawing import Recipe
from inertial_abp.sweep.storage import figure_files
from inertial_abp.sweep.storage.tables import write_table

from .workflow import CHECKOUT

SIX_THEORIES = ["overdamped", "first_order", "resummed", "hermite_2", "hermite_3", "hermite_16"]
MAPS = ["error", "signed_error", "convergence", "time_curves", "scattering", "diffusion"]


def script(name):
    return runpy.run_path(str(CHECKOUT / "scripts" / f"{name}.py"))["main"]


def make_results(folder, **given):
    """The maps are coarse. The exact theory stands in for each measured table."""
    config = check_config({"times": [0.01, 0.1, 1, 10, 100], "wavenumbers": [0.03, 0.1]} | given)
    sweep, paper = config.sweep(), config.paper_sweep()
    settings = config.analysis(
        sweep, "beta_definition", "theories", "tolerance", "wavenumbers", "confidence"
    )
    paper_settings = config.analysis(paper, "beta_definition", "confidence")
    folder.mkdir(exist_ok=True)
    (folder / "settings.yaml").write_text(yaml.safe_dump(config.model_dump(exclude={"results"})))

    names = [*MAPS, *(f"{axis}_error" for axis in sweep.grid.swept)]
    with mock.patch.dict(error_maps._POINTS, dict.fromkeys(error_maps._POINTS, 12)):
        maps = {name: folder / f"maps/{name}.parquet" for name in names}
        script("maps")(settings, sweep.grid.default_pair, **maps)
    theories = list(dict.fromkeys(["first_order", "resummed", *config.paper.theories]))
    script("theory")(folder / "paper/theory.parquet", paper_settings | {"theories": theories}, True)
    for name, table in _measured(sweep, config.theories).items():
        write_table(folder / f"{name}.parquet", table, settings)
    msd = _with_interval(_exact(paper), "msd").assign(trajectories=paper.trajectories)
    write_table(folder / "paper/msd.parquet", msd, paper_settings)

    for name in figure_files.sweep_figures(sweep.grid):
        recipe = Recipe(name, settings, figure_files.held_values(name, sweep.grid))
        recipe.write(figure_files.FigureFiles(folder, name).record)
    for name in figure_files.OF_THE_PAPER:
        chosen = paper_settings | {"ratio_theories": config.paper.theories}
        recipe = Recipe(name, chosen, paper.grid.default_pair)
        recipe.write(figure_files.FigureFiles(folder, name).record)
    return folder


def _exact(sweep):
    return for_each_pair(
        sweep.grid, lambda plane: curves.theory_table(plane, sweep.times, ["exact"])
    ).drop(columns="theory")


def _with_interval(table, column):
    half = 0.03 * table[column].abs()
    return table.assign(ci_low=table[column] - half, ci_high=table[column] + half)


def _measured(sweep, theories):
    exact = _exact(sweep)
    cells = exact[exact.t == exact.t.max()]
    waves = exact.merge(curves.combinations(k=sweep.wavenumbers), how="cross")
    verdicts = cells.merge(curves.combinations(theory=theories), how="cross")
    return {
        "orientation": _with_interval(exact, "correlation"),
        "non_gaussian": _with_interval(exact.assign(non_gaussian=0.0), "non_gaussian"),
        "scattering": _with_interval(waves.assign(scattering=0.5), "scattering"),
        "diffusion": _with_interval(cells, "diffusion").assign(too_short=cells.beta > 1),
        "validity": verdicts.assign(
            verdict=np.where(verdicts.beta < 0.05, "holds", "fails"),
            error=0.1,
            error_low=0.0,
            error_high=0.2,
        ),
    }


def drawn_texts(figure):
    """Each text that is really drawn, with its box. Tick labels outside the limits are not."""
    boxes, draw = {}, Text.draw

    def recording(text, renderer):
        if text.get_visible() and text.get_text().strip():
            boxes[text] = text.get_window_extent(renderer)
        draw(text, renderer)

    with mock.patch.object(Text, "draw", recording):
        figure.draw(figure.canvas.get_renderer())
    return boxes


def faults(figure):
    """What a journal would send back."""
    boxes, found = drawn_texts(figure), []
    for text, box in boxes.items():
        if text.get_fontsize() < 6:
            found.append(f"{text.get_text()} has {text.get_fontsize()} pt")
        if not all(figure.bbox.padded(0.5).contains(*corner) for corner in box.get_points()):
            found.append(f"{text.get_text()} is clipped")
    for (one, box), (other, other_box) in itertools.combinations(boxes.items(), 2):
        if box.fully_overlaps(other_box):
            found.append(f"{one.get_text()} overlaps {other.get_text()}")
    for legend in figure.legends:
        box = legend.get_window_extent()
        if box.x0 < 0 or box.x1 > figure.bbox.x1:
            found.append("the legend is clipped")
        if any(box.fully_overlaps(axes.bbox) for axes in figure.axes):
            found.append("the legend covers a panel")
    return found
