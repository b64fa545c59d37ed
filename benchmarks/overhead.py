"""What the workflow costs besides simulating: a job's start, a dry run, and the default sweep."""

import json
import re
import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path

from inertial_abp.config.model import Config
from processes import SNAKEMAKE, WORKFLOW, measure, simulation_command
from timing import best_seconds

BARE = """
import numba, pyarrow
@numba.njit(cache=True)
def function(x):
    return x + 1
function(1)
"""
TRIVIAL = """
rule all:
    input: expand("out/{index}.txt", index=range(10000))
rule one:
    output: "out/{index}.txt"
    shell: "touch {output}"
"""
OURS = [*SNAKEMAKE, "--snakefile", WORKFLOW / "Snakefile"]


def fixed_cost(folder):
    (folder / "bare.py").write_text(BARE)
    tiny = Config(trajectories=1).sweep_ensemble()
    commands = {
        beta: simulation_command(tiny, beta, folder / "run.parquet") for beta in (0.01, 0.5)
    }
    commands["bare"] = [sys.executable, folder / "bare.py"]
    seconds = best_seconds({name: partial(measure, c) for name, c in commands.items()}, rounds=10)
    bare = seconds.pop("bare")
    for beta, job in seconds.items():
        print(f"A tiny job at β = {beta}: {job:.2f} s, {job / bare:.2f} × the bare {bare:.2f} s")


def dry_run(folder):
    (folder / "trivial.smk").write_text(TRIVIAL)
    grid = ["beta={from: 0.01, to: 3, points: 50}", "speed={from: 0.3, to: 10, points: 50}"]
    commands = {
        "ours": [*OURS, "--dry-run", "--config", *grid],
        "trivial": [*SNAKEMAKE, "--dry-run", "--scheduler", "greedy", "--snakefile", "trivial.smk"],
    }
    runs = {name: partial(measure, command, folder) for name, command in commands.items()}
    ours, trivial = best_seconds(runs, rounds=3).values()
    print(f"Dry run, 10,000 jobs: {ours:.1f} s, {ours / trivial:.2f} × the trivial {trivial:.1f} s")


def default_sweep(folder):
    wall, _ = measure(OURS, folder)
    logs = [log.read_text() for log in (folder / "results/logs").rglob("speed_*.log")]
    simulating = sum(float(re.search(r"in ([\d.]+) s", log)[1]) for log in logs)
    spent = Counter()
    # Snakemake keeps a record for each output, and a job may have several.
    for job in {record["job_hash"]: record for record in job_records(folder)}.values():
        spent[re.sub(r"_paper$|(?<=draw)_.*", "", job["rule"])] += job["endtime"] - job["starttime"]
    spent["simulate: starting and ending"] = spent.pop("simulate") - simulating
    spent["simulate: loading the kernel, planning, stepping, writing"] = simulating
    print(f"The default sweep on 2 cores: {wall:.0f} s. Seconds in jobs:")
    for name, seconds in spent.most_common():
        print(f"  {seconds:6.1f}  {name}")


def job_records(folder):
    for path in (folder / ".snakemake/metadata").rglob("*"):
        if path.is_file():
            yield json.loads(path.read_text())


for benchmark in (fixed_cost, dry_run, default_sweep):
    with tempfile.TemporaryDirectory() as scratch:
        benchmark(Path(scratch))
