"""Smooth theory curves for the few cells that the figure of the observables has room for."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..particle import Particle
from ..theory import catalogue
from . import curves
from .error_maps import fine_betas, fine_times, shown_speed

_MOST_CURVES = 4


def time_curves(betas: Sequence[float], speeds: Sequence[float], times: Floats) -> pd.DataFrame:
    """The orientation correlation and the non-Gaussian parameter."""
    table = curves.non_gaussian_table(
        curves.few(betas, _MOST_CURVES), [shown_speed(speeds)], fine_times(times)
    )
    return table.assign(
        correlation=catalogue.correlation(table.t, Particle(table.beta, table.speed), "exact")
    )


def scattering_curves(
    betas: Sequence[float], speeds: Sequence[float], wavenumbers: Sequence[float], times: Floats
) -> pd.DataFrame:
    beta = min(betas, key=lambda beta: abs(beta - 1))
    return curves.scattering_table(
        [beta], [shown_speed(speeds)], curves.few(wavenumbers, _MOST_CURVES), fine_times(times)
    )


def diffusion_curves(
    theories: Sequence[str], betas: Sequence[float], speeds: Sequence[float]
) -> pd.DataFrame:
    beta, speed = fine_betas(betas), shown_speed(speeds)
    values = [catalogue.effective_diffusion(Particle(beta, speed), theory) for theory in theories]
    return curves.grid(theory=theories, beta=beta, speed=[speed]).assign(diffusion=np.ravel(values))
