"""Tabulate every observable of a particle, with bootstrap errors."""

import warnings
from collections.abc import Callable, Iterable, Sequence

import pandas as pd

from ...base.particle import Particle
from ...simulation.sample import Sample
from ...simulation.statistics import estimates
from ...simulation.statistics.bootstrap import Bootstrap
from .pairs import count_cells, particle_of


def cell_tables(
    particle: Particle,
    sample: Sample,
    names: Iterable[str],
    bootstrap: Bootstrap,
    wavenumbers: Sequence[float],
) -> dict[str, pd.DataFrame]:
    """This cell's rows of the tables of these `names`, without the columns that say which it is."""
    estimators: dict[str, Callable[[], pd.DataFrame]] = {
        "msd": lambda: estimates.msd(sample, bootstrap),
        "orientation": lambda: estimates.orientation(sample, bootstrap),
        "non_gaussian": lambda: estimates.non_gaussian(sample, bootstrap),
        "scattering": lambda: estimates.scattering(sample, bootstrap, wavenumbers),
        "diffusion": lambda: estimates.diffusion(sample, bootstrap, particle),
    }
    return {name: estimators[name]() for name in names}


def warn_of_bias(msd: pd.DataFrame, max_bias: float) -> None:
    over = msd[msd.bias.abs() > max_bias]
    if len(over):
        worst = over.loc[over.bias.abs().idxmax()]
        warnings.warn(
            f"dt = {worst['dt']:g} biases the MSD by more than max_bias = {max_bias:g} in "
            f"{count_cells(over)} of {count_cells(msd)} cells, most at {particle_of(worst)}, "
            f"t = {worst.t:g}: by {100 * worst.bias:+.3g} %. Use a smaller dt, or dt auto.",
            stacklevel=2,
        )
