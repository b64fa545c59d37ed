"""A user's rule is redone exactly when it is in a workflow that has nothing of ours."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from support.workflow import (
    CHECKOUT,
    append,
    configure,
    copy_checkout,
    edit,
    job_counts,
    jobs_run,
    lose_records_and_dates,
    snakemake,
)

pytestmark = pytest.mark.long

RULES = """

rule by_shell:
    input: "results/{table}.csv"
    output: "mine/{table}.csv"
    params: word="one"
    shell: "cp {input} {output}  # first"

rule by_run:
    input: "results/theory.csv", "notes.txt"
    output: "run.txt"
    params: word="one"
    run:
        Path(output[0]).write_text("first")

rule by_script:
    input: "mine/theory.csv"
    output: "script.txt"
    script: "mine.py"

rule in_shadow:
    output: "shadow.txt"
    shadow: "minimal"
    shell: "sleep 0.5; pwd > {output}"

rule mine:
    input: "run.txt", "script.txt", "shadow.txt"
"""
PLAIN = """
configfile: "config.yaml"

rule theory:
    output: "results/theory.csv"
    params: beta=config["beta"]
    shell: "echo {params} > {output}"
"""
ALL = {"by_shell", "by_run", "by_script", "in_shadow"}


def reword(old, new):
    return lambda folder: edit(folder / "Snakefile", old, new)


def unchanged(folder):
    pass


# A change, the options of the next run, and the rules that it must redo.
STORY = [
    (unchanged, "", ALL),
    (unchanged, "", set()),
    (lambda folder: configure(folder, beta=2), "", ALL - {"in_shadow"}),
    (reword('"one"', '"two"'), "--rerun-triggers mtime code", set()),
    (unchanged, "--rerun-triggers params", ALL - {"in_shadow"}),
    (reword("# first", "# second"), "", {"by_shell", "by_script"}),
    (reword('("first")', '("second")'), "", {"by_run"}),
    (lambda folder: append(folder / "mine.py", "pass\n"), "", {"by_script"}),
    (lambda folder: (folder / "notes.txt").touch(), "", set()),
    (lambda folder: append(folder / "notes.txt", "more"), "", {"by_run"}),
    (lambda folder: (folder / "mine/theory.csv").unlink(), "", set()),
    (lambda folder: shutil.rmtree(folder / ".snakemake"), "", set()),
    (unchanged, "--forcerun theory", ALL - {"in_shadow"}),
]


@pytest.mark.parametrize("workflow", ["ours", "plain"])
def test_the_same_rules_are_redone_as_by_plain_snakemake(tmp_path, workflow):
    options = copy_checkout(tmp_path) if workflow == "ours" else {"checkout": tmp_path}
    append(tmp_path / "Snakefile", RULES if workflow == "ours" else PLAIN + RULES)
    (tmp_path / "mine.py").write_text("open(snakemake.output[0], 'w')\n")
    (tmp_path / "notes.txt").write_text("notes")
    configure(tmp_path)
    for step, (change, flags, redone) in enumerate(STORY):
        change(tmp_path)
        snakemake(tmp_path, "mine", *flags.split(), **options)
        assert jobs_run(tmp_path).keys() & ALL == redone, step
    assert "shadow" in Path((tmp_path / "shadow.txt").read_text()).parts
    if workflow == "ours":
        assert set(pd.read_csv(tmp_path / "mine/theory.csv").beta) == {2}


def test_the_manuals_rule_follows_the_sweep_beside_a_shadow_rule(tmp_path):
    options = copy_checkout(tmp_path)
    example = re.search(
        r"```text\n(rule .*?)```", (CHECKOUT / "docs/extending.md").read_text(), re.S
    )
    append(tmp_path / "Snakefile", RULES.replace("sleep 0.5", "sleep 4") + example[1])
    for beta in (0.5, 2):
        configure(tmp_path, beta=beta, trajectories=64)
        snakemake(tmp_path, "mine/msd_late.csv", "shadow.txt", **options)
        expected = pd.read_csv(tmp_path / "results/msd.csv").query("t >= 10")
        assert set(expected.beta) == {beta}
        pd.testing.assert_frame_equal(
            pd.read_csv(tmp_path / "mine/msd_late.csv"), expected.reset_index(drop=True)
        )


def test_a_rules_message_command_failure_and_handlers_reach_the_terminal(tmp_path):
    (tmp_path / "Snakefile").write_text(
        f"include: {str(CHECKOUT / 'Snakefile')!r}\n"
        "rule mine:\n message: 'Mine is on'\n shell: 'echo the reason; false'\n"
        "onerror:\n logger.info('My handler')\n"
    )
    output = snakemake(configure(tmp_path), "mine", "-p", checkout=tmp_path, succeeds=False)
    for text in "Mine is on", "command: echo the reason; false", "Error in rule mine", "My handler":
        assert text in output


def test_a_table_that_only_a_checkpoint_asks_for_is_fresh_too(tmp_path):
    (tmp_path / "Snakefile").write_text(
        f"include: {str(CHECKOUT / 'Snakefile')!r}\n"
        "checkpoint choose:\n output: 'choice'\n shell: 'echo results/theory.csv > {output}'\n"
        "rule mine:\n input: lambda _: open(checkpoints.choose.get().output[0]).read().strip()\n"
        " output: 'mine.csv'\n shell: 'cp {input} {output}'\n"
    )
    for beta in (0.5, 2):
        lose_records_and_dates(configure(tmp_path, beta=beta))
        snakemake(tmp_path, "mine", "--forcerun", "choose", checkout=tmp_path)
        assert set(pd.read_csv(tmp_path / "mine.csv").beta) == {beta}


def test_a_users_names_are_theirs_before_and_after_ours(tmp_path):
    spoil = """
assert (settings, result) == ("mine", "too")
for ours in sorted(globals().keys() - before - {"before"}) + ["ancient", "before_update"]:
    globals()[ours] = None
from subprocess import call
"""
    (tmp_path / "Snakefile").write_text(
        f"settings, result, before = 'mine', 'too', set(globals())\n"
        f"include: {str(CHECKOUT / 'Snakefile')!r}\n{spoil}"
    )
    output = snakemake(configure(tmp_path, beta=0.5, trajectories=64), "all", checkout=tmp_path)
    assert ("Self-check passed" in output, "Note:" in output) == (True, False)


def test_a_rule_on_the_simulations_output_needs_only_beta_speed_and_seed(tmp_path):
    (tmp_path / "Snakefile").write_text(
        f"include: {str(CHECKOUT / 'Snakefile')!r}\n"
        "rule mine:\n input: rules.simulate.output.run\n output: '{beta}_{speed}_{seed}.parquet'\n"
        " shell: 'cp {input} {output}'\n"
    )
    snakemake(configure(tmp_path, trajectories=8), "0.5_10.0_2.parquet", checkout=tmp_path)
    assert set(pd.read_parquet(tmp_path / "0.5_10.0_2.parquet").seed) == {2}


def test_the_manuals_rule_on_run_files_uses_the_sweeps_own(tmp_path):
    manual = (CHECKOUT / "docs/extending.md").read_text()
    example = re.search(r"```text\n(rule list_runs.*?)```", manual, re.S)
    (tmp_path / "Snakefile").write_text(f"include: {str(CHECKOUT / 'Snakefile')!r}\n{example[1]}")
    configure(tmp_path, beta=[0.5, 1], speed=3)
    output = snakemake(tmp_path, "mine/runs.txt", "results/msd.csv", "-n", checkout=tmp_path)
    assert (job_counts(output)["simulate"], "Warning" in output) == (4, False)
