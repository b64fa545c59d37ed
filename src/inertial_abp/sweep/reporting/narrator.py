"""What the terminal shows before and after the jobs. A `job` here is Snakemake's own object."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ...base.grid import PAIR
from ..planning import cost
from ..planning.forecast import analysis_forecast, simulation_forecast
from ..storage.layout import Layout

_LEFT_OVER = "Left from other settings, code or inputs, and not brought up to date by this run:"
_SHOWN = (
    *("*.csv", "*.txt", "paper/*.csv", "maps/**/*.parquet"),
    *("figures/**/*.png", "figures/data/*/*.csv"),
)
# These have a rule only while their axis is swept.
_OF_AN_AXIS = {name for axis in PAIR for name in (f"{axis}_map.png", f"{axis}_error.parquet")}


class Narrator(NamedTuple):
    results: Path
    sweep: Layout
    paper: Layout
    is_fresh: Callable[[Path], bool | None]
    """None for a file that no rule of ours makes."""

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
        yield from _by_folder("Figures:", [file for file in made if file.suffix == ".png"])
        yield from _by_folder("Tables:", [file for file in made if file.suffix == ".csv"])
        yield from self.left_over(set(made))

    def left_over(self, made: set[Path]) -> Iterator[str]:
        """Names the results that do not fit the config. Those just `made` need no check."""
        if outdated := self._outdated(made):
            yield _LEFT_OVER
            yield from _by_folder("", outdated)

    def _outdated(self, made: set[Path]) -> list[Path]:
        """The folder of a pair of μ and Ω is named instead of its files."""
        found = set()
        for file in {file for pattern in _SHOWN for file in self.results.glob(pattern)} - made:
            if (fresh := self.is_fresh(file)) is False or (not fresh and file.name in _OF_AN_AXIS):
                found.add(file.parent if file.parent.match("mass_*_chirality_*") else file)
        report, settings = self.results / "report.html", self.results / "settings.yaml"
        with suppress(FileNotFoundError):
            if report.stat().st_mtime < settings.stat().st_mtime:
                found.add(report)
        return sorted(found)


def _by_folder(label: str, paths: list[Path]) -> Iterator[str]:
    for folder in sorted({path.parent for path in paths}):
        here = (path for path in paths if path.parent == folder)
        yield f"{label:<10}{folder}/  {', '.join(dict.fromkeys(map(_short_name, here)))}"


def _short_name(path: Path) -> str:
    """Tables and figures come in two formats, so they go without a suffix."""
    if path.is_dir():
        return f"{path.name}/"
    return path.name if path.suffix in (".txt", ".html") else path.stem
