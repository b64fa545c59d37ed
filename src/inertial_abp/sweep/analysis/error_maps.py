"""The theories' errors against `exact`, on grids fine enough to draw."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...base.arrays import Floats
from ...base.particle import Grid
from ...theory import catalogue
from .boundary import worst_errors
from .curves import combinations

_BETA_SPAN, _SPEED_SPAN = (1e-2, 1.0), (0.3, 10.0)  # shown even when the sweep covers less
_MARGIN = 1.6
_ORDERS = (1, 2, 3, 4, 6, 8, 16)


def fine_axis(values: Sequence[float], least_span: tuple[float, float], points: int) -> Floats:
    """Logarithmic, and wide enough for the sweep's positive `values`."""
    covered = [*least_span, *(value for value in values if value > 0)]
    return np.geomspace(min(covered) / _MARGIN, max(covered) * _MARGIN, points)


def fine_betas(grid: Grid) -> Floats:
    return np.append(0, fine_axis(grid.beta, _BETA_SPAN, 160))


def fine_times(times: Floats) -> Floats:
    return np.geomspace(min(times[times > 0][0], times[-1] / 100), times[-1], 240)


def error_map(theories: Sequence[str], grid: Grid, times: Floats) -> pd.DataFrame:
    """The worst error over `times`, in the β–Ū plane."""
    beta, speed = fine_betas(grid), fine_axis(grid.speed, _SPEED_SPAN, 60)
    if 0 in grid.speed:
        speed = np.append(0, speed)
    errors = worst_errors(theories, grid.at(beta[:, None], speed), times)
    return combinations(theory=theories, beta=beta, speed=speed).assign(error=np.ravel(errors))


def signed_error_map(theories: Sequence[str], grid: Grid, times: Floats) -> pd.DataFrame:
    """theory/exact − 1 in the β–t plane, at the highest speed, where errors are largest."""
    beta, speed, t = fine_betas(grid), grid.speed[-1], fine_times(times)
    errors = list(catalogue.relative_errors(t, grid.at(beta[:, None], speed), theories))
    table = combinations(theory=theories, beta=beta, speed=[speed], t=t)
    return table.assign(error=np.ravel(errors))


def convergence_table(grid: Grid, times: Floats) -> pd.DataFrame:
    """The worst error over `times` against β, for rising Hermite order, at the highest speed."""
    beta, speed = fine_axis(grid.beta, (1e-2, 100), 200), grid.speed[-1]
    errors = worst_errors([f"hermite_{order}" for order in _ORDERS], grid.at(beta, speed), times)
    return combinations(order=_ORDERS, beta=beta, speed=[speed]).assign(error=np.ravel(errors))
