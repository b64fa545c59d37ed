"""Theories are compared with the exact MSD from the first positive output time to the last."""

import warnings
from collections.abc import Sequence

import numpy as np

from ...base.arrays import Flags, Floats
from ...base.particle import Particle
from ...theory.validity.scan_times import Span


def span_of(times: Floats) -> Span:
    return float(times[times > 0].min()), float(times.max())


def warn_of_swings(
    result: str, theories: Sequence[str], particles: Particle, unresolved: Flags
) -> None:
    """`unresolved` is [theory, row, column], and the particles broadcast to its last two axes."""
    if unresolved.any():
        names = [name for name, where in zip(theories, unresolved, strict=True) if where.any()]
        where = unresolved.any(axis=0)
        ranges = {
            name: np.sort(np.broadcast_to(values, where.shape)[where])[[0, -1]]
            for name, values in vars(particles).items()
        }
        region = ", ".join(
            f"{name} = {' to '.join(dict.fromkeys(f'{end:.3g}' for end in ends))}"
            for name, ends in ranges.items()
        )
        warnings.warn(
            f"{result} may flatter {', '.join(names)} at {region}, where the error has too many "
            "swings to resolve. An earlier last time has fewer.",
            stacklevel=1,
        )
