"""Theory on a β × Ū × t grid, as tables."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..particle import Grid
from ..theory import catalogue, moments
from ..theory.scattering import ConvergenceError, scattering

_SCATTERING_TOLERANCE = 1e-5  # below the error of 1e9 trajectories


def combinations(**axes: ArrayLike) -> pd.DataFrame:
    """Every combination of the axes, the last varying fastest."""
    return pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)


def with_exact(theories: Sequence[str]) -> list[str]:
    return list(dict.fromkeys([*theories, "exact"]))


def theory_table(grid: Grid, times: ArrayLike, theories: Sequence[str]) -> pd.DataFrame:
    points = combinations(beta=grid.beta, speed=grid.speed, t=times)
    beta, speed, t = points.to_numpy().T
    particles = grid.at(beta, speed)
    tables = [
        points.assign(
            theory=theory,
            msd=catalogue.msd(t, particles, theory),
            correlation=catalogue.correlation(t, particles, theory),
            diffusion=catalogue.effective_diffusion(particles, theory),
        )
        for theory in theories
    ]
    return pd.concat(tables, ignore_index=True)


def non_gaussian_table(grid: Grid, times: Floats) -> pd.DataFrame:
    speeds = np.array(grid.speed)[:, None]
    curves = [partial(moments.non_gaussian, times, grid.at(beta, speeds)) for beta in grid.beta]
    return combinations(beta=grid.beta, speed=grid.speed, t=times).assign(
        non_gaussian=_solved(curves, grid, (len(speeds), len(times)))
    )


def scattering_table(grid: Grid, wavenumbers: Sequence[float], times: Floats) -> pd.DataFrame:
    curves = [
        partial(scattering, times, k, particle, _SCATTERING_TOLERANCE)
        for particle in grid
        for k in wavenumbers
    ]
    return combinations(beta=grid.beta, speed=grid.speed, k=wavenumbers, t=times).assign(
        scattering=_solved(curves, grid, times.shape)
    )


def _solved(curves: Sequence[Callable[[], Floats]], grid: Grid, shape: tuple[int, ...]) -> Floats:
    """One curve beyond the hierarchy's reach must not cost the user the rest of the sweep."""
    values = np.full((len(curves), *shape), np.nan)
    for index, curve in enumerate([] if grid.mass else curves):
        try:
            values[index] = curve()
        except ConvergenceError as error:
            warnings.warn(f"this theory curve is left empty: {error}", stacklevel=2)
    return values.ravel()
