"""Plan how many seeds each cell needs, so that the simulation decides all of its verdicts.

The exact theory says how close each verdict is. It only divides up the work: the verdicts still
come from the simulation alone. The numbers are fixed before anything is simulated, because to stop
as soon as a verdict is decided would make wrong verdicts likelier.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from ...base import limits
from ...base.arrays import Floats
from ...base.grid import Grid
from ...theory import catalogue
from ..config.model import Config
from ..config.reader import ConfigError

_SPARE_ERRORS = 3.7  # By chance, a mean strays further to one side once in 10,000 times.
_CIRCLERS_SCATTER = 1.5  # The standard deviation of r² over its mean. Without chirality it is 1.
_WIDEST_MARGIN = 0.25  # A wider one would ask for too few trajectories to give a normal mean.


def extra_seeds(config: Config) -> list[int]:
    """How many each cell gets beyond the configured `seeds`, in the grid's order."""
    if not config.max_seeds:
        return [0] * len(config.sweep().grid)
    needed = seeds_needed(config, verdict_margins(config)).max(axis=1)
    given = len(config.seeds)
    counts = np.clip(needed, given, config.max_seeds).astype(int)
    if counts.sum() > limits.JOBS:
        raise ConfigError(
            f"max_seeds = {config.max_seeds} makes {counts.sum():,} simulation jobs, over the "
            f"limit of {limits.JOBS:,}; lower it, or give each job more trajectories"
        )
    if config.seeds[-1] + int(counts.max()) - given > limits.SEED:
        raise ConfigError(
            f"max_seeds adds the integers after seed {config.seeds[-1]}, but the largest seed "
            f"is {limits.SEED}; give smaller seeds"
        )
    return (counts - given).tolist()


def verdict_margins(config: Config) -> Floats:
    """[cell, theory]: the relative change of the true MSD that would reverse the verdict."""
    times = np.array([t for t in config.times if t > 0])
    planes = config.sweep().grid.planes()
    return np.vstack(
        [_margins(plane, times, config.theories, config.tolerance) for plane in planes]
    )


def seeds_needed(config: Config, margins: Floats) -> Floats:
    """[cell, theory]. Infinite where the step's bias alone may be as large as the margin."""
    # This is Bonferroni's bound on the half-width of the band, in standard errors.
    band = -ndtri((1 - config.confidence) / (2 * len(config.times)))
    scatter = np.c_[[_CIRCLERS_SCATTER if cell.chirality else 1 for cell in config.sweep().grid]]
    room = np.clip(margins - config.max_bias, 0, _WIDEST_MARGIN)
    with np.errstate(divide="ignore", over="ignore"):
        trajectories = ((band + _SPARE_ERRORS) * scatter / room) ** 2
    return np.ceil(trajectories / config.trajectories)


def _margins(plane: Grid, times: Floats, theories: Sequence[str], tolerance: float) -> Floats:
    particles = plane.at(np.reshape(plane.beta, (-1, 1, 1)), np.reshape(plane.speed, (-1, 1)))
    exact, margins = catalogue.msd(times, particles, "exact"), []
    for theory in theories:
        ratio = catalogue.msd(times, particles, theory) / exact
        # The theory holds at a time if true/exact lies between these two.
        with np.errstate(divide="ignore"):
            lowest, highest = ratio / (1 + tolerance), ratio / (1 - tolerance)
        inside = np.minimum(1 - lowest, highest - 1)
        margins.append(np.abs(inside.min(axis=-1)).ravel())
    return np.column_stack(margins)
