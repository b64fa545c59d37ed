"""The β up to which a theory holds."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import elementwise

from ...base.arrays import Floats
from ...base.grid import Grid
from ...theory.validity.error_scan import worst_errors
from ...theory.validity.scan_times import Span
from .curves import combinations
from .span import span_of, warn_of_swings

LARGEST_BETA = 1e3
_SCAN = np.append(0, np.geomspace(1e-6, LARGEST_BETA, 9 * 24 + 1))
_SPEEDS_AT_ONCE = 64  # They share the theory's evaluation. More would only take memory.


def boundary_table(
    theories: Sequence[str], grid: Grid, tolerances: Sequence[float], times: Floats
) -> pd.DataFrame:
    """`beta_max` is where the error first passes the tolerance: from 0 to infinite."""
    span, speeds = span_of(times), np.array(grid.speed, float)
    parts = [
        _first_crossings(theories, grid, speeds[at : at + _SPEEDS_AT_ONCE], tolerances, span)
        for at in range(0, len(speeds), _SPEEDS_AT_ONCE)
    ]
    beta_max = np.hstack(parts).ravel()
    return combinations(theory=theories, speed=grid.speed, tolerance=tolerances).assign(
        beta_max=beta_max, never_fails=np.isinf(beta_max), beta_searched=LARGEST_BETA
    )


def _first_crossings(
    theories: Sequence[str], grid: Grid, speeds: Floats, tolerances: Sequence[float], span: Span
) -> Floats:
    """[theory, speed, tolerance]. By a scan, since the error may fall again as β grows."""
    particles = grid.at(_SCAN[:, None], speeds)
    errors, ceilings = worst_errors(theories, particles, span)
    over = np.logical_or.accumulate(errors[..., None] > tolerances, axis=1)
    doubtful = np.logical_or.reduce((ceilings[..., None] > tolerances) & ~over, axis=-1)
    warn_of_swings("beta_max", theories, particles, doubtful)

    def excess(beta: Floats, speed: Floats, level: Floats, theory: str) -> Floats:
        worst = worst_errors([theory], grid.at(beta[:, None], speed[:, None]), span)
        return worst.error.ravel() - level

    speed, tolerance = np.meshgrid(speeds, tolerances, indexing="ij")
    crossings = np.full(over[:, -1].shape, np.inf)
    for theory, is_over, crossing in zip(theories, over, crossings, strict=True):
        crossing[is_over[0]] = 0  # The theory fails even without inertia.
        if (fails := is_over[-1] & ~is_over[0]).any():
            first = is_over.argmax(axis=0)[fails]
            crossing[fails] = elementwise.find_root(
                partial(excess, theory=theory),
                (_SCAN[first - 1], _SCAN[first]),
                args=(speed[fails], tolerance[fails]),
                tolerances={"xrtol": 1e-8},
            ).x
    return crossings
