"""abp.figure: the layout at a journal's width, styles, and folders that lack something."""

import io
import json
import re
import shutil

import matplotlib
import matplotlib.image
import numpy as np
import pandas as pd
import pytest
import yaml
from matplotlib.colors import to_hex
from matplotlib.font_manager import findfont

import inertial_abp as abp
from inertial_abp.output.figures.lines import theory_line
from inertial_abp.output.figures.style import theory_label
from inertial_abp.output.figures.user_style import read_style, style_settings
from inertial_abp.sweep.figures.drawing import Recipe, published_data
from inertial_abp.sweep.storage.figure_files import KINDS, FigureFiles
from inertial_abp.sweep.storage.parquet import read_parquet
from inertial_abp.sweep.storage.tables import read_table, write_table
from support.figures import SIX_THEORIES, drawn_texts, faults, make_results, script

pytestmark = pytest.mark.xdist_group("figures")
AXES = {"beta": [0, 0.01, 0.25, 3], "speed": [0.3, 3], "mass": [0, 0.3], "chirality": [-1, 0, 0.5]}
SANS = "font.family: sans-serif\n"  # DejaVu Sans, which is wider than Arial or Helvetica


@pytest.fixture(scope="module")
def one(tmp_path_factory):
    paper = {"theories": "hermite_2", "beta": 1}
    return make_results(tmp_path_factory.mktemp("one"), **AXES, theories="hermite_2", paper=paper)


@pytest.fixture(scope="module")
def six(tmp_path_factory):
    folder, paper = tmp_path_factory.mktemp("six"), {"theories": SIX_THEORIES}
    return make_results(folder, **AXES, theories=SIX_THEORIES, paper=paper, beta_definition="sqrt")


@pytest.fixture
def copy(one, tmp_path):
    return shutil.copytree(one, tmp_path / "copy")


@pytest.fixture
def style(tmp_path):
    def file_with(text):
        path = tmp_path / "journal.mplstyle"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return file_with


def pixels(figure):
    figure.savefig(png := io.BytesIO())
    png.seek(0)
    return matplotlib.image.imread(png)


def layout_cases():
    for name in KINDS:
        for folder in "one", "six":
            for width, font in (3.27, ""), (5, ""), (7, ""), (3.2, SANS):
                is_quick = (folder, width) == ("six", 3.27) and name in ("mass_map", "observables")
                marks = [] if is_quick else [pytest.mark.long]
                yield pytest.param(name, folder, width, font, marks=marks)


@pytest.mark.parametrize(("name", "folder", "width", "font"), list(layout_cases()))
def test_no_text_overlaps_is_clipped_or_is_too_small(request, style, name, folder, width, font):
    figure = abp.figure(name, request.getfixturevalue(folder), width=width, style=style(font))
    assert faults(figure) == []
    assert figure.get_figwidth() == width
    assert figure.get_figheight() < 9.5  # it fits on a page


def test_the_proofreader_finds_each_kind_of_fault(one):
    figure = abp.figure("convergence", one)
    figure.axes[0].set_xlabel("β" * 80, fontsize=5.9)
    figure.text(0.5, 0.05, "over the legend")
    figure.text(0.95, 0.5, "over the edge")
    found = "\n".join(faults(figure))
    assert all(fault in found for fault in ("has 5.9 pt", "edge is clipped", "overlaps"))


def test_files_have_the_exact_width_whatever_the_style_or_the_caller_asks(one, style):
    tight = style("savefig.bbox: tight\nfigure.figsize: 9, 9\nfigure.autolayout: True")
    figure = abp.figure("convergence", one, width=3.27, style=tight)
    with matplotlib.rc_context({"savefig.bbox": "tight", "pdf.fonttype": 3}):
        figure.savefig(pdf := io.BytesIO(), format="pdf")
        assert pixels(figure).shape[1] == 981
    assert re.search(rb"/MediaBox \[ 0 0 235\.44 ", pdf.getvalue())
    assert b"/Type3" not in pdf.getvalue()


def test_a_matplotlibrc_has_no_effect_and_is_left_as_it_was(one):
    plain = pixels(abp.figure("convergence", one))
    theirs = {"font.size": 20, "axes.grid": True, "savefig.dpi": 50, "axes.unicode_minus": False}
    with matplotlib.rc_context(theirs):
        assert np.array_equal(pixels(abp.figure("convergence", one)), plain)
        assert {key: matplotlib.rcParams[key] for key in theirs} == theirs


def test_fonts_sizes_and_line_widths_follow_the_style(one, style):
    small = style(SANS + "font.size: 6.5\nlines.linewidth: 0.6")
    ours, theirs = (abp.figure("paper_msd", one, style=chosen) for chosen in (None, small))
    texts = drawn_texts(theirs)
    assert {text.get_fontsize() for text in texts} == {6, 6.5}
    assert all("DejaVuSans" in findfont(text.get_fontproperties()) for text in texts)
    widths = [[line.get_linewidth() for line in each.axes[0].lines] for each in (ours, theirs)]
    assert widths[1] == pytest.approx(np.array(widths[0]) / 2)
    theirs.savefig(pdf := io.BytesIO(), format="pdf")
    assert b"STIXGeneral-Italic" not in pdf.getvalue()  # the formulas follow too


def test_a_font_that_is_not_installed_gets_one_warning():
    with pytest.warns(UserWarning, match=r"font \(No Such Font\) is not installed") as caught:
        settings = style_settings("font.family: sans-serif\nfont.sans-serif: No Such Font")
    assert (len(caught), settings["font.family"]) == (1, ["DejaVu Sans"])


def test_every_built_in_style_is_read_as_matplotlib_reads_it():
    names = [name for name in matplotlib.style.available if not name.startswith("_")]
    ours_to_set = {"font.family", "savefig.bbox", "savefig.dpi", "figure.autolayout"}
    for name in names:
        read = style_settings(read_style(name))
        for key, value in matplotlib.style.library[name].items():
            if (key, value) == ("lines.markeredgewidth", 0):  # open symbols would vanish
                assert key not in read
            elif key not in ours_to_set:
                assert read[key] == value, (name, key)
    assert style_settings(read_style("default"))["font.family"] == ["sans-serif"]


@pytest.mark.parametrize(
    "text",
    [
        '\ufefffont.size: 8\r\ntext.color: "#102030"\r\n',
        "# größer\nfont.size : 8  # pt\ntext.color: 102030".encode("cp1252"),
        "font.size: 9\nfont.size:\t8\ntext.color: 102030".encode("utf-16"),
    ],
)
def test_a_style_file_may_come_from_any_editor(style, text):
    settings = style_settings(read_style(str(style(text))))
    assert (settings["font.size"], settings["text.color"]) == (8, "#102030")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("font.size 8", "with a colon"),
        ("font.sise: 8", "did you mean font.size?"),
        ("font.size: large", "large"),
        ("text.color: #102030", "put the colour in quotes"),
        ('font.family: "Arial', "quote is not closed"),
        ("backend: TkAgg", "a style cannot set backend"),
        ("text.usetex: True", "not written for LaTeX"),
    ],
)
def test_a_bad_line_is_named_in_one_line(style, line, message):
    with pytest.raises(ValueError, match=rf"^line 2 \({re.escape(line)}\): .*{re.escape(message)}"):
        read_style(str(style(f"lines.linewidth: 1\n{line}")))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"width": 2}, "width must be from 3.2 to 12"),
        ({"width": "wide"}, "width must be real numbers"),
        ({"style": "ggplott"}, "did you mean ggplot?"),
        ({"style": "missing.mplstyle"}, "there is no such file"),
        ({"style": {"font.size": 8}}, "style must be the path"),
    ],
)
def test_a_bad_argument_is_named(one, options, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        abp.figure("convergence", one, **options)


def test_a_theory_looks_the_same_in_every_figure_and_unlike_any_other(one, six):
    def looks(name, folder):
        return {
            line.get_label(): (to_hex(line.get_color()), line._unscaled_dash_pattern)
            for line in abp.figure(name, folder).axes[-1 if name == "observables" else 0].lines
        }

    ratio, observables = looks("paper_ratio", six), looks("observables", six)
    labels = [theory_label(name) for name in SIX_THEORIES]
    assert [ratio[label] for label in labels] == [observables[label] for label in labels]
    assert len({ratio[label][0] for label in labels}) == 6
    orders = looks("convergence", one)
    assert orders["$N = 2$"] == looks("observables", one)[labels[3]] == ratio[labels[3]]
    assert orders["$N = 1$"] == ratio["resummed"]
    assert len({str(theory_line(f"hermite_{order}")) for order in range(1, 65)}) == 64


def test_paper_theories_chooses_the_ratios_and_leaves_the_papers_figure(one):
    def data(name):
        files = FigureFiles(one, name)
        return published_data(Recipe.read(files.record), files.tables)

    ratio = data("paper_ratio")["ratio"]
    assert set(ratio.theory) == {"hermite_2"}
    expected = abp.msd(ratio.t, 1, 10, "hermite_2") / abp.msd(ratio.t, 1, 10)
    np.testing.assert_allclose(ratio.ratio, expected, rtol=1e-12)
    assert set(data("paper_msd")["theory"].theory) == {"resummed", "first_order"}


def test_the_data_files_hold_the_points_that_are_drawn(six, tmp_path):
    recipes = {name: Recipe.read(FigureFiles(six, name).record) for name in KINDS}
    script("figure_data")(
        [file for name in KINDS for file in FigureFiles(tmp_path, name).data],
        {name: recipe.settings for name, recipe in recipes.items()},
        {name: recipe.held for name, recipe in recipes.items()},
        **{name: FigureFiles(six, name).tables for name in KINDS},
    )
    table = pd.read_csv(tmp_path / "figures/data/convergence/error.csv")
    assert list(table) == ["order", "beta", "sqrt_beta", "speed", "error", "mass", "chirality"]
    lines = abp.figure("convergence", six).axes[0].lines[:-1]
    drawn = np.vstack([line.get_xydata() for line in lines])
    np.testing.assert_allclose(drawn, table[["sqrt_beta", "error"]], rtol=1e-9, atol=1e-15)
    verdicts = pd.read_csv(tmp_path / "figures/data/mass_map/verdicts.csv")
    assert (len(verdicts), *set(verdicts.speed), *set(verdicts.chirality)) == (6 * 4 * 2, 3, 0)


def test_a_wrong_name_lists_the_figures_that_the_folder_has(copy):
    (copy / "paper/msd.parquet").unlink()
    listed = "validity_map, signed_error_map, convergence, observables, mass_map, chirality_map."
    with pytest.raises(ValueError, match=f"no figure 'map'. .* has these: {listed}"):
        abp.figure("map", copy)
    with pytest.raises(ValueError, match="there is no folder"):
        abp.figure("convergence", copy / "elsewhere")


@pytest.mark.parametrize("lost", ["maps/error.parquet", "figure_settings/validity_map.json"])
def test_a_missing_file_names_the_command_that_makes_it(copy, lost):
    (copy / lost).unlink()
    command = (
        f"iabp run {copy}/figures/validity_map.png --cores 2 --configfile {copy}/settings.yaml"
    )
    with pytest.raises(ValueError, match=f"needs {lost}.*{re.escape(command)}"):
        abp.figure("validity_map", copy)


def edit_settings(folder, **changes):
    settings = yaml.safe_load((folder / "settings.yaml").read_text()) | changes
    kept = {key: value for key, value in settings.items() if value is not None}
    (folder / "settings.yaml").write_text(yaml.safe_dump(kept))


def test_settings_that_are_newer_than_the_tables_label_nothing(copy):
    edit_settings(copy, tolerance=0.3, figures={"width": 12})
    figure = abp.figure("validity_map", copy)
    assert "5% (tolerance)" in [text.get_text() for text in figure.legends[0].texts]
    assert figure.get_figwidth() == 4.6


def test_a_table_that_is_newer_than_the_figure_is_refused(copy):
    path = copy / "validity.parquet"
    write_table(path, read_table(path, {}), read_parquet(path)[1]["settings"] | {"tolerance": 0.3})
    with pytest.raises(
        ValueError, match=r"validity.parquet was made with other settings.*iabp run"
    ):
        abp.figure("validity_map", copy)


def test_a_folder_of_an_earlier_release_is_drawn_only_under_its_own_settings(one, copy):
    shutil.rmtree(copy / "figure_settings")
    edit_settings(copy, figures=None)
    assert np.array_equal(pixels(abp.figure("mass_map", copy)), pixels(abp.figure("mass_map", one)))
    edit_settings(copy, tolerance=0.3)
    with pytest.raises(ValueError, match="was made with other settings"):
        abp.figure("mass_map", copy)


def test_the_folders_width_and_style_hold_unless_others_are_given(copy, style):
    record = FigureFiles(copy, "convergence").record
    look = {"width": 5, "style": "font.size: 8"}
    record.write_text(json.dumps(json.loads(record.read_text()) | look))

    def width_and_font(**options):
        figure = abp.figure("convergence", copy, **options)
        return figure.get_figwidth(), figure.axes[0].xaxis.label.get_fontsize()

    assert width_and_font() == (5, 8)
    assert width_and_font(width=4) == (4, 8)
    assert width_and_font(style=style("")) == (5, 10)
