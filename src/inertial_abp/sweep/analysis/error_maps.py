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
from .residue import without_residue
from .span import span_of, warn_of_swings

# What a map shows of an axis on which the sweep has fewer than two values other than 0.
_SPANS = {"beta": (1e-2, 1), "speed": (0.3, 10), "mass": (0.03, 1), "chirality": (0.1, 1)}
# Ω gets more points than Ū and μ, because the error has narrow valleys along it.
_POINTS = {"beta": 160, "speed": 60, "mass": 60, "chirality": 120, "t": 240}
# A map reaches beyond the sweep by this share of the logarithmic range, within these factors.
_MARGIN_SHARE, _LEAST_MARGIN, _MOST_MARGIN = 0.14, 1.001, 1.6
_ORDERS = (1, 2, 3, 4, 6, 8, 16)


def _sizes(values: Sequence[float]) -> set[float]:
    return {abs(value) for value in without_residue(values) if value}


def _around(sizes: set[float], points: int) -> Floats:
    """Logarithmically spaced points that cover the `sizes`, with a margin."""
    low, high = min(sizes), max(sizes)
    margin = np.clip((high / low) ** _MARGIN_SHARE, _LEAST_MARGIN, _MOST_MARGIN)
    return np.geomspace(low / margin, high * margin, points)


def _fine_sizes(axis: str, values: Sequence[float]) -> Floats:
    """The positive part of a map's axis, for a sweep over these `values`."""
    sizes = _sizes(values)
    if len(sizes) < 2:
        sizes.update(_SPANS[axis])
    return _around(sizes, _POINTS[axis])


def fine_betas(grid: Grid) -> Floats:
    """They include 0, unless the sweep has a range of its own without it."""
    positive = _fine_sizes("beta", grid.beta)
    if 0 in without_residue(grid.beta) or len(_sizes(grid.beta)) < 2:
        return np.append(0, positive)
    return positive


def fine_times(times: Floats) -> Floats:
    """For smooth curves, which cover at least two decades."""
    return np.geomspace(min(times[times > 0][0], times[-1] / 100), times[-1], _POINTS["t"])


def error_map(
    theories: Sequence[str], plane: Grid, times: Floats, axis: str, values: Sequence[float]
) -> pd.DataFrame:
    """The worst error in the span of `times`, against β and an `axis` that covers these `values`.

    A map against mass or chirality is taken at the sweep's highest speed.
    """
    values = without_residue(values)
    beta, sizes = fine_betas(plane), _fine_sizes(axis, values)
    other: list[float] = []
    if min(values) < 0:
        other.extend(-sizes[::-1])
    if 0 in values:
        other.append(0.0)
    if max(values) > 0 or not any(values):
        other.extend(sizes)
    table = combinations(theory=theories, beta=beta, **{axis: other})
    held = {
        name: value
        for name, value in vars(plane.at(0, plane.speed[-1])).items()
        if name not in table
    }
    if axis == "speed":
        particles = plane.at(beta[:, None], np.array(other))
    else:  # the scan takes a row of speeds at once, but one mass and chirality for each row
        rows = combinations(beta=beta, **{axis: other})
        particles = Particle(**held, **{name: rows[[name]].to_numpy() for name in rows})
    return table.assign(error=_worst("a map", theories, particles, times), **held)


def signed_error_map(theories: Sequence[str], grid: Grid, times: Floats) -> pd.DataFrame:
    """theory/exact − 1 in the β–t plane, at the highest speed, where errors are largest."""
    beta, speed = fine_betas(grid), grid.speed[-1]
    first, last = span_of(times)
    t = np.geomspace(first, last, _POINTS["t"]) if first < last else fine_times(times)
    particles = grid.at(beta[:, None], speed)
    if particles.chirality:
        # Every turn needs several times, or aliasing would draw false bands.
        t = np.union1d(t, scan_times(beta[-1], particles.chirality, span_of(t)).times)
    true = catalogue.active_msd(t, particles, "exact")
    errors = [catalogue.relative_error(t, particles, theory, true) for theory in theories]
    table = combinations(theory=theories, beta=beta, speed=[speed], t=t)
    return table.assign(error=np.ravel(errors))


def convergence_table(grid: Grid, times: Floats) -> pd.DataFrame:
    """The worst error against β, for rising Hermite order, at the highest speed."""
    beta, speed = _around(_sizes(grid.beta) | {1e-2, 100}, 200), grid.speed[-1]
    theories = [f"hermite_{order}" for order in _ORDERS]
    errors = _worst("the convergence figure", theories, grid.at(beta[:, None], speed), times)
    return combinations(order=_ORDERS, beta=beta, speed=[speed]).assign(error=errors)


def _worst(result: str, theories: Sequence[str], particles: Particle, times: Floats) -> Floats:
    errors, ceilings = worst_errors(theories, particles, span_of(times))
    warn_of_swings(result, theories, particles, ceilings > errors)
    return errors.ravel()
