"""Compute a sum of very many smooth terms from a few of them, as Gauss quadrature does.

It lets the bias of a billion steps cost little more than that of a thousand.
"""

import math

import numpy as np
from numba.extending import register_jitable

from ..base.arrays import Floats

POINTS = 10
MOST_ONE_BY_ONE = 2000
RULE_CAPACITY = 5 * MOST_ONE_BY_ONE + 100 * POINTS
_NODES = np.polynomial.legendre.leggauss(POINTS)[0]
# B₂ᵣ(1/2), the coefficients of the Euler–Maclaurin formula for the midpoint rule.
_BERNOULLI = (1, -1 / 12, 7 / 240, -31 / 1344, 127 / 3840)


def _weight_series() -> Floats:
    """The weights w[r, node], such that a sum of n terms f(k) is n·Σ n^(−2r)·w[r, node]·f(node).

    This is exact if f is a polynomial of degree below POINTS.
    """
    means = np.zeros((POINTS, len(_BERNOULLI)))
    for power in range(0, POINTS, 2):
        for r in range(power // 2 + 1):
            means[power, r] = _BERNOULLI[r] * 4**r * math.comb(power + 1, 2 * r) / (power + 1)
    return np.ascontiguousarray(np.linalg.solve(np.vander(_NODES, increasing=True).T, means).T)


_WEIGHT_SERIES = _weight_series()


@register_jitable
def _add_panel(rule: Floats, size: int, start: float, length: float, one_by_one: bool) -> int:
    if one_by_one:
        for term in range(int(length)):
            rule[size + term, 0] = start + term
            rule[size + term, 1] = 1
        return size + int(length)
    for node in range(POINTS):
        weight = 0.0
        for r in range(len(_WEIGHT_SERIES) - 1, -1, -1):
            weight = _WEIGHT_SERIES[r, node] + weight / length**2
        rule[size + node, 0] = start - 0.5 + length * (_NODES[node] + 1) / 2
        rule[size + node, 1] = length * weight
    return size + POINTS


@register_jitable
def fill_rule(rule: Floats, count: float, layer: float, rough: int, lead: int) -> int:
    """Fill `rule` with (index, weight) rows for Σ f(k) over 0 ≤ k < count; return their number.

    Near either end, f may change within `layer` terms. Towards the middle it must change more and
    more slowly. The first `lead + rough` terms and the last `rough` terms are taken one by one.
    `count` need not be a whole number if it is about `lead + 2·rough + POINTS` or more.
    """
    if count == int(count) and count <= lead + 2 * rough + POINTS:
        return _add_panel(rule, 0, 0.0, count, True)
    low, high = float(lead + rough), count - rough
    size = _add_panel(rule, 0, 0.0, low, True)
    size = _add_panel(rule, size, high, float(rough), True)
    width = max(layer, float(POINTS))
    while high - low > 3 * width:
        size = _add_panel(rule, size, low, width, False)
        size = _add_panel(rule, size, high - width, width, False)
        low, high, width = low + width, high - width, 2 * width
    panels = math.ceil((high - low) / width)
    length = (high - low) / panels
    for panel in range(panels):
        size = _add_panel(rule, size, low + panel * length, length, False)
    return size
