"""Say what a sweep will cost, and why stored runs cannot be used."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...simulation.cost import rough_steps
from ...simulation.job import Job
from ..revision import EDITED
from ..storage.layout import Layout, Wildcards
from . import cost

_NAMED_VALUES = 3


def simulation_forecast(name: str, layout: Layout, due: Sequence[Wildcards]) -> list[str]:
    """For the runs of this sweep that Snakemake is about to make."""
    sweep = layout.sweep
    axes = [f"{len(getattr(sweep.grid, a))} {a}" for a in ("beta", "speed", *sweep.grid.swept)]
    counts = {sweep.seed_count(cell) for cell in sweep.grid}
    seeds = f"{min(counts):,} to {max(counts):,}" if len(counts) > 1 else f"{max(counts):,}"
    seeds += " seed" if counts == {1} else " seeds"
    line = (
        f"{name}: {len(due):,} of {len(sweep):,} simulation jobs to run "
        f"({' × '.join(axes)} × {seeds})"
    )
    if not due:
        return [f"{line}."]
    jobs = list(map(layout.job, due))
    steps = sum(job.trajectories * rough_steps(job) for job in jobs)
    seconds = sum(map(cost.simulation_seconds, jobs))
    return [
        f"{line}: about {steps:.2g} steps, {duration(seconds)} of CPU time and "
        f"{len(jobs) * cost.run_bytes(sweep) / 1e6:,.1f} MB of disk.",
        *_reasons(layout, due),
    ]


def analysis_forecast(seconds: Sequence[float]) -> str:
    jobs = "1 job" if len(seconds) == 1 else f"{len(seconds)} jobs"
    total = duration(sum(seconds) + cost.START_SECONDS)
    return f"Theory, tables and figures: {jobs}, about {total} of CPU time."


def _reasons(layout: Layout, due: Sequence[Wildcards]) -> list[str]:
    """How the most similar stored run differs from one that is due. Nothing if there is none."""
    for run in due[:: 1 + len(due) // 100]:
        job, stored = layout.job(run), layout.namesakes(run)
        found = [(changes, at) for at in stored if (changes := _changes(at, job, layout.revision))]
        if found:
            changes, path = min(found, key=lambda pair: len(pair[0]))
            if "scheme" in changes:  # Each scheme has its own revision, so that is no news.
                changes.pop("simulator", None)
            reasons = "; ".join(_change(key, *values) for key, values in changes.items())
            line = f"  The runs in {path.parents[1]} are kept, but cannot be used: {reasons}."
            return [line + _advice(changes)]
    return []


def _changes(path: Path, job: Job, revision: str) -> dict[str, tuple[Any, Any]]:
    from ..storage.runs import run_settings, stored_settings  # slow to import, and seldom needed

    try:
        old, new = stored_settings(path), run_settings(job, revision)
    except (ValueError, OSError):
        return {}
    return {key: (old.get(key), new[key]) for key in new if old.get(key) != new[key]}


def _advice(changes: dict[str, tuple[Any, Any]]) -> str:
    old, new = changes.get("trajectories", (None, None))
    # keep_trajectories is capped at trajectories, so it may have changed only because of that.
    only = changes.keys() <= {"trajectories", "keep_trajectories"}
    if old and new > old and only and changes.get("keep_trajectories", [old])[0] == old:
        return f" To keep them, leave trajectories at {old} and give more seeds."
    return ""


def _change(key: str, old: Any, new: Any) -> str:
    if isinstance(old, list) and isinstance(new, list):
        moved = {"gained": sorted({*new} - {*old}), "lost": sorted({*old} - {*new})}
        return f"{key} " + " and ".join(f"{verb} {_some(v)}" for verb, v in moved.items() if v)
    if key != "simulator":
        return f"{key} changed from {old} to {new}"
    if new.startswith(EDITED):
        return (
            "the simulator's code was edited, so its numbers may differ (if they do not, "
            "docs/reruns.md says how to keep the runs)"
        )
    if str(old).startswith(EDITED):
        return "they were made by an edited simulator"
    return f"the simulator's numbers changed, from revision {old} to {new}"


def _some(values: list[float]) -> str:
    """With every digit, since the last may be all that differs."""
    named = ", ".join(str(value).removesuffix(".0") for value in values[:_NAMED_VALUES])
    more = len(values) - _NAMED_VALUES
    return f"{named} and {more} more" if more > 0 else named


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"
