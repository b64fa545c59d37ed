"""Find a figure's recipe and tables in a results folder, without the workflow."""

import shlex
from contextlib import suppress
from pathlib import Path

from ...base.grid import PAIR
from ..config.model import Config
from ..config.reader import ConfigError, check_config, read_layers
from ..storage.figure_files import (
    KINDS,
    OF_EVERY_PAIR,
    OF_THE_PAPER,
    FigureFiles,
    held_values,
    sweep_figures,
)
from ..storage.parquet import UnusableFileError, read_parquet
from ..storage.tables import check_settings
from .drawing import Recipe


def find_figure(results: Path, name: str) -> tuple[Recipe, list[Path]]:
    """`name` is the figure's path under figures/, without the suffix."""
    if not results.is_dir():
        raise ValueError(
            f"there is no folder {results.absolute()}. Give the results folder as `results`, or "
            "make one with: iabp run --cores 2"
        )
    known = _known_figures(results)
    if name not in known:
        raise ValueError(f"there is no figure {name!r}. {_list_of_figures(results)}")
    return _checked_recipe(known[name]), known[name].tables


def _known_figures(results: Path) -> dict[str, FigureFiles]:
    """The figures that the folder has, and those that its sweep would make."""
    names = [*OF_EVERY_PAIR, *OF_THE_PAPER]
    with suppress(ConfigError):
        names += sweep_figures(_config(results).sweep().grid)
    names += [name for name in KINDS if FigureFiles(results, name).record.exists()]
    known = {name: FigureFiles(results, name) for name in names}
    for maps in sorted(results.glob("maps/mass_*_chirality_*")):
        for name in OF_EVERY_PAIR:
            known[f"{maps.name}/{name}"] = FigureFiles(results, name, maps.name)
    return known


def _list_of_figures(results: Path) -> str:
    usable = []
    for name, files in _known_figures(results).items():
        with suppress(ValueError):
            _checked_recipe(files)
            usable.append(name)
    if not usable:
        return f"{results} lacks the files to draw any figure. Make them with: {_command(results)}"
    return f"{results} has these: {', '.join(usable)}."


def _checked_recipe(files: FigureFiles) -> Recipe:
    command = _command(files.results, files.image("png"))
    recipe = _recipe(files)
    missing = [table for table in files.tables if not table.exists()]
    if missing or recipe is None:
        names = (path.relative_to(files.results).as_posix() for path in missing or [files.record])
        raise ValueError(
            f"{files.name} needs {', '.join(names)}, which {files.results} lacks. This command "
            f"makes what is missing, simulations included: {command}"
        )
    for table in files.tables:
        read_parquet(table, columns=[])  # a damaged file has a message of its own
        try:
            check_settings(table, recipe.settings)
        except UnusableFileError:
            raise ValueError(
                f"{table} was made with other settings than {files.name} has in this folder, "
                "probably by a sweep that failed or made only some of the results. This command "
                f"brings them up to date: {command}"
            ) from None
    return recipe


def _recipe(files: FigureFiles) -> Recipe | None:
    if files.record.exists():
        return Recipe.read(files.record)
    with suppress(ConfigError):
        if "figures" not in read_layers([files.results / "settings.yaml"]):
            return _recipe_of_an_earlier_release(files)
    return None


def _recipe_of_an_earlier_release(files: FigureFiles) -> Recipe:
    """Before 1.0 there were no records, and no width or style. settings.yaml has all the rest."""
    config = _config(files.results)
    if files.name in OF_THE_PAPER:
        sweep, keys = config.paper_sweep(), []
    else:
        sweep, keys = config.sweep(), ["theories", "tolerance"]
    keys += [*sweep.shared, "seeds", "resamples", "confidence", "beta_definition"]
    settings = config.analysis(sweep, *keys) | {"ratio_theories": config.paper.theories}
    held = held_values(files.name, sweep.grid)
    if files.pair:
        held = sweep.grid.pair(dict(zip(PAIR, files.pair.split("_")[1::2], strict=True)))
    return Recipe(files.name, settings, held)


def _config(results: Path) -> Config:
    return check_config(read_layers([results / "settings.yaml"]))


def _command(results: Path, *targets: Path) -> str:
    words = ["iabp", "run", *map(str, targets), "--cores", "2"]
    if (settings := results / "settings.yaml").exists():
        words += ["--configfile", str(settings)]
    return shlex.join([*words, "--config", f"results={results}"])
