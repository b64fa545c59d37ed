"""The theories' errors against `exact`, on grids fine enough to draw."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..particle import Particle
from ..theory import catalogue
from .boundary import worst_error
from .curves import grid

_BETA_SPAN, _SPEED_SPAN = (1e-2, 1.0), (0.3, 10.0)  # shown even when the sweep covers less
_MARGIN = 1.6
_ORDERS = (1, 2, 3, 4, 6, 8, 16)


def fine_axis(values: Sequence[float], least_span: tuple[float, float], points: int) -> Floats:
    """Logarithmic, and wide enough for the sweep's positive `values`."""
    covered = [*least_span, *(value for value in values if value > 0)]
    return np.geomspace(min(covered) / _MARGIN, max(covered) * _MARGIN, points)


def fine_betas(betas: Sequence[float]) -> Floats:
    return np.append(0, fine_axis(betas, _BETA_SPAN, 160))


def fine_times(times: Floats) -> Floats:
    return np.geomspace(min(times[0], times[-1] / 100), times[-1], 240)


def shown_speed(speeds: Sequence[float]) -> float:
    """Where a figure has room for one speed: the fastest, at which errors are largest."""
    return max(speeds)


def error_map(
    theories: Sequence[str], betas: Sequence[float], speeds: Sequence[float], times: Floats
) -> pd.DataFrame:
    """The worst error over `times`, in the β–Ū plane."""
    beta, speed = fine_betas(betas), fine_axis(speeds, _SPEED_SPAN, 60)
    if 0 in speeds:
        speed = np.append(0, speed)
    errors = [worst_error(theory, Particle(beta[:, None], speed), times) for theory in theories]
    return grid(theory=theories, beta=beta, speed=speed).assign(error=np.ravel(errors))


def signed_error_map(
    theories: Sequence[str], betas: Sequence[float], speeds: Sequence[float], times: Floats
) -> pd.DataFrame:
    """theory/exact − 1 in the β–t plane."""
    beta, speed, t = fine_betas(betas), shown_speed(speeds), fine_times(times)
    errors = [
        catalogue.relative_error(t, Particle(beta[:, None], speed), theory) for theory in theories
    ]
    return grid(theory=theories, beta=beta, speed=[speed], t=t).assign(error=np.ravel(errors))


def convergence_table(
    betas: Sequence[float], speeds: Sequence[float], times: Floats
) -> pd.DataFrame:
    """The worst error over `times` against β, for rising Hermite order."""
    beta, speed = fine_axis(betas, (1e-2, 100), 200), shown_speed(speeds)
    errors = [worst_error(f"hermite_{order}", Particle(beta, speed), times) for order in _ORDERS]
    return grid(order=_ORDERS, beta=beta, speed=[speed]).assign(error=np.ravel(errors))
