"""The theories' errors against `exact`, on grids fine enough to draw."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...base.arrays import Floats
from ...base.grid import Grid
from ...theory import catalogue
from .boundary import worst_errors
from .curves import combinations

# Shown even when the sweep covers less.
_SPANS = {"beta": (1e-2, 1), "speed": (0.3, 10), "mass": (0.03, 1), "chirality": (0.1, 1)}
_MARGIN = 1.6
_ORDERS = (1, 2, 3, 4, 6, 8, 16)


def fine_axis(values: Sequence[float], least_span: tuple[float, float], points: int) -> Floats:
    """Logarithmic, and wide enough for the sweep's positive `values`."""
    covered = [*least_span, *(value for value in values if value > 0)]
    return np.geomspace(min(covered) / _MARGIN, max(covered) * _MARGIN, points)


def fine_betas(grid: Grid) -> Floats:
    return np.append(0, fine_axis(grid.beta, _SPANS["beta"], 160))


def fine_times(times: Floats) -> Floats:
    return np.geomspace(min(times[times > 0][0], times[-1] / 100), times[-1], 240)


def error_map(
    theories: Sequence[str], plane: Grid, times: Floats, axis: str, values: Sequence[float]
) -> pd.DataFrame:
    """The worst error over `times`, against β and an `axis` that covers these `values`.

    Unless that is the speed, it is at the highest.
    """
    beta, sizes = fine_betas(plane), fine_axis(np.abs(values).tolist(), _SPANS[axis], 60)
    sides = [
        (min(values) < 0, -sizes[::-1]),
        (0 in values, [0]),
        (max(values) > 0 or not any(values), sizes),
    ]
    other = np.concatenate([side for is_shown, side in sides if is_shown])
    particles = replace(plane.at(beta[:, None], plane.speed[-1]), **{axis: other})
    table = combinations(theory=theories, beta=beta, **{axis: other})
    held = {name: value for name, value in vars(particles).items() if name not in table}
    return table.assign(error=np.ravel(worst_errors(theories, particles, times)), **held)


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
