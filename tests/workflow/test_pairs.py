"""A sweep over mass and chirality is the sweep of each pair, joined."""

import re
import shutil

import pandas as pd
import pytest

from support.workflow import configure, jobs_run, planned_jobs, snakemake

pytestmark = [pytest.mark.long, pytest.mark.xdist_group("pairs")]
SMALL = {
    "seeds": 1,
    "trajectories": 500,
    "theories": ["overdamped", "resummed", "hermite_2", "exact"],
}
AXES = {"mass": [0, 0.3], "chirality": [-2, 0, 1]}


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    folder = configure(tmp_path_factory.mktemp("pairs"), **SMALL, **AXES)
    (folder / "printed.txt").write_text(snakemake(folder))
    return folder


@pytest.fixture
def copy(swept, tmp_path):
    return shutil.copytree(swept, tmp_path / "copy")


@pytest.mark.oldest
@pytest.mark.parametrize(("mass", "chirality"), [(0, 0), (0.3, -2)])
def test_a_pairs_rows_and_runs_are_those_of_its_own_sweep(swept, copy, mass, chirality):
    snakemake(configure(copy, **SMALL, mass=mass, chirality=chirality), "tables")
    assert not jobs_run(copy).keys() & {"simulate", "aggregate_cell"}
    tables = sorted(swept.glob("results/*.parquet"))
    assert len(tables) == 11
    for path in tables:
        joined, alone = pd.read_parquet(path), pd.read_parquet(copy / "results" / path.name)
        assert list(joined.columns[-2:]) == ["mass", "chirality"]
        rows = joined[(joined.mass == mass) & (joined.chirality == chirality)]
        assert len(joined) == 6 * len(rows)
        rows = rows.drop(columns=[] if mass else ["mass", "chirality"]).reset_index(drop=True)
        pd.testing.assert_frame_equal(rows, alone, check_exact=True)


def test_one_more_mass_costs_only_its_own_cells(copy):
    jobs = planned_jobs(configure(copy, **SMALL, **AXES | {"mass": [0, 0.1, 0.3]}))
    assert (jobs["simulate"], jobs["aggregate_cell"]) == (6, 6)


def test_the_output_is_short_and_follows_the_boundary(swept):
    output = (swept / "printed.txt").read_text()
    assert len(output.splitlines()) < 45
    assert "(2 beta × 1 speed × 2 mass × 3 chirality × 1 seed)" in output
    assert "Self-check passed: in 12 of 12" in output
    assert re.search("Figures: .*chirality_map.*mass_map", output)
    boundary = pd.read_csv(swept / "results/boundary.csv")
    beta = (
        boundary.query("theory == 'resummed' and tolerance == 0.05")
        .set_index(["mass", "chirality"])
        .beta_max
    )
    shown = [beta[pair] for pair in [(0, 0), (0.3, 0), (0, -2), (0, 0), (0, 1)]]
    row = " +".join(f"{value:.3g}" for value in shown) + f" +{beta.min():.3g} to {beta.max():.3g}"
    assert re.search(r"μ = 0 +μ = 0.3 +Ω = -2 +Ω = 0 +Ω = 1 +all 6 pairs", output)
    for text in output, (swept / "results/report/summary.html").read_text():
        assert re.search(f"resummed +{row}", text)


def test_any_pairs_figure_is_a_target_and_equals_that_of_its_own_sweep(copy):
    figure = "results/figures/mass_0.3_chirality_-2/observables.png"
    snakemake(copy, figure)
    assert planned_jobs(copy, figure) == {}
    missing = snakemake(copy, figure.replace("0.3", "0.30001"), succeeds=False)
    assert "Traceback" not in missing
    assert "mass_0.0_chirality_1.0, mass_0.3_chirality_-2.0" in missing.splitlines()[-1]
    snakemake(configure(copy, **SMALL, mass=0.3, chirality=-2), "draw_observables")
    assert (copy / figure).read_bytes() == (copy / "results/figures/observables.png").read_bytes()


def test_a_map_is_drawn_only_for_a_swept_axis(copy):
    jobs = planned_jobs(configure(copy, **SMALL, mass=[0, 0.3]))
    assert ("draw_mass_map" in jobs, "draw_chirality_map" in jobs) == (True, False)


def test_the_report_has_both_maps_and_the_moving_boundary(copy):
    snakemake(copy, "--report", "r.html")
    report = (copy / "r.html").read_text()
    assert all(text in report for text in ("mass map", "chirality map", "all 6 pairs"))


def test_the_closing_lines_name_what_other_settings_have_left(copy):
    def left(*arguments):
        listed = snakemake(copy, *arguments).partition("up to date by this run:")[2]
        return [line.split() for line in listed.splitlines() if line.startswith(" ")]

    assert left("results/figures/mass_0.3_chirality_1/convergence.png") == []
    shutil.copy(copy / "results/figures/mass_map.png", copy / "results/figures/mine.png")
    (copy / "results/report.html").touch()
    assert left("tables") == []
    configure(copy, **SMALL)
    assert left() == [
        ["results/", "report.html"],
        ["results/figures/", "chirality_map,", "mass_0.3_chirality_1/,", "mass_map"],
        ["results/maps/", "chirality_error,", "mass_0.3_chirality_1/,", "mass_error"],
    ]
    assert (copy / "results/figures/mass_map.png").exists()
