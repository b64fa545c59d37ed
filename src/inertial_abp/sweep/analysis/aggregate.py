"""Tabulate every observable of a grid of particles, with bootstrap errors."""

import warnings
from collections.abc import Callable, Iterable, Sequence

import pandas as pd

from ...base.particle import Particle
from ...simulation.sample import Sample
from ...simulation.statistics import estimates
from ...simulation.statistics.bootstrap import Bootstrap


def aggregate(
    cells: Iterable[tuple[Particle, Sample]],
    names: Iterable[str],
    bootstrap: Bootstrap,
    wavenumbers: Sequence[float],
) -> dict[str, pd.DataFrame]:
    """The tables of these `names`. Only one cell's sample is held at a time."""
    estimators: dict[str, Callable[[Sample, Particle], pd.DataFrame]] = {
        "msd": lambda sample, _: estimates.msd(sample, bootstrap),
        "orientation": lambda sample, _: estimates.orientation(sample, bootstrap),
        "non_gaussian": lambda sample, _: estimates.non_gaussian(sample, bootstrap),
        "scattering": lambda sample, _: estimates.scattering(sample, bootstrap, wavenumbers),
        "diffusion": lambda sample, particle: estimates.diffusion(sample, bootstrap, particle),
    }
    pieces: dict[str, dict[tuple[float, float], pd.DataFrame]] = {name: {} for name in names}
    for particle, sample in cells:
        for name, piece in pieces.items():
            piece[particle.beta, particle.speed] = estimators[name](sample, particle)
    return {
        name: pd.concat(piece, names=["beta", "speed"]).droplevel(-1).reset_index()
        for name, piece in pieces.items()
    }


def warn_of_bias(msd: pd.DataFrame, max_bias: float) -> None:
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
