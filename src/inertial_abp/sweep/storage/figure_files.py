"""The figures of a sweep, and the files that each one reads and writes. Imports no NumPy."""

from pathlib import Path
from typing import NamedTuple

from ...base.grid import PAIR, Grid


class Kind(NamedTuple):
    module: str
    """The module of `sweep.figures` that draws it."""
    tables: list[str]
    """The tables that it reads, in the order in which the module's `data` takes them."""
    data: list[str]
    """The tables from `data` that hold what is drawn. `figure_data` writes each as a CSV file."""


def _validity_map(errors: str) -> Kind:
    return Kind("validity_map", [f"maps/{errors}", "validity"], ["error", "verdicts"])


_OBSERVABLES = ["orientation", "non_gaussian", "scattering", "diffusion"]
KINDS = {
    "validity_map": _validity_map("error"),
    "mass_map": _validity_map("mass_error"),
    "chirality_map": _validity_map("chirality_error"),
    "signed_error_map": Kind("signed_error_map", ["maps/signed_error"], ["error"]),
    "convergence": Kind("convergence", ["maps/convergence"], ["error"]),
    "observables": Kind(
        "observables",
        [*_OBSERVABLES, "maps/time_curves", "maps/scattering", "maps/diffusion"],
        [f"{name}_{source}" for name in _OBSERVABLES for source in ("simulation", "theory")],
    ),
    "paper_msd": Kind("paper_msd", ["paper/msd", "paper/theory"], ["simulation", "theory"]),
    "paper_ratio": Kind("paper_ratio", ["paper/msd", "paper/theory"], ["ratio"]),
}
OF_EVERY_PAIR = ["validity_map", "signed_error_map", "convergence", "observables"]
OF_THE_PAPER = ["paper_msd", "paper_ratio"]


def sweep_figures(grid: Grid) -> list[str]:
    """The figures that a sweep over this grid draws by default, without the paper's."""
    return [*OF_EVERY_PAIR, *(f"{axis}_map" for axis in grid.swept)]


def held_values(name: str, grid: Grid) -> dict[str, float]:
    """The values that a figure holds fixed. It shows only the table rows that have them."""
    axis = name.removesuffix("_map")
    if axis not in PAIR:
        return grid.default_pair
    others = {key: value for key, value in grid.default_pair.items() if key != axis}
    return {"speed": grid.speed[-1], **others}


class FigureFiles(NamedTuple):
    results: Path
    name: str
    pair: str = ""
    """A folder such as mass_0.3_chirality_2, for the figure of another pair than the usual one."""

    @property
    def tables(self) -> list[Path]:
        names = (name.replace("maps/", f"maps/{self.pair}/") for name in KINDS[self.name].tables)
        return [self.results / f"{name}.parquet" for name in names]

    def image(self, suffix: str) -> Path:
        return self.results / "figures" / self.pair / f"{self.name}.{suffix}"

    @property
    def record(self) -> Path:
        """The settings, width and style that it was drawn with, so that it can be drawn again."""
        return self.results / "figure_settings" / self.pair / f"{self.name}.json"

    @property
    def data(self) -> list[Path]:
        folder = self.results / "figures/data" / self.name
        return [folder / f"{table}.csv" for table in KINDS[self.name].data]
