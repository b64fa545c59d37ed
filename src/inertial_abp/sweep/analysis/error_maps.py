"""The theories' errors against `exact`, on grids fine enough to draw."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...base.arrays import Floats
from ...base.grid import Grid
from ...base.particle import Particle
from ...theory import catalogue
from ...theory.validity.error_scan import worst_errors
from ...theory.validity.scan_times import scan_times
from .curves import combinations
from .span import span_of, warn_of_swings

# Shown even when the sweep covers less.
_SPANS = {"beta": (1e-2, 1), "speed": (0.3, 10), "mass": (0.03, 1), "chirality": (0.1, 1)}
_POINTS = {"speed": 60, "mass": 60, "chirality": 120}  # the error has narrow valleys along Ω
_MARGIN = 1.6
_RESIDUE = 1e-12  # of an axis's size; what rounding leaves of a 0 is smaller
_ORDERS = (1, 2, 3, 4, 6, 8, 16)


def without_residue(values: Sequence[float]) -> list[float]:
    """For drawing only: the −1e-16 in the middle of an even range stands for 0."""
    least = _RESIDUE * max([1, *map(abs, values)])
    return [value if abs(value) >= least else 0.0 for value in values]


def fine_axis(values: Sequence[float], least_span: tuple[float, float], points: int) -> Floats:
    """Logarithmic, and wide enough for the sizes of the sweep's `values`."""
    covered = [*least_span, *(abs(value) for value in without_residue(values) if value)]
    return np.geomspace(min(covered) / _MARGIN, max(covered) * _MARGIN, points)


def fine_betas(grid: Grid) -> Floats:
    return np.append(0, fine_axis(grid.beta, _SPANS["beta"], 160))


def fine_times(times: Floats) -> Floats:
    return np.geomspace(min(times[times > 0][0], times[-1] / 100), times[-1], 240)


def error_map(
    theories: Sequence[str], plane: Grid, times: Floats, axis: str, values: Sequence[float]
) -> pd.DataFrame:
    """The worst error in the span of `times`, against β and an `axis` that covers these `values`.

    Unless that is the speed, it is at the highest.
    """
    values = without_residue(values)
    beta, sizes = fine_betas(plane), fine_axis(values, _SPANS[axis], _POINTS[axis])
    sides = [
        (min(values) < 0, -sizes[::-1]),
        (0 in values, [0]),
        (max(values) > 0 or not any(values), sizes),
    ]
    other = np.concatenate([side for is_shown, side in sides if is_shown])
    table = combinations(theory=theories, beta=beta, **{axis: other})
    held = {
        name: value
        for name, value in vars(plane.at(0, plane.speed[-1])).items()
        if name not in table
    }
    if axis == "speed":
        particles = plane.at(beta[:, None], other)
    else:  # only speeds can share a row
        rows = combinations(beta=beta, **{axis: other})
        particles = Particle(**held, **{name: rows[[name]].to_numpy() for name in rows})
    return table.assign(error=_worst("a map", theories, particles, times), **held)


def signed_error_map(theories: Sequence[str], grid: Grid, times: Floats) -> pd.DataFrame:
    """theory/exact − 1 in the β–t plane, at the highest speed, where errors are largest."""
    beta, speed, t = fine_betas(grid), grid.speed[-1], fine_times(times)
    particles = grid.at(beta[:, None], speed)
    if particles.chirality:  # or the turns would beat against the times, and draw false bands
        t = np.union1d(t, scan_times(beta[-1], particles.chirality, span_of(t)).times)
    true = catalogue.active_msd(t, particles, "exact")
    errors = [catalogue.relative_error(t, particles, theory, true) for theory in theories]
    table = combinations(theory=theories, beta=beta, speed=[speed], t=t)
    return table.assign(error=np.ravel(errors))


def convergence_table(grid: Grid, times: Floats) -> pd.DataFrame:
    """The worst error against β, for rising Hermite order, at the highest speed."""
    beta, speed = fine_axis(grid.beta, (1e-2, 100), 200), grid.speed[-1]
    theories = [f"hermite_{order}" for order in _ORDERS]
    errors = _worst("the convergence figure", theories, grid.at(beta[:, None], speed), times)
    return combinations(order=_ORDERS, beta=beta, speed=[speed]).assign(error=errors)


def _worst(result: str, theories: Sequence[str], particles: Particle, times: Floats) -> Floats:
    errors, ceilings = worst_errors(theories, particles, span_of(times))
    warn_of_swings(result, theories, particles, ceilings > errors)
    return errors.ravel()
