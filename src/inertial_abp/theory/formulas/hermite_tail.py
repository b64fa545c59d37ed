"""The truncated hierarchy's C(t) in high-precision decimal arithmetic.

At high order the slow rates are so ill-conditioned that floats give C only to 1e-15 absolute.
This slower path keeps its relative accuracy at late times, where C is tiny.
"""

import decimal
import math
from decimal import Decimal
from typing import Any

import numpy as np

_TAYLOR_TERMS = 40


def precise_correlation(t: float, beta: float, order: int) -> float:
    """Invert the continued fraction P(z)/Q(z), where z = βs.

    The residues of P·exp(zt/β)/Q sum to the leading coefficient of P·exp(zt/β) modulo Q. That
    needs no roots, so they may coincide. Polynomials are arrays, lowest power first.
    """
    with decimal.localcontext(decimal.Context(prec=40 + 2 * order, Emin=decimal.MIN_EMIN)):
        one = np.array([Decimal(1)])
        numerator, denominator = one, np.array([Decimal(order), Decimal(1)])
        for n in range(order - 1, -1, -1):
            product = np.convolve(denominator, np.array([Decimal(n), Decimal(1)]))
            product[: len(numerator)] += (n + 1) * Decimal(beta) * numerator
            numerator, denominator = denominator, product

        largest_root = order + 2 * math.sqrt(order * beta)
        squarings = max(0, math.ceil(math.log2(16 * largest_root * t / beta)))
        h = Decimal(t) / Decimal(beta) / 2**squarings
        series = np.array([h**k / math.factorial(k) for k in range(_TAYLOR_TERMS)])
        exponential = _remainder(series, denominator)
        for _ in range(squarings):
            exponential = _remainder(np.convolve(exponential, exponential), denominator)
        return float(_remainder(np.convolve(exponential, numerator), denominator)[order])


def _remainder(polynomial: Any, monic: Any) -> Any:
    degree = len(monic) - 1
    for top in range(len(polynomial) - 1, degree - 1, -1):
        polynomial[top - degree : top] -= polynomial[top] * monic[:-1]
    return polynomial[:degree]
