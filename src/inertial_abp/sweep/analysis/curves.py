"""Theory on a β × Ū × t grid, as tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...base.arrays import Floats
from ...base.grid import Grid
from ...base.limits import SCATTERING_TOLERANCE
from ...theory import catalogue
from ...theory.scattering_and_moments import moments
from ...theory.scattering_and_moments.scattering import scattering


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
    """The value is NaN where the hierarchy is too costly to solve."""
    table = combinations(beta=grid.beta, speed=grid.speed, t=times)
    speeds = np.array(grid.speed)[:, None]
    curves = [moments.non_gaussian(times, grid.at(beta, speeds), quick=True) for beta in grid.beta]
    return table.assign(non_gaussian=np.ravel(curves))


def scattering_table(grid: Grid, wavenumbers: Sequence[float], times: Floats) -> pd.DataFrame:
    """The value is NaN where the hierarchy is too costly to solve."""
    table = combinations(beta=grid.beta, speed=grid.speed, k=wavenumbers, t=times)
    curves = [
        scattering(times, k, particle, SCATTERING_TOLERANCE, quick=True)
        for particle in grid
        for k in wavenumbers
    ]
    return table.assign(scattering=np.ravel(curves))
