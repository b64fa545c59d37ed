"""The β up to which a theory holds."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import elementwise

from ..arrays import Floats
from ..particle import Particle
from ..theory import catalogue
from .curves import grid

LARGEST_BETA = 1e3
_SCAN = np.append(0, np.geomspace(1e-6, LARGEST_BETA, 9 * 24 + 1))


def worst_error(theory: str, particle: Particle, times: Floats) -> Floats:
    """The largest |theory/exact − 1| over `times`. The particle's β and Ū may be arrays."""
    beta, speed = np.expand_dims(particle.beta, -1), np.expand_dims(particle.speed, -1)
    errors = catalogue.relative_error(times, replace(particle, beta=beta, speed=speed), theory)
    return np.abs(errors).max(axis=-1)


def boundary_table(
    theories: Sequence[str], speeds: Sequence[float], tolerances: Sequence[float], times: Floats
) -> pd.DataFrame:
    """`beta_max` is where the error first passes the tolerance; infinite if it never does."""
    tables = [
        grid(theory=[theory], speed=[speed], tolerance=tolerances).assign(
            beta_max=_first_crossings(theory, speed, np.array(tolerances), times)
        )
        for theory in theories
        for speed in speeds
    ]
    table = pd.concat(tables, ignore_index=True)
    return table.assign(never_fails=np.isinf(table.beta_max), beta_searched=LARGEST_BETA)


def _first_crossings(theory: str, speed: float, tolerances: Floats, times: Floats) -> Floats:
    over = worst_error(theory, Particle(_SCAN, speed), times) > tolerances[:, None]
    fails = over.any(axis=1)
    crossings = np.full(len(tolerances), np.inf)
    if fails.any():
        first = over[fails].argmax(axis=1)
        crossings[fails] = elementwise.find_root(
            lambda beta, tolerance: worst_error(theory, Particle(beta, speed), times) - tolerance,
            (_SCAN[first - 1], _SCAN[first]),
            args=(tolerances[fails],),
            tolerances={"xrtol": 1e-8},
        ).x
    return crossings
