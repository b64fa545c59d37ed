"""Run the real workflow in a scratch folder."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import yaml

CHECKOUT = Path(__file__).resolve().parents[2]
SMALL = {
    "beta": [0, 0.5],
    "speed": 10,
    "seeds": [1, 2],
    "trajectories": 4000,
    "times": {"from": 0.01, "to": 30, "points": 8},
    "wavenumbers": 0.1,
    "resamples": 400,
    "theories": ["resummed", "hermite_3", "exact"],
    "paper": {"beta": [0, 1], "trajectories": 500, "times": [0.1, 1, 10, 100]},
}


def configure(folder, **changes):
    folder.mkdir(exist_ok=True)
    (folder / "config.yaml").write_text(yaml.safe_dump(SMALL | changes))
    return folder


def copy_checkout(checkout):
    """Returns the options that run the workflow from that copy."""
    for part in ("src", "scripts", "workflow", "profiles"):
        shutil.copytree(CHECKOUT / part, checkout / part, ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copy(CHECKOUT / "Snakefile", checkout)
    variables = {"PYTHONPATH": str(checkout / "src"), "NUMBA_CACHE_DIR": str(checkout)}
    return {"checkout": checkout, "env": variables}


def append(file, text):
    with file.open("a") as opened:
        opened.write(text)


def module(name, config, more=""):
    """The lines that use the whole workflow as a module."""
    return (
        f"module {name}:\n snakefile: {str(CHECKOUT / 'Snakefile')!r}\n config: {config}\n{more}\n"
        f"use rule * from {name} as {name}_*\n"
    )


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def lose_records_and_dates(folder):
    shutil.rmtree(folder / ".snakemake", ignore_errors=True)
    for path in folder.rglob("*"):
        os.utime(path, (1e9, 1e9))


def command(folder, *arguments, checkout=CHECKOUT):
    program = Path(sys.executable).with_name("snakemake")
    where = ["--snakefile", checkout / "Snakefile", "--directory", folder]
    return [program, *arguments, *where]


def snakemake(folder, *arguments, cores=2, succeeds=True, checkout=CHECKOUT, env=None, **options):
    """Returns all that was printed."""
    done = subprocess.run(
        command(folder, *arguments, "--cores", str(cores), checkout=checkout),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        cwd=folder,
        env=os.environ | (env or {}),
        timeout=600,
        **options,
    )
    assert (done.returncode == 0) == succeeds, done.stdout
    return done.stdout


def planned_jobs(folder, *arguments, **options):
    """How many jobs of each rule a dry run lists."""
    return job_counts(snakemake(folder, *arguments, "--dry-run", **options))


def jobs_run(folder):
    """How many jobs of each rule the latest run had."""
    return job_counts(max((folder / ".snakemake/log").iterdir()).read_text())


def job_counts(output):
    return {rule: int(count) for rule, count in re.findall(r"^(\w+) +(\d+)$", output, re.MULTILINE)}


def checksums(results):
    """Of everything that must be reproducible."""
    return {
        name: hashlib.sha256(path.read_bytes()).hexdigest()
        for path in results.rglob("*.*")
        if path.is_file()
        and not (name := path.relative_to(results).as_posix()).startswith(("logs", "provenance"))
    }


def stored_runs(folder):
    """With their dates, which tell a run that was kept from one that was made again."""
    return {path: path.stat().st_mtime_ns for path in folder.rglob("speed_*_seed_*.parquet")}


def run_files(results):
    return sorted((results / "runs").rglob("*.parquet"))


def wait_for(condition, process):
    """The condition's first true value, while `process` is still running."""
    deadline = time.monotonic() + 300
    while not (value := condition()):
        assert process.poll() is None, "it ended too early"
        assert time.monotonic() < deadline, "it hangs"
        time.sleep(0.05)
    return value
