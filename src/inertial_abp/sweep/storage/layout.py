"""Where a sweep's runs and cells go. Their paths name all the settings that made them.

So an old file cannot be mistaken for a new one, even without Snakemake's records. And if you go
back to earlier settings, their files are still there. Imports no NumPy.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from ...base.fingerprint import settings_fingerprint
from ...base.grid import Grid
from ...base.particle import Particle
from ...simulation.job import Job
from ..config.sweep import Sweep

Wildcards = Mapping[str, str]


class Layout:
    """Each pair of μ and Ω has a `folder`, named by a digest of its shared settings and revision.

    These names must never change, or stored runs would not be found. A number is written as Python
    prints a float: with just enough digits to tell it from the next one.
    """

    def __init__(
        self, sweep: Sweep, revision: str, results: Path, bootstrap: object = None, part: str = ""
    ) -> None:
        self.sweep, self.revision = sweep, revision
        self.planes = {self._folder(plane): plane for plane in sweep.grid.planes()}
        self.any_folder = "|".join(map(re.escape, self.planes))
        pooling = settings_fingerprint([sweep.seeds, bootstrap])
        # With one pair, a user's rule on `rules.simulate.output` need not know the folder.
        self._sole = {"folder": next(iter(self.planes))} if len(self.planes) == 1 else {}
        particle = self._sole.get("folder", "{folder}") + "/beta_{beta}/speed_{speed}"
        self.run_name = particle + "_seed_{seed}"
        self.cell_name = particle + "_seeds_{seeds}"  # how many, which `max_seeds` may raise
        self.run_file = str(results / part / f"runs/{self.run_name}.parquet")
        self.cell_file = str(results / ".cells" / part / f"{pooling}/{self.cell_name}.npy")
        self.plan = (
            settings_fingerprint([*map(sweep.seed_count, sweep.grid)])
            if sweep.extra_seeds
            else None
        )
        """Stands for the cells' extra seeds in a table's header."""

    def _folder(self, plane: Grid) -> str:
        job = self.sweep.job(plane.at(0, 0), seed=0)
        shared = {name: getattr(job, name) for name in self.sweep.shared} | job.particle.extras
        return f"{job.scheme}_{settings_fingerprint([shared, self.revision])}"

    def cell_files(self, _: Wildcards) -> list[str]:
        return [self.cell_file.format(**cell) for cell in self.cells()]

    def cells(self) -> Iterator[Wildcards]:
        """In the grid's order."""
        for folder, plane in self.planes.items():
            for at in plane:
                named = {"beta": at.beta, "speed": at.speed, "seeds": self.sweep.seed_count(at)}
                yield {"folder": folder} | {name: str(value) for name, value in named.items()}

    def runs(self, cell: Wildcards) -> Iterator[Wildcards]:
        """Those of this cell or, without wildcards, all."""
        for one in [cell] if len(cell) else self.cells():
            seeds = self.sweep.first_seeds(int(one["seeds"]))
            yield from ({**one, "seed": str(seed)} for seed in seeds)

    def cell(self, wildcards: Wildcards) -> Sweep:
        """A sweep of this cell alone, with all of its seeds."""
        grid = Grid(*([value] for value in vars(self._particle(wildcards)).values()))
        seeds = self.sweep.first_seeds(int(wildcards["seeds"]))
        return replace(self.sweep, grid=grid, seeds=seeds, extra_seeds={})

    def job(self, wildcards: Wildcards) -> Job:
        return self.sweep.job(self._particle(wildcards), int(wildcards["seed"]))

    def _particle(self, wildcards: Wildcards) -> Particle:
        plane = self.planes[{**self._sole, **wildcards}["folder"]]
        return plane.at(float(wildcards["beta"]), float(wildcards["speed"]))

    def namesakes(self, run: Wildcards) -> list[Path]:
        """The runs of the same β, Ū and seed that are not of this sweep, newest first."""
        file = Path(self.run_file.format(**run))
        found = file.parents[2].glob(f"*/{file.parent.name}/{file.name}")
        others = [path for path in found if path.parents[1].name not in self.planes]
        return sorted(others, key=lambda path: -path.stat().st_mtime)
