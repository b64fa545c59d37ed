"""What a run says before and after its jobs. Those are Snakemake's."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..planning import cost
from ..planning.forecast import analysis_forecast, simulation_forecast
from ..storage.layout import Layout


class Narrator(NamedTuple):
    results: Path
    sweep: Layout
    paper: Layout

    def seconds(self, job: Any) -> float:
        return cost.JOB_SECONDS + job.resources.get("forecast_ms", 0) / 1000

    def forecast(self, planned: Sequence[Any], needed: Sequence[Any]) -> Iterator[str]:
        """`needed` are all the jobs behind the targets, also those that need not run."""
        rules = {job.name for job in needed}
        for name, layout, simulate, pool in [
            ("Sweep", self.sweep, "simulate", "aggregate_cell"),
            ("Paper's figure", self.paper, "simulate_paper", "aggregate_paper_cell"),
        ]:
            if rules & {simulate, pool}:
                due = [job.wildcards for job in planned if job.name == simulate]
                yield from simulation_forecast(name, layout, due)
        if others := [self.seconds(job) for job in planned if not job.name.startswith("simulate")]:
            yield analysis_forecast(others)

    def closing(self, needed: Sequence[Any]) -> Iterator[str]:
        made = sorted(
            Path(f) for job in needed if "beta" not in job.wildcards_dict for f in job.output
        )
        made = [file for file in made if file.is_relative_to(self.results)]  # not a storage's copy
        for name, prefix in [("findings.txt", ""), ("paper/self_check.txt", "Paper's figure. ")]:
            if (file := self.results / name) in made and file.exists():
                yield from (prefix + file.read_text("utf-8")).split("\n")
        for label, suffix in [("Figures:", ".png"), ("Tables:", ".csv")]:
            files = [file for file in made if file.suffix == suffix]
            for folder in sorted({file.parent for file in files}):
                names = [file.stem for file in files if file.parent == folder]
                yield f"{label:<10}{folder}/  {', '.join(names)}"
