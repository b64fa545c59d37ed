"""Read an ensemble's run files a cell at a time, and tabulate the pooled estimates."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

from ..analysis import estimates
from ..analysis.bootstrap import Bootstrap
from ..analysis.pooling import pool
from ..revision import revision
from ..simulation.sample import Sample
from ..storage.runs import read_run, run_settings
from .ensemble import Ensemble, job_of


def aggregate(
    ensemble: Ensemble, folder: Path, bootstrap: Bootstrap, names: Sequence[str]
) -> dict[str, pd.DataFrame]:
    estimators: dict[str, Callable[[Sample, float, float], pd.DataFrame]] = {
        "msd": lambda sample, *_: estimates.msd(sample, bootstrap),
        "orientation": lambda sample, *_: estimates.orientation(sample, bootstrap),
        "non_gaussian": lambda sample, *_: estimates.non_gaussian(sample, bootstrap),
        "scattering": lambda sample, *_: estimates.scattering(
            sample, bootstrap, ensemble.wavenumbers
        ),
        "diffusion": lambda sample, *cell: estimates.diffusion(sample, bootstrap, *cell),
    }
    pieces: dict[str, dict[tuple[float, float], pd.DataFrame]] = {name: {} for name in names}
    for cell in ensemble.cells():
        sample = pool(_read(ensemble, folder, *cell, seed) for seed in ensemble.seeds)
        for name in names:
            pieces[name][cell] = estimators[name](sample, *cell)
    tables = {
        name: pd.concat(cells, names=["beta", "speed"]).droplevel(-1).reset_index()
        for name, cells in pieces.items()
    }
    _warn_of_bias(tables["msd"], ensemble.max_bias)
    return tables


def _read(ensemble: Ensemble, folder: Path, beta: float, speed: float, seed: int) -> Sample:
    expected = run_settings(job_of(ensemble.shared, beta, speed, seed), revision(ensemble.scheme))
    return read_run(folder / ensemble.path(beta, speed, seed), expected)


def _warn_of_bias(msd: pd.DataFrame, max_bias: float) -> None:
    over = msd[msd.bias.abs() > max_bias]
    if len(over):
        worst = over.loc[over.bias.abs().idxmax()]
        warnings.warn(
            f"dt = {worst['dt']:g} biases the MSD by more than max_bias = {max_bias:g} in "
            f"{over.groupby(['beta', 'speed']).ngroups} cells, most at beta = {worst.beta:g}, "
            f"speed = {worst.speed:g}, t = {worst.t:g}: by {100 * worst.bias:+.3g} %. "
            "Use a smaller dt, or dt auto.",
            stacklevel=2,
        )
