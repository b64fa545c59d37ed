"""Whatever went before, a run gives what a run from scratch gives."""

import os
import random
import shutil
import subprocess
import sys

import pytest

from inertial_abp.engine.hooks import are_hooks_off
from support.workflow import (
    checksums,
    command,
    configure,
    copy_checkout,
    edit,
    lose_records_and_dates,
    snakemake,
    stored_runs,
    wait_for,
)

pytestmark = [pytest.mark.long, pytest.mark.freshness, pytest.mark.xdist_group("stale")]

TARGETS = ["tables", "results/paper/theory.csv", "mine/validity.csv"]
MINE = """
rule mine:
    input: "results/{table}.csv"
    output: "mine/{table}.csv"
    shell: "cp {input} {output}"
"""
SETTINGS = {
    "beta": [[0.5], [0.5, 1], [1]],
    "seeds": [[1], [1, 2]],
    "trajectories": [640, 700],
    "confidence": [0.95, 0.9],
    "tolerance": [0.05, 0.2],
}
ANALYSIS = (
    "src/inertial_abp/simulation/statistics/estimates.py",
    ": estimate.stderr",
    ": 2 * estimate.stderr",
)
EDITS = [
    ANALYSIS,
    ("src/inertial_abp/output/csv.py", "index=False", "index=True"),
    ("scripts/boundary.py", "{*CONTOURS, ", "{0.3, *CONTOURS, "),
    ("workflow/rules/theory.smk", "smooth=True", "smooth=False"),
    ("workflow/rules/simulate.smk", "threads=threads", "threads=+threads"),
]
THROUGH_THE_API = """
import logging, pathlib, sys
from snakemake.api import *
with SnakemakeApi(OutputSettings(log_level_override=logging.WARNING)) as api:
    workflow = api.workflow(ResourceSettings(cores=2), snakefile=pathlib.Path(sys.argv[1]))
    workflow.dag(DAGSettings(targets=sys.argv[2:])).execute_workflow()
"""


@pytest.fixture(scope="module")
def options(tmp_path_factory):
    """A checkout to edit, shared so that its kernel is compiled once."""
    options = copy_checkout(tmp_path_factory.mktemp("checkout"))
    with (options["checkout"] / "Snakefile").open("a") as file:
        file.write(MINE)
    return options


def toggle(checkout, name, one, other):
    file = checkout / name
    edit(file, *((other, one) if other in file.read_text() else (one, other)))


def deliveries(folder):
    """Without what an earlier, larger sweep may leave behind."""
    found = checksums(folder / "results") | {"mine": (folder / TARGETS[-1]).read_text()}
    return {name: found[name] for name in found if not name.startswith((".", "runs"))}


class History:
    """A folder, and the things that happen to it."""

    def __init__(self, folder, options, seed):
        self.folder, self.options, self.random = folder, options, random.Random(seed)
        self.config = {key: values[0] for key, values in SETTINGS.items()}
        self.others = [self.from_scratch(self.config | {"beta": 2, "tolerance": 0.1}, "other")]
        snakemake(configure(folder, **self.config), *TARGETS, **options)

    def from_scratch(self, config, name):
        folder = configure(self.folder.with_name(name), **config)
        with_hooks = self.options["env"] | {"INERTIAL_ABP_PLAIN": ""}  # quicker, and the same
        snakemake(folder, *TARGETS, **self.options | {"env": with_hooks})
        return folder

    def set_a_key(self):
        key = self.random.choice(list(SETTINGS))
        self.config[key] = self.random.choice([v for v in SETTINGS[key] if v != self.config[key]])
        configure(self.folder, **self.config)

    def edit_the_code(self):
        toggle(self.options["checkout"], *self.random.choice(EDITS))

    def copy_another_sweep_over_it(self):
        """As `cp -r other/* results` does, or with the hidden files too."""
        hidden = shutil.ignore_patterns(self.random.choice([".*", ""]), "runs")
        other = self.random.choice(self.others) / "results"
        shutil.copytree(other, self.folder / "results", ignore=hidden, dirs_exist_ok=True)

    def delete_a_file(self):
        files = sorted(path for path in (self.folder / "results").glob("*.*") if path.is_file())
        self.random.choice(files).unlink()

    def lose_records_and_dates(self):
        lose_records_and_dates(self.folder)
        # Without its records, Snakemake could not tell that the user's own file is out of date.
        shutil.rmtree(self.folder / "mine", ignore_errors=True)

    def run_a_part(self):
        part = self.random.choice(["aggregate_cell", "aggregate", "theory", "boundary"])
        snakemake(self.folder, "tables", "--until", part, **self.options)

    def run(self):
        way = self.random.choice([[], ["--rerun-triggers", "mtime"], ["--quiet", "all"], "API"])
        if way == "API":
            program = [
                sys.executable,
                "-c",
                THROUGH_THE_API,
                self.options["checkout"] / "Snakefile",
            ]
            environment = os.environ | self.options["env"]
            subprocess.run([*program, *TARGETS], cwd=self.folder, env=environment, check=True)
        else:
            snakemake(self.folder, *TARGETS, *way, **self.options)


@pytest.mark.parametrize("seed", [1] if are_hooks_off() else [1, 2])
def test_random_changes_end_as_a_run_from_scratch(options, tmp_path, seed):
    history = History(tmp_path / "lived in", options, seed)
    changes = [history.set_a_key, history.edit_the_code] * 2 + [
        *(history.copy_another_sweep_over_it, history.delete_a_file),
        *(history.lose_records_and_dates, history.run_a_part),
    ]
    deck = history.random.sample(changes, len(changes)) + history.random.choices(changes, k=7)
    while deck:
        happened, deck = deck[:3], deck[3:]
        for change in happened:
            change()
        dates = stored_runs(history.folder)
        history.run()
        history.others.append(fresh := history.from_scratch(history.config, f"fresh {len(deck)}"))
        assert deliveries(history.folder) == deliveries(fresh), happened
        assert dates.items() <= stored_runs(history.folder).items(), happened


def test_an_edit_while_a_run_is_going_reaches_none_of_its_results(options, tmp_path):
    checkout, environment = options["checkout"], os.environ | options["env"]
    hold = '    while Path("hold").exists():\n        time.sleep(0.05)\n    sample = '
    edit(checkout / "scripts/simulate.py", "    sample = ", hold)
    folders = [configure(tmp_path / name, beta=0.5, seeds=1) for name in ("edited", "quiet")]
    (folders[0] / "hold").touch()
    arguments = command(folders[0], "results/msd.csv", "-c1", checkout=checkout)
    with subprocess.Popen(arguments, env=environment) as process:
        try:
            wait_for(lambda: any(folders[0].rglob("speed_*.log")), process)
            toggle(checkout, *ANALYSIS)
        finally:
            (folders[0] / "hold").unlink()
    assert process.returncode == 1
    assert (
        "was edited after this run began"
        in next(folders[0].glob("results/logs/cells/**/*.log")).read_text()
    )
    assert not list(folders[0].rglob("*.npy"))
    toggle(checkout, *ANALYSIS)
    runs = stored_runs(folders[0])
    for folder in folders:
        snakemake(folder, "results/msd.csv", **options)
    assert (len(runs), stored_runs(folders[0])) == (1, runs)
    assert checksums(folders[0] / "results") == checksums(folders[1] / "results")
