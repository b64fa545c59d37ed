"""The maps put each cell where it belongs, whatever the size of the grid."""

import io

import numpy as np
import pytest

from inertial_abp.base.particle import Grid
from inertial_abp.output.figures.style import BetaScale, journal_style, number, percent
from inertial_abp.sweep.analysis.curves import combinations
from inertial_abp.sweep.analysis.error_maps import error_map
from inertial_abp.sweep.figures import validity_map

TIMES = np.geomspace(0.01, 100, 5)


def drawn(betas, speeds, definition="linear"):
    cells = combinations(theory=["resummed"], beta=betas, speed=speeds)
    cells["verdict"] = np.where(cells.beta < 0.05, "holds", "fails")
    settings = {"beta_definition": definition, "tolerance": 0.05, "times": TIMES}
    settings |= {"mass": 0, "chirality": 0}
    with journal_style():
        figure = validity_map.draw(
            settings, error_map(["resummed"], Grid(betas, speeds), TIMES), cells
        )
        figure.savefig(io.BytesIO(), dpi=72)
    figure.set_dpi(72)  # a pixel is then a point
    axes = figure.axes[0]
    return axes, {line.get_marker(): line for line in axes.lines}


@pytest.mark.parametrize(("definition", "position"), [("linear", -1), ("sqrt", -0.5)])
def test_cells_stand_at_their_values_and_zero_has_a_place(definition, position):
    axes, marks = drawn([0, 0.1], [10], definition)
    assert marks["X"].get_xydata().tolist() == [pytest.approx([position, 1])]
    ticks = {label.get_text(): label.get_position()[0] for label in axes.get_xticklabels()}
    assert marks["o"].get_xdata() == ticks["$0$"]
    assert ("sqrt" in axes.get_xlabel()) == (definition == "sqrt")


@pytest.mark.parametrize(
    ("betas", "speeds"), [([0], [0]), ([700], [0.01]), 2 * [np.geomspace(0.01, 10, 30).tolist()]]
)
def test_every_cell_is_visible_and_none_overlap(betas, speeds):
    axes, marks = drawn(betas, speeds)
    points = axes.transData.transform(np.vstack([marks[m].get_xydata() for m in "oX"]))
    assert len(points) == len(betas) * len(speeds)
    assert all(axes.bbox.contains(*point) for point in points)
    distances = np.linalg.norm(points[:, None] - points, axis=2) + 99 * np.eye(len(points))
    assert distances.min() > marks["o"].get_markersize() >= 2.5


def test_numbers_are_typeset_without_an_e():
    scale = BetaScale({"beta_definition": "linear"})
    assert scale.entry(1000) == r"$\beta = 1000$"
    assert scale.entry(1e6) == r"$\beta = 10^{6}$"
    assert scale.entry(1.234e-5) == r"$\beta = 1.23 \times 10^{-5}$"
    assert (number(-1e-7), number(0), percent(1e-8)) == ("-10^{-7}", "0", "0.000001%")
