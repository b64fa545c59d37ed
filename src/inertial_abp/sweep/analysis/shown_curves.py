"""Smooth theory curves for the few cells that the figure of the observables has room for."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...base.arrays import Floats
from ...base.grid import Grid, evenly_spread
from ...theory import catalogue
from . import curves
from .error_maps import fine_betas, fine_times

_MOST_CURVES = 4


def time_curves(grid: Grid, times: Floats) -> pd.DataFrame:
    """The orientation correlation and the non-Gaussian parameter."""
    shown = replace(grid, beta=evenly_spread(grid.beta, _MOST_CURVES), speed=grid.speed[-1:])
    table = curves.non_gaussian_table(shown, fine_times(times))
    particles = grid.at(table.beta, table.speed)
    return table.assign(correlation=catalogue.correlation(table.t, particles, "exact"))


def scattering_curves(grid: Grid, wavenumbers: Sequence[float], times: Floats) -> pd.DataFrame:
    beta = min(grid.beta, key=lambda beta: abs(beta - 1))
    shown = replace(grid, beta=[beta], speed=grid.speed[-1:])
    return curves.scattering_table(
        shown, evenly_spread(wavenumbers, _MOST_CURVES), fine_times(times)
    )


def diffusion_curves(theories: Sequence[str], grid: Grid) -> pd.DataFrame:
    beta, speed = fine_betas(grid), grid.speed[-1]
    values = [catalogue.effective_diffusion(grid.at(beta, speed), theory) for theory in theories]
    table = curves.combinations(theory=theories, beta=beta, speed=[speed])
    return table.assign(diffusion=np.ravel(values))
