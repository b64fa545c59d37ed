"""What the workflow costs besides simulating: whole sweeps, a β, a job, and a dry run."""

import re
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

import numpy as np
import pandas as pd

from inertial_abp.simulation.ensemble import run_job
from inertial_abp.simulation.schemes import SCHEMES
from inertial_abp.sweep.config.model import Config

from ..timing import best_seconds
from .processes import OURS, SNAKEMAKE, job_seconds, seconds_of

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


def simulate(job):
    run_job(job)


def default_sweep(folder):
    jobs = [*Config().sweep().jobs(), *Config().paper_sweep().jobs()]
    runs = []

    def whole():
        runs.append(mkdtemp(dir=folder))
        return seconds_of([*OURS, "--cores", "2"], runs[-1], NUMBA_CACHE_DIR=str(folder))

    cold = whole()
    with ProcessPoolExecutor(2) as pool:  # warm from the second round on; they write nothing
        contenders = {"alone": lambda: list(pool.map(simulate, jobs)), "whole": whole}
        alone, warm = best_seconds(contenders, rounds=3).values()
    print(f"The default sweep's simulations alone, on 2 cores: {alone:.1f} s")
    for label, wall in ("compiling the kernel", cold), ("with it compiled", warm):
        print(f"The whole sweep, {label}: {wall:.1f} s, {wall / alone:.2f} × that")
    print_seconds_in_jobs(runs[-1])


def four_axes(folder):
    axes = {"mass": [0, 0.1, 0.3, 1], "chirality": [0, 2]}
    jobs = [*Config(**axes).sweep().jobs(), *Config().paper_sweep().jobs()]
    command = [*OURS, "--cores", "2", "--config", *(f"{key}={axes[key]}" for key in axes)]
    with TemporaryDirectory() as scratch:  # which may compile
        seconds_of([*command, "beta=1", "speed=1", "seeds=1", "times=1"], scratch)
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(simulate, jobs[::32]))
        contenders = {
            "alone": lambda: list(pool.map(simulate, jobs)),
            "whole": partial(seconds_of, command, folder),
        }
        alone, whole = best_seconds(contenders, rounds=1).values()
    print(f"4 masses × 2 chiralities: {whole:.0f} s, {whole / alone:.2f} × the {alone:.0f} s alone")
    print_seconds_in_jobs(folder)


def decided_map(folder):
    deciding = ["--config", "scheme=exact-rotation", "max_bias=2e-4", "max_seeds=2000"]
    made = {}

    def sweep(name, *options):
        made[name] = Path(mkdtemp(dir=folder))
        seconds_of([*OURS, "--cores", "2", *options], made[name])

    for scheme in SCHEMES:  # which may compile
        sweep("warm-up", "results/msd.csv", "--config", "beta=[0,1]", "seeds=1", f"scheme={scheme}")
    sweeps = {"default": partial(sweep, "default"), "decided": partial(sweep, "decided", *deciding)}
    seconds = best_seconds(sweeps, rounds=2)
    for name, wall in seconds.items():
        verdicts = pd.read_csv(made[name] / "results/validity.csv")
        wrong = verdicts.verdict == np.where(verdicts.error_exact <= 0.05, "fails", "holds")
        runs = list((made[name] / "results/runs").rglob("*.parquet"))
        print(
            f"The {name} map: {len(runs):,} simulations, "
            f"{(verdicts.verdict == 'undecided').sum()} undecided and {wrong.sum()} wrong of "
            f"{len(verdicts)} verdicts, {wall:.1f} s, {wall / seconds['default']:.2f} × the default"
        )


def print_seconds_in_jobs(folder):
    spent = Counter()
    for rule, seconds in job_seconds(folder):
        spent[re.sub(r"(?<=draw)_.*|_paper|_cell", "", rule)] += seconds
    print("Seconds in jobs:", ", ".join(f"{rule} {s:.1f}" for rule, s in spent.most_common()))


def one_more_beta(folder):
    betas = [round(0.01 * 1.35**index, 4) for index in range(20)]
    for name, config in {
        "the default settings": [],
        "exact-rotation": ["scheme=exact-rotation"],
        "exact-rotation at 14 speeds": [
            "scheme=exact-rotation",
            "speed={from: 0.3, to: 10, points: 14}",
        ],
    }.items():
        command = [*OURS, "results/msd.parquet", "--cores", "2", "--config", *config]
        seconds_of([*command, "beta=[0.01, 1]", "seeds=1"], folder)  # which may compile
        with TemporaryDirectory(dir=folder) as scratch:
            whole = seconds_of([*command, f"beta={betas}"], scratch)
            more = min(
                seconds_of([*command, f"beta={[*betas, new]}"], scratch) for new in (0.4, 0.5)
            )
        print(f"A 21st beta, with {name}: {more:.1f} s, {more / whole:.0%} of {whole:.1f} s")


def one_more_job(folder):
    def tiny_jobs(count):
        with TemporaryDirectory(dir=folder) as scratch:
            config = ["beta=0.01", "speed=10", "trajectories=1", f"seeds={{from: 1, to: {count}}}"]
            options = ["tables", "--until", "simulate", "--cores", "1", "--config", *config]
            seconds_of([*OURS, *options], scratch)

    (folder / "bare.py").write_text(BARE)
    runs = {count: partial(tiny_jobs, count) for count in (10, 210)}
    runs["bare"] = partial(seconds_of, [sys.executable, folder / "bare.py"])
    few, many, bare = best_seconds(runs, rounds=3).values()
    job = (many - few) / 200
    print(
        f"One more job, on 1 core: {job:.3f} s, {job / bare:.3f} × the bare start of {bare:.2f} s"
    )


def dry_run(folder):
    (folder / "trivial.smk").write_text(TRIVIAL)
    grid = ["beta={from: 0.01, to: 3, points: 50}", "speed={from: 0.3, to: 10, points: 50}"]
    commands = {
        "ours": [*OURS, "--dry-run", "--config", *grid],
        "trivial": [*SNAKEMAKE, "--dry-run", "--scheduler", "greedy", "--snakefile", "trivial.smk"],
    }
    runs = {name: partial(seconds_of, command, folder) for name, command in commands.items()}
    ours, trivial = best_seconds(runs, rounds=2).values()
    print(f"Dry run, 10,000 jobs: {ours:.1f} s, {ours / trivial:.2f} × the trivial {trivial:.1f} s")


def dry_run_of_one_cell(folder):
    def command(seeds):
        config = ["beta=0.5", "speed=10", f"seeds={{from: 1, to: {seeds}}}"]
        return partial(seconds_of, [*OURS, "--dry-run", "--config", *config], folder)

    seconds = best_seconds({seeds: command(seeds) for seeds in (1000, 4000, 16000)}, rounds=1)
    print("Dry run of one cell:", ", ".join(f"{n:,} seeds {s:.1f} s" for n, s in seconds.items()))


if __name__ == "__main__":
    sweeps = default_sweep, decided_map, four_axes
    for benchmark in (*sweeps, one_more_beta, one_more_job, dry_run, dry_run_of_one_cell):
        if benchmark.__name__ in sys.argv or len(sys.argv) == 1:
            with TemporaryDirectory() as scratch:
                benchmark(Path(scratch))
