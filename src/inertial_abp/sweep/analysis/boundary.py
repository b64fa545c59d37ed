"""The β up to which a theory holds."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import elementwise

from ...base.arrays import Floats
from ...base.grid import Grid
from ...base.particle import Particle
from ...theory import catalogue
from .curves import combinations

LARGEST_BETA = 1e3
_SCAN = np.append(0, np.geomspace(1e-6, LARGEST_BETA, 9 * 24 + 1))
_SPEEDS_AT_ONCE = 16  # they share the theory's evaluation; more would only take memory


def worst_errors(theories: Sequence[str], particle: Particle, times: Floats) -> list[Floats]:
    """Each largest |theory/exact − 1| over `times`. The particle's numbers may be arrays."""
    numbers = (np.expand_dims(n, -1) if np.ndim(n) else n for n in vars(particle).values())
    errors = catalogue.relative_errors(times[times > 0], Particle(*numbers), theories)
    return [np.abs(error).max(axis=-1) for error in errors]


def worst_error(theory: str, particle: Particle, times: Floats) -> Floats:
    return worst_errors([theory], particle, times)[0]


def boundary_table(
    theories: Sequence[str], grid: Grid, tolerances: Sequence[float], times: Floats
) -> pd.DataFrame:
    """`beta_max` is where the error first passes the tolerance; infinite if it never does."""
    crossings = [
        _first_crossings(
            theory, replace(grid, speed=grid.speed[at : at + _SPEEDS_AT_ONCE]), tolerances, times
        )
        for theory in theories
        for at in range(0, len(grid.speed), _SPEEDS_AT_ONCE)
    ]
    beta_max = np.concatenate(crossings).ravel()
    return combinations(theory=theories, speed=grid.speed, tolerance=tolerances).assign(
        beta_max=beta_max, never_fails=np.isinf(beta_max), beta_searched=LARGEST_BETA
    )


def _first_crossings(theory: str, grid: Grid, tolerances: Sequence[float], times: Floats) -> Floats:
    """[speed, tolerance]. By a scan, since the error may fall again as β grows."""
    speed, tolerance = np.meshgrid(grid.speed, tolerances, indexing="ij")
    scanned = worst_error(theory, grid.at(_SCAN, speed[:, :1, None]), times)
    over = scanned > tolerance[..., None]
    fails = over.any(axis=-1)
    crossings = np.full(fails.shape, np.inf)
    if fails.any():
        first = over[fails].argmax(axis=1)
        crossings[fails] = elementwise.find_root(
            lambda beta, speed, level: worst_error(theory, grid.at(beta, speed), times) - level,
            (_SCAN[first - 1], _SCAN[first]),
            args=(speed[fails], tolerance[fails]),
            tolerances={"xrtol": 1e-8},
        ).x
    return crossings
