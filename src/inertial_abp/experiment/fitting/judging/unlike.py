"""Do the tracks differ by more than chance?

The variance between them is estimated as in a meta-analysis, by DerSimonian and Laird's method.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from ....base.arrays import Floats
from ..recording import first_of_each
from .direct import Turns
from .observed import Observed

_STRETCHES = 12  # The error of a track's turning rate comes from this many blocks.
_PRECISE = 100  # The least weight of a track that is used. Its moves are then known to 10 %.


class Unlike(NamedTuple):
    size: float
    stderr: float


def in_moves(seen: Observed, twin: Observed, chance: float) -> Unlike | None:
    """The relative scatter of the tracks' root mean squares. `twin` is the replica's."""
    if not seen.by_track:
        return None
    sums, terms = seen.by_track
    weights = 4 * terms / twin.terms * (twin.measured.value / twin.measured.stderr) ** 2
    if np.count_nonzero(precise := (weights > _PRECISE) & (sums > 0)) < 2:
        return None
    sizes = np.log(sums[precise] / terms[precise]) / 2
    size, least = np.sqrt(_left(sizes, weights[precise], twin.measured.freedom, chance))
    return Unlike(size, (size - least) / -special.ndtri(chance))


def in_turning(turns: Turns, chance: float) -> Unlike | None:
    """By what share unlike turning rates add to the angle's variance over a time 1/D_r."""
    tracks = np.split(turns.rates, first_of_each(turns.particle)[1:])
    durations = turns.duration * np.array([len(rates) for rates in tracks])
    # Within less than two whole turns, a steady rate cannot be told from one that wanders.
    usual = math.sqrt(np.average([rates.mean() ** 2 for rates in tracks], weights=durations))
    long = np.flatnonzero(
        (durations * usual > 4 * np.pi) & (durations > 10 * _STRETCHES * turns.duration)
    )
    if len(long) < 2:
        return None
    parts = np.array([[p.mean() for p in np.array_split(tracks[i], _STRETCHES)] for i in long])
    rates, durations = parts.mean(axis=1), durations[long]
    rest = (parts - rates[:, None]) * np.sqrt(durations / (_STRETCHES - 1))[:, None]
    memory = max(np.sum(rest[:, 1:] * rest[:, :-1]) / np.sum(rest**2) + 1 / _STRETCHES, 0)
    d_rot = np.mean(rest**2) / 2 * (1 + memory) / max(1 - memory, 0.05)
    weights = durations / (2 * d_rot)
    size, least = np.array(_left(rates, weights, rest.size - len(long), chance)) / (2 * d_rot**2)
    return Unlike(size, (size - least) / -special.ndtri(chance))


def _left(values: Floats, weights: Floats, freedom: int, chance: float) -> tuple[float, float]:
    """The variance among the `values` beyond their errors, and a lower confidence limit of it."""
    between = len(values) - 1
    squares = weights @ (values - np.average(values, weights=weights)) ** 2
    unit = weights.sum() - weights @ weights / weights.sum()
    by_chance = between * special.fdtri(between, freedom, 1 - chance)
    return max(squares - between, 0) / unit, max(squares - by_chance, 0) / unit
