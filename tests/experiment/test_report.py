"""What is printed and drawn for findings that are made up here, so that the answer is known."""

import itertools
import re
from math import inf, nan
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import inertial_abp as abp
from inertial_abp.experiment.figures import fitted_tracks
from inertial_abp.experiment.fitting.judging.checks import LABELS
from inertial_abp.experiment.report.numbers import Units, in_brief
from inertial_abp.experiment.report.text import simplest_theory, theory_table
from inertial_abp.experiment.theories import judge_theories
from inertial_abp.output.figures import style


def findings(**intervals):
    known = {"velocity": 10, "d_rot": 2, "beta": 1, "speed": 10, "mass": 0, "chirality": 0}
    rows = {name: (value,) * 3 for name, value in known.items()} | intervals
    table = pd.DataFrame(rows, ["ci_low", "value", "ci_high"], dtype=float).T
    verdict = SimpleNamespace(quality="good", checked_until=1.0)
    return SimpleNamespace(parameters=table, swims=True, verdict=verdict)


def printed(**intervals):
    return theory_table(findings(**intervals), 0.05, None, Units(time="s"))


def simplest_of(**intervals):
    return simplest_theory(judge_theories(findings(**intervals), 0.05, None))


def verdict(theory, **intervals):
    return re.split(r"  +", re.search(f"^  {theory} +(.*)", printed(**intervals), re.M)[1])


# At Ū = 10 the overdamped MSD is within 5 % at all times up to β ≈ 0.054.
@pytest.mark.parametrize(
    ("beta", "answer", "lasting", "simplest"),
    [
        ((0, 0.01, 0.04), "holds", "throughout", "overdamped"),
        ((0, 0.01, 0.1), "undetermined", "at least until t = ", "hermite_2"),
        ((0.04, 0.08, 0.1), "undetermined", "at least until t = ", "hermite_2"),
        ((0.07, 0.08, 1), "fails", "until t = ", "hermite_3"),
    ],
)
def test_a_verdict_must_hold_across_the_interval(beta, answer, lasting, simplest):
    _, said, how_long, *marks = verdict("overdamped", beta=beta)
    assert said == answer
    assert how_long.startswith(lasting)
    assert marks == (["extrapolated"] if answer == "holds" else [])  # the others end before t = 1
    assert simplest_of(beta=beta) == simplest
    assert f"Lowest order that holds across the intervals: {simplest}\n" in printed(beta=beta)


def test_how_long_a_theory_holds_is_in_the_users_time():
    t = np.geomspace(0.01, 10, 3000)
    ends = [
        t[np.argmax(abs(abp.msd(t, beta, 10, "resummed") / abp.msd(t, beta, 10) - 1) > 0.05)]
        / d_rot
        for beta, d_rot in [(1, 5), (0.25, 1)]
    ]
    how_long = verdict("resummed", beta=(0.25, 0.5, 1), d_rot=(1, 2, 5))[2]
    low, high = map(float, re.fullmatch(r"until t = (\S+) to (\S+) s", how_long).groups())
    assert 0.9 * ends[0] < low <= ends[0]
    assert ends[1] <= high < 1.1 * ends[1]


def test_an_unbounded_speed_still_gives_a_verdict():
    assert verdict("overdamped", speed=(30, inf, inf))[1] == "fails"


@pytest.mark.parametrize(
    ("name", "interval"),
    [("beta", (0, nan, inf)), ("mass", (1, 2, inf)), ("chirality", (-inf, 0, 1))],
)
def test_no_verdict_rests_on_an_unbounded_parameter(name, interval):
    assert printed(**{name: interval}).endswith(f"the data do not bound {name}.")
    assert simplest_of(**{name: interval}) == "undetermined"


@pytest.mark.parametrize(
    ("row", "text"),
    [
        ((0.100219, 0.099146, 0.101302, "measured"), "0.1002 (0.0991 to 0.1013)"),
        ((849.39, 739.2, 966.15, "measured"), "850 (740 to 970)"),
        ((2.02e-13, 1.91e-13, 2.14e-13, "measured"), "2.02e-13 (1.91e-13 to 2.14e-13)"),
        ((0.001, 0, 0.0672, "upper bound"), "< 0.067"),
        ((3.0, 1.0, inf, "undetermined"), "?"),
        ((0.1234, 0.1234, 0.1234, "fixed"), "0.1234 (fixed)"),
    ],
)
def test_digits_follow_the_interval(row, text):
    assert in_brief(pd.Series(row, ["value", "ci_low", "ci_high", "status"])) == text


def made_up(lags):
    curves = pd.DataFrame({"t": lags, "msd": [11, 16], "msd_stderr": 1, "msd_fit": [10, 20]})
    points = pd.DataFrame({"track": [*"aaaaab"], "t": [0, 1, 2, 99, 100, 0], "x": 1.0, "y": 2.0})
    points["set_aside"] = [*5 * [""], "alone"]
    rows = pd.DataFrame(
        {"name": "msd", "t": lags, "misfit": [0.1, -0.2], "verdict": ["good", "poor"]}
    )
    checks = rows[1:].set_index("name")
    verdict = SimpleNamespace(curves=curves, comparisons=rows, checks=checks, quality="poor")
    return SimpleNamespace(points=points, verdict=verdict)


@pytest.mark.parametrize("span", [1.5, 3, 6, 15, 50, 90, 300])
def test_no_lag_labels_overprint_and_a_unit_is_plain_text(span, tmp_path):
    with style.journal_style():
        figure = fitted_tracks.draw(made_up([0.033, 0.033 * span]), r"$\s", "$m$ $")
        style.save(figure, tmp_path / "fit.png")
    below = figure.axes[-1]
    low, high = below.get_xlim()
    labels = [own for own in below.get_xticklabels(which="both") if own.get_text()]
    boxes = [own.get_window_extent() for own in labels if low <= own.get_position()[0] <= high]
    assert len(boxes) >= 2
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_the_figure_shows_residuals_in_percent_and_what_was_set_aside():
    figure = fitted_tracks.draw(made_up([1, 2]))
    assert figure.get_suptitle() == "Poor fit: MSD −20%"
    paths, msd, residuals = figure.axes
    points, _, (bars,) = residuals.containers[0]
    assert list(points.get_ydata()) == [10, -20]
    assert [bar[:, 1].tolist() for bar in bars.get_segments()] == [[0, 20], [-25, -15]]
    assert (msd.get_xscale(), residuals.get_xscale()) == ("log", "log")
    assert np.isnan(paths.collections[0].get_paths()[0].vertices[:, 0]).nonzero()[0].tolist() == [3]
    assert [text.get_text() for text in paths.get_legend().get_texts()] == ["alone: 17%"]


REASONS = ["alone", "at a wall", "at rest", "leap", "lost at (0, 0)", "misplaced"]


def test_a_reason_keeps_its_colour_and_unjudged_lags_show_in_the_legend():
    def colour_of_a_leap(reasons):
        found = made_up([1, 2])
        found.points["set_aside"], found.verdict.comparisons = (
            reasons,
            found.verdict.comparisons[:1],
        )
        paths, msd, _ = fitted_tracks.draw(found).axes
        (unjudged,) = msd.get_legend().get_patches()
        assert unjudged.get_linewidth() > 0
        assert max(unjudged.get_edgecolor()[:3]) < 0.7
        return next(line.get_color() for line in paths.lines if "leap" in line.get_label())

    assert colour_of_a_leap(REASONS) == colour_of_a_leap([*5 * [""], "leap"])


@pytest.mark.parametrize("name", ["delay", "unlike_moves", "unlike_turning", "predictability"])
def test_no_label_is_clipped(name, tmp_path):
    found = made_up([1, 2])
    found.points["set_aside"] = REASONS
    rows = found.verdict.comparisons
    failed = rows.assign(
        name=name, misfit=-3, measured=1, stderr=0.1, fitted=0, verdict="approximate"
    )
    longest = failed[:1].assign(
        name=max(LABELS.keys() - {name}, key=lambda own: len(LABELS[own])), misfit=1
    )
    found.verdict.comparisons, found.verdict.quality = pd.concat([rows, failed]), "approximate"
    found.verdict.checks = pd.concat([failed[:1], longest]).set_index("name")
    with style.journal_style():
        figure = fitted_tracks.draw(
            found, "seconds since the start of the video", "pixels of the cropped and binned image"
        )
        style.save(figure, tmp_path / "fit.png")
        drawn = figure.get_tightbbox()
    assert min(drawn.x0, drawn.y0, *(figure.get_size_inches() - [drawn.x1, drawn.y1])) >= 0
