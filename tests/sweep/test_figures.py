"""The maps put each cell where it belongs, whatever the size of the grid."""

import io

import numpy as np
import pytest

import inertial_abp as abp
from inertial_abp.base.grid import Grid
from inertial_abp.output.figures.style import BetaScale, number, percent
from inertial_abp.sweep.analysis import error_maps
from inertial_abp.sweep.analysis.curves import combinations
from inertial_abp.sweep.analysis.error_maps import error_map, signed_error_map
from inertial_abp.sweep.figures import validity_map
from inertial_abp.sweep.figures.page import Page
from inertial_abp.sweep.figures.styled_figure import StyledFigure
from support.figures import faults

TIMES = np.geomspace(0.01, 100, 5)


@pytest.fixture(autouse=True)
def _coarse_maps(monkeypatch):
    monkeypatch.setattr(error_maps, "_POINTS", dict.fromkeys(error_maps._POINTS, 8))


def drawn(betas, values, definition="linear", axis="speed", width="auto"):
    cells = combinations(theory=["resummed"], beta=betas, **{axis: values})
    cells["verdict"] = np.where(cells.beta < 0.05, "holds", "fails")
    settings = {"beta_definition": definition, "tolerance": 0.05, "times": TIMES, "held": {}}
    errors = error_map(["resummed"], Grid(betas, [10]), TIMES, axis, values)
    figure = StyledFigure({})
    with figure.style():
        page = Page(figure, width)
        validity_map.draw(page, settings, errors[["theory", "beta", axis, "error"]], cells)
        page.finish()
    figure.savefig(io.BytesIO(), dpi=72)
    figure.set_dpi(72)  # a pixel is then a point
    axes = figure.axes[0]
    return axes, {str(line.get_marker()): line for line in axes.lines}


@pytest.mark.parametrize(("definition", "position"), [("linear", 0.1), ("sqrt", 0.1**0.5)])
def test_cells_stand_at_their_values_and_zero_has_a_place(definition, position):
    axes, marks = drawn([0, 0.1], [10], definition)
    assert marks["X"].get_xydata().tolist() == [pytest.approx([position, 10])]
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


@pytest.mark.parametrize("values", [[-10, -1, 0, 1], [-1, 1], [-10, -1], [-1, 0], [0, 1]])
def test_chirality_stands_at_its_tick_on_either_side_of_zero(values):
    axes, marks = drawn([1], values, axis="chirality")
    ticks = {label.get_text(): label.get_position()[1] for label in axes.get_yticklabels()}
    names = {-10: "$-10^{1}$", -1: "$-10^{0}$", 0: "$0$", 1: "$10^{0}$"}
    heights = marks["X"].get_ydata()
    assert heights.tolist() == pytest.approx([ticks[names[value]] for value in values])
    on_paper = axes.transData.transform(marks["X"].get_xydata())[:, 1]
    assert (np.diff([axes.bbox.y0, *on_paper, axes.bbox.y1]) > 0).all()


@pytest.mark.parametrize("width", ["auto", 3.27])
@pytest.mark.parametrize(
    ("betas", "speeds"),
    [
        ([0.03, 0.04, 0.05, 0.06, 0.07, 0.085, 0.1], [3, 10]),
        ([1.1, 1.2], [200, 201]),
        ([2e-6, 7e-6], [3e5, 1e6]),
    ],
)
def test_a_map_covers_the_sweeps_own_range_and_labels_it(betas, speeds, width):
    axes, marks = drawn(betas, speeds, width=width)
    cells = axes.transData.transform(np.vstack([marks[m].get_xydata() for m in "oX"]))
    shares = np.ptp(cells, axis=0) / axes.bbox.size
    assert ((shares > 0.7) & (shares < 0.9)).all()
    for axis in axes.xaxis, axes.yaxis:
        labels = [label.get_text() for label in axis.get_ticklabels()]
        assert len(labels) >= 2
        assert labels == [f"${number(tick)}$" for tick in axis.get_ticklocs()]
    assert faults(axes.figure) == []


def test_zero_and_a_wide_range_are_shown_only_if_the_sweep_has_no_range_of_its_own():
    def ends(betas):
        return error_maps.fine_betas(Grid(betas, [1]))[[0, -1]].tolist()

    assert ends([0.01, 3]) == pytest.approx([0.01 / 1.6, 3 * 1.6])
    assert ends([0, 0.01, 3]) == pytest.approx([0, 3 * 1.6])
    assert ends([0.05]) == pytest.approx([0, 1.6])
    signed = signed_error_map(["resummed"], Grid([1], [1]), np.array([0, 2.0, 10]))
    assert (signed.t.min(), signed.t.max()) == (2, 10)


def test_the_tolerance_contour_lies_where_the_error_has_that_size(monkeypatch):
    monkeypatch.setitem(error_maps._POINTS, "beta", 60)
    axes, _ = drawn([0, 0.01, 1], [5, 10])
    (contour,) = [one for one in axes.collections if list(one.levels) == [-0.05, 0.05]]
    on_paper = contour.get_transform().transform(contour.get_paths()[1].vertices)
    dense = np.geomspace(0.01, 100, 1000)
    for beta, speed in axes.transData.inverted().transform(on_paper):
        error = abp.msd(dense, beta, speed, "resummed") / abp.msd(dense, beta, speed) - 1
        assert np.abs(error).max() == pytest.approx(0.05, rel=0.01)


def test_a_break_is_no_line_and_one_panel_has_no_letter():
    axes, _ = drawn([0, 0.1, 1], [0, 0.1, 1], axis="mass")
    assert {line.get_linestyle() for line in axes.lines} == {"None"}
    assert axes.get_title("left") == "resummed"


def test_limits_are_set_in_the_real_values():
    axes, marks = drawn([0, 0.01, 0.1, 1], [1, 10])
    axes.set_xlim(0.05, 0.2)
    x, _ = axes.transData.transform(marks["X"].get_xydata()[0])  # β = 0.1
    assert (x - axes.bbox.x0) / axes.bbox.width == pytest.approx(0.5)
    assert [label.get_text() for label in axes.get_xticklabels()] == ["$0.05$", "$0.1$", "$0.2$"]


@pytest.mark.parametrize("axis", ["speed", "mass", "chirality"])
def test_a_map_holds_the_error_at_its_own_coordinates(axis):
    plane, dense = Grid([0.5], [1, 10], mass=[0.2], chirality=[-1]), np.geomspace(0.01, 100, 1000)
    for row in error_map(["resummed"], plane, TIMES, axis, [0, 1]).iloc[::97].itertuples():
        at = {"speed": 10, "mass": 0.2, "chirality": -1, axis: getattr(row, axis)}
        theory, exact = (abp.msd(dense, row.beta, theory=t, **at) for t in ("resummed", "exact"))
        assert row.error == pytest.approx(np.abs(theory / exact - 1).max(), rel=1e-3, abs=1e-12)


@pytest.mark.parametrize(
    ("axis", "residue", "others"), [("chirality", -1.1e-16, [1]), ("speed", 2e-16, [10])]
)
def test_a_rounding_residue_is_drawn_as_zero(axis, residue, others):
    axes, marks = drawn([5e-17, 1], [residue, *others], "sqrt", axis)
    clean_axes, clean_marks = drawn([0, 1], [0, *others], "sqrt", axis)
    assert axes.axis() == clean_axes.axis()
    for marker in "oX":
        assert marks[marker].get_xydata().tolist() == clean_marks[marker].get_xydata().tolist()


def test_the_signed_map_misses_no_turn():
    table = signed_error_map(["resummed"], Grid([3], [100], chirality=[20]), np.array([5.0, 20]))
    curve, dense = table[(table.beta == table.beta.max()) & (table.t > 5)], np.linspace(5, 20, 2000)
    theory, exact = (
        abp.msd(dense, table.beta.max(), 100, name, chirality=20) for name in ("resummed", "exact")
    )
    true = theory / exact - 1
    assert np.count_nonzero(np.diff(np.sign(curve.error))) == np.count_nonzero(
        np.diff(np.sign(true))
    )


def test_numbers_are_typeset_without_an_e():
    scale = BetaScale({"beta_definition": "linear"})
    assert scale.entry(1000) == r"$\beta = 1000$"
    assert scale.entry(1e6) == r"$\beta = 10^{6}$"
    assert scale.entry(1.234e-5) == r"$\beta = 1.23 \times 10^{-5}$"
    assert (number(-1e-7), number(0), percent(1e-8)) == ("-10^{-7}", "0", "0.000001%")
