"""Time and memory at ten times the trajectories, the steps, the grid, the seeds and the jobs."""

import sys
import time
from tempfile import TemporaryDirectory

from .processes import OURS, job_seconds, memory_over_time, seconds_of

SIMULATE = ["tables", "--until", "simulate"]


def workflow(target, config, cores=1):
    return [*OURS, *target, "--cores", str(cores), "--config", *config.split(";")]


def one_job(rule, folder, config):
    """Its seconds, with its cells' and the worker's start, and the worker's peak MB."""
    target = SIMULATE if rule == "simulate" else [rule]
    if rule != "simulate":
        seconds_of(workflow(SIMULATE, config, cores=2), folder)
    samples = memory_over_time(workflow(target, config), folder)
    seconds = sum(spent for name, spent in job_seconds(folder) if name.startswith(rule))
    return seconds, max(worker for _, worker in samples)


def single_jobs():
    bases = {
        "simulate": "beta=0.5;speed=10;seeds=1;dt=0.005;trajectories=1e5",
        "aggregate": "scheme=exact-rotation;trajectories=1e3",
    }
    print("\n| job | size | s | times base | peak MB |\n| --- | --- | --- | --- | --- |")
    for rule, size, change in [
        ("simulate", "base", ""),
        ("simulate", "10 × trajectories", ";trajectories=1e6"),
        ("simulate", "10 × steps", ";dt=0.0005"),
        ("aggregate", "base", ""),
        ("aggregate", "10 × trajectories", ";trajectories=1e4"),
        ("aggregate", "10 × grid", ";speed={from: 0.3, to: 10, points: 40}"),
        ("aggregate", "10 × seeds", ";seeds={from: 1, to: 40}"),
    ]:
        with TemporaryDirectory() as scratch:
            seconds, megabytes = one_job(rule, scratch, bases[rule] + change)
        if size == "base":
            base = seconds
        print(f"| {rule} | {size} | {seconds:.1f} | {seconds / base:.1f} | {megabytes:.0f} |")


def many_jobs():
    print("\n| tiny jobs | ms a job, on 2 cores | worker's MB | Snakemake's MB |")
    print("| --- | --- | --- | --- |")
    for count in (1000, 10_000):
        config = f"beta=0.5;speed=10;trajectories=1;times=1;seeds={{from: 1, to: {count}}}"
        with TemporaryDirectory() as scratch:
            started = time.perf_counter()
            samples = memory_over_time(workflow(SIMULATE, config, cores=2), scratch)
            seconds = time.perf_counter() - started
        busy = [sample for sample in samples if sample[1] > 100]
        (main_early, early), (main_late, late) = busy[len(busy) // 5], busy[-3]
        columns = f"{early:.0f} → {late:.0f} | {main_early:.0f} → {main_late:.0f}"
        print(f"| {count} | {1000 * seconds / count:.0f} | {columns} |")
    print("Memory is a fifth of the way through, and at the end.")


for benchmark in (single_jobs, many_jobs):
    if benchmark.__name__ in sys.argv or len(sys.argv) == 1:
        benchmark()
