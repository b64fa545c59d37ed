"""The keys under `figures`, and the target `figure_data`, in the real workflow."""

import io
import json
import shutil
from pathlib import Path

import matplotlib.image
import numpy as np
import pandas as pd
import pytest

import inertial_abp as abp
from support import stand_in_slurm
from support.cluster import IMPATIENT, finish
from support.workflow import (
    CHECKOUT,
    SMALL,
    checksums,
    command,
    configure,
    edit,
    jobs_run,
    module,
    planned_jobs,
    snakemake,
)

pytestmark = [pytest.mark.long, pytest.mark.xdist_group("workflow")]
FIGURES = [
    "validity_map",
    "signed_error_map",
    "convergence",
    "observables",
    "paper_msd",
    "paper_ratio",
]
DRAWING = {f"draw_{name}" for name in FIGURES}
STYLE = "font.family: sans-serif  # {braces} are no wildcards\nfont.size: 8\nxtick.top: True\n"
LOOK = {"width": 3.27, "style": "journal.mplstyle"}


def test_a_width_and_a_style_redo_only_the_figures_which_a_co_author_can_draw(copy, tmp_path):
    before = checksums(copy / "results")
    (copy / "journal.mplstyle").write_text(STYLE)
    snakemake(configure(copy, figures=LOOK))
    assert jobs_run(copy).keys() == DRAWING | {"settings", "provenance", "all", "total"}
    changed = {name for name, now in checksums(copy / "results").items() if now != before[name]}
    folders = {name.split("/")[0] for name in changed}
    assert folders == {"figures", "figure_settings", "settings.yaml"}
    provenance = json.loads((copy / "results/provenance.json").read_text())
    assert provenance["figure_style"] == {"name": "journal.mplstyle", "content": STYLE}

    edit(copy / "journal.mplstyle", "8", "9")
    assert planned_jobs(copy).keys() == DRAWING | {"provenance", "all", "total"}

    left_out = shutil.ignore_patterns("runs", ".*", "logs", "figures")
    sent = shutil.copytree(copy / "results", tmp_path / "sent", ignore=left_out)
    for name in FIGURES:
        abp.figure(name, sent).savefig(png := io.BytesIO())
        png.seek(0)
        made = matplotlib.image.imread(copy / f"results/figures/{name}.png")
        assert made.shape[1] == 981
        assert np.array_equal(matplotlib.image.imread(png), made), name


def test_a_bad_style_stops_before_any_job_in_one_line(tmp_path):
    (tmp_path / "journal.mplstyle").write_text("font.size: 8\nfont.sise: 9\n")
    output = snakemake(configure(tmp_path, figures=LOOK), succeeds=False)
    assert output.splitlines()[-1].startswith(
        "Error in the config: figures.style = journal.mplstyle: line 2 (font.sise: 9)"
    )
    assert len(output.splitlines()) <= 2  # the first names the profile
    assert not (tmp_path / "results").exists()


def test_a_module_draws_with_them_and_writes_the_data_on_request(copy):
    assert not (copy / "results/figures/data").exists()
    (copy / "sub").mkdir()
    (copy / "results").rename(copy / "sub/results")
    (copy / "journal.mplstyle").write_text(STYLE)
    (copy / "Snakefile").write_text(module("abp", SMALL | {"figures": LOOK}, " prefix: 'sub'"))
    snakemake(copy, "abp_draw_convergence", "abp_figure_data", checkout=copy)
    results = copy / "sub/results"
    assert abp.figure("convergence", results).axes[0].xaxis.label.get_fontsize() == 8
    assert {path.name for path in (results / "figures/data").iterdir()} == set(FIGURES)
    written = pd.read_csv(results / "figures/data/paper_msd/simulation.csv")
    pd.testing.assert_frame_equal(written, pd.read_csv(results / "paper/msd.csv")[written.columns])


def test_cluster_jobs_use_the_style_as_it_was_submitted(copy, tmp_path):
    slurm = stand_in_slurm.install(tmp_path / "slurm")
    edit(Path(slurm["STAND_IN"], "sbatch"), "exec", "rm -f journal.mplstyle; exec")
    (copy / "journal.mplstyle").write_text(STYLE)
    configure(copy, figures=LOOK, theories="hermite_2")  # so that the maps are made on a node
    options = ["--profile", CHECKOUT / "profiles/slurm", "--retries=0", *IMPATIENT]
    finish(command(copy, "draw_convergence", *options), slurm)
    assert not (copy / "journal.mplstyle").exists()
    assert abp.figure("convergence", copy / "results").axes[0].xaxis.label.get_fontsize() == 8
