"""Step dp/ds = (R + w(s)·K)·p, for a stiff rotation R and a drive K whose weight w changes.

Euler steps, implicit in R and explicit in K, are extrapolated to zero size. R is tridiagonal in n,
so a step costs about as little as an explicit one, and no small β or fast mode limits its size.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from ...base.arrays import Floats
from ..matrix_exponential import Array

_SUBSTEPS = (1, 2, 3, 4, 6, 8, 12, 16, 24)  # they amplify rounding less than 1, 2, 3, 4, 5, … would
_LONGEST_STEP = 2.0  # over a longer step, the weight changes too much to estimate the error


class System(NamedTuple):
    """p is p[n, α], flat; with chirality each real part is followed by its imaginary part.

    A coupling c adds c·p[lower] to the rate of the upper mode, and −c·p[upper] to the lower's.
    """

    diagonal: Array
    """Of R, as [n, α]; complex with chirality."""
    ladder: Floats
    """R's coupling to n − 1, as [n, α]."""
    links: Floats
    """K's coupling to α − 1, laid out like p."""


def advance(
    system: System,
    is_past: bool,
    state: Floats,
    now: float,
    until: float,
    step: float,
    error: float,
    most: float,
) -> tuple[float, float, int]:
    """Advance `state` in place, with w = eˢ in the past and w = 1 − e⁻ˢ otherwise.

    Each step keeps to the absolute `error`. Returns the time reached, the next `step`, and the
    Euler steps taken. It gives up when those are more than `most`.
    """
    changes, taken = np.empty((len(_SUBSTEPS), len(state))), 0
    while now < until and taken <= most:
        h = min(step, until - now)
        turned, driven = _rates(system, state)
        for row, count in enumerate(_SUBSTEPS):
            _euler(changes[row], system, is_past, turned, driven, now, h / count, count)
            taken += count
            if accepted := _extrapolate(changes, row) <= error and row > 1:
                break
        if accepted:
            for i in range(len(state)):
                state[i] += changes[0, i]
            now = until if h == until - now else now + h
        # High orders are the most efficient, so the step is tuned to the last order but one.
        if row == len(_SUBSTEPS) - 1:
            step = h * (0.8 if accepted else 0.4)
        elif row < len(_SUBSTEPS) - 2:
            step = min(max(step, 1.5 * h), _LONGEST_STEP)
    return now, step, taken


@register_jitable
def _rates(system: System, state: Floats) -> tuple[Floats, Floats]:
    """R·p and K·p."""
    turned, driven = np.zeros(len(state)), np.zeros(len(state))
    diagonal = system.diagonal.ravel()
    modes, rates = state.view(diagonal.dtype), turned.view(diagonal.dtype)
    for i in range(len(modes)):
        rates[i] = diagonal[i] * modes[i]
    _couple(rates, 1.0, system.ladder.ravel(), modes, system.ladder.shape[1])
    _couple(driven, 1.0, system.links, state, len(state) // len(modes))
    return turned, driven


@register_jitable
def _euler(
    change: Floats,
    system: System,
    is_past: bool,
    turned: Floats,
    driven: Floats,
    now: float,
    h: float,
    count: int,
) -> None:
    """The change of p over `count` steps. It has less rounding error than p itself would."""
    diagonal, ladder, links = system
    orders, harmonics = diagonal.shape
    pivots = np.empty_like(diagonal)  # the reciprocals of the pivots of 1 − hR
    for n in range(orders):
        for a in range(harmonics):
            below = (h * ladder[n, a]) ** 2 * pivots[n - 1, a] if n else 0.0
            pivot = 1 - h * diagonal[n, a] + below
            pivots[n, a] = pivot.conjugate() * (1 / (pivot.real**2 + pivot.imag**2))

    right = np.empty(len(change))
    modes = change.view(diagonal.dtype).reshape(diagonal.shape)
    sources = right.view(diagonal.dtype).reshape(diagonal.shape)
    change[:] = 0
    for index in range(count):
        s = now + index * h
        push = h * (math.exp(s) if is_past else -math.expm1(-s))
        for i in range(len(change)):
            right[i] = change[i] + h * turned[i] + push * driven[i]
        _couple(right, push, links, change, len(change) // diagonal.size)
        for a in range(harmonics):
            modes[0, a] = sources[0, a] * pivots[0, a]
        for n in range(1, orders):
            for a in range(harmonics):
                modes[n, a] = (sources[n, a] + h * ladder[n, a] * modes[n - 1, a]) * pivots[n, a]
        for n in range(orders - 1, 0, -1):
            for a in range(harmonics):
                modes[n - 1, a] -= h * ladder[n, a] * pivots[n - 1, a] * modes[n, a]


@register_jitable
def _couple(rates: Array, factor: float, couplings: Floats, modes: Array, offset: int) -> None:
    # Slices, because an index that might be negative keeps a loop from being vectorised.
    upper_rates, upper_modes, strengths = rates[offset:], modes[offset:], couplings[offset:]
    for i in range(len(strengths)):
        upper_rates[i] += factor * strengths[i] * modes[i]
    for i in range(len(strengths)):
        rates[i] -= factor * strengths[i] * upper_modes[i]


@register_jitable
def _extrapolate(changes: Floats, row: int) -> float:
    """Add a row to Neville's scheme. Row 0 becomes the best value, and its error is returned."""
    for lower in range(row - 1, -1, -1):
        gain = 1 / (_SUBSTEPS[row] / _SUBSTEPS[lower] - 1)
        coarse, fine = changes[lower], changes[lower + 1]
        for i in range(len(fine)):
            coarse[i] = fine[i] + gain * (fine[i] - coarse[i])
    squares = 0.0
    for i in range(changes.shape[1]):
        squares += (changes[0, i] - changes[min(row, 1), i]) ** 2
    return math.sqrt(squares)
