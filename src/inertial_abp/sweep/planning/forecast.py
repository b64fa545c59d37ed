"""Say what a run will cost, and why stored simulations do not serve."""

import reprlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...simulation.cost import job_seconds, rough_steps
from ...simulation.job import Job
from ..revision import EDITED
from ..storage.layout import RunFolder
from . import cost


def simulation_forecast(name: str, runs: RunFolder, jobs: Sequence[Job]) -> list[str]:
    """For the `jobs` of this folder that are about to run."""
    sweep = runs.sweep
    line = (
        f"{name}: {len(jobs):,} of {len(sweep):,} simulation jobs to run "
        f"({len(sweep.grid.beta)} beta × {len(sweep.grid.speed)} speed × {len(sweep.seeds)} seeds)"
    )
    if not jobs:
        return [f"{line}."]
    steps = sum(job.trajectories * rough_steps(job) for job in jobs)
    seconds = sum(job_seconds(job) + cost.JOB_SECONDS for job in jobs)
    return [
        f"{line}: about {steps:.2g} steps, {_duration(seconds)} of CPU time and "
        f"{len(jobs) * cost.run_bytes(sweep) / 1e6:,.1f} MB of disk.",
        *_reasons(runs, jobs),
    ]


def analysis_forecast(seconds: Sequence[float]) -> str:
    jobs = f"{len(seconds)} job{'s' * (len(seconds) != 1)}"
    total = _duration(sum(seconds) + cost.START_SECONDS)
    return f"Theory, tables and figures: {jobs}, about {total} of CPU time."


def _reasons(runs: RunFolder, jobs: Sequence[Job]) -> list[str]:
    """Nothing for a job that is new; else how the closest stored run of its cell differs."""
    for job in jobs[:: 1 + len(jobs) // 100]:
        stored = runs.namesakes(runs.file(job.particle, job.seed))
        found = [(changes, path) for path in stored if (changes := _changes(path, job, runs))]
        if found:
            changes, path = min(found, key=lambda pair: len(pair[0]))
            return [
                f"  The runs in {path.parents[1]} stay, but do not serve: {'; '.join(changes)}."
            ]
    return []


def _changes(path: Path, job: Job, runs: RunFolder) -> list[str]:
    from ..storage.runs import run_settings, stored_settings  # slow to import, and seldom needed

    try:
        old, new = stored_settings(path), run_settings(job, runs.revision)
    except (ValueError, OSError):
        return []
    return [_change(key, old.get(key), new[key]) for key in new if old.get(key) != new[key]]


def _change(key: str, old: Any, new: Any) -> str:
    if key != "simulator":
        return f"{key} changed from {reprlib.repr(old)} to {reprlib.repr(new)}"
    if new.startswith(EDITED):
        return (
            "the simulator's code was edited, so its numbers may differ (if they do not, "
            "docs/reruns.md says how to keep the runs)"
        )
    if str(old).startswith(EDITED):
        return "they were made by an edited simulator"
    return f"the simulator's numbers changed, from revision {old} to {new}"


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"
