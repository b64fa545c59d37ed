"""Sine, cosine and logarithm on float32 lanes, as branch-free polynomials.

The coefficients are minimax fits on the stated intervals. The tests bound the errors.
"""

import math

import numpy as np

from .lanes import Lanes, convert, inlined, nearest_integer, reinterpret

_ROOT_TWO = math.sqrt(2)
# sin(πu)/u and cos(πu) in powers of u², for |u| ≤ 1/2. They include a factor √2, which both the
# double-angle formulas and the Box–Muller method need.
_SINE = tuple(
    _ROOT_TWO * c for c in (3.14159264, -5.16770968, 2.55006972, -0.598242081, 0.0775602858)
)
_COSINE = tuple(_ROOT_TWO * c for c in (1, -4.93479552, 4.05845132, -1.33209371, 0.220080288))
# −log(1 + f)/f in powers of f, for √½ ≤ 1 + f ≤ √2.
_LOG = (
    -0.999999945,
    0.500003652,
    -0.333350592,
    0.249699064,
    -0.199001541,
    0.172508544,
    -0.162226915,
    0.101069566,
)
_ROOT_HALF_BITS = 0x3F3504F3
_MANTISSA_BITS = 23


@inlined
def _quartic(x: Lanes, c: tuple[float, ...]) -> Lanes:
    return c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * c[4])))


@inlined
def half_angle(turns: Lanes) -> tuple[Lanes, Lanes]:
    """√2·cos and √2·sin of π·turns, for |turns| ≤ 1/2."""
    square = turns * turns
    return _quartic(square, _COSINE), turns * _quartic(square, _SINE)


@inlined
def cos_sin(turns: Lanes) -> tuple[Lanes, Lanes]:
    """The angle is in turns, since whole turns can be subtracted without a rounding error."""
    cos, sin = half_angle(turns - nearest_integer(turns))
    return 1 - sin * sin, sin * cos


@inlined
def cos_sin_64(turns: Lanes) -> tuple[Lanes, Lanes]:
    """For float64 turns of any size. Near zero, 1 − cos keeps its relative accuracy."""
    cos, sin = half_angle(convert(turns - nearest_integer(turns), np.float32))
    cos, sin = convert(cos, np.float64), convert(sin, np.float64)
    return 1 - sin * sin, sin * cos


@inlined
def minus_log(x: Lanes, shift: int) -> Lanes:
    """−log(x/2^shift), for positive, normal floats."""
    bits = reinterpret(x, np.int32) - (_ROOT_HALF_BITS + (shift << _MANTISSA_BITS))
    exponent = convert(bits >> _MANTISSA_BITS, np.float32)
    f = reinterpret((bits & (2**_MANTISSA_BITS - 1)) + _ROOT_HALF_BITS, np.float32) - 1
    # In pairs of terms, which can be computed side by side.
    c, square = _LOG, f * f
    series = (c[4] + f * c[5]) + square * (c[6] + f * c[7])
    series = (c[0] + f * c[1]) + square * ((c[2] + f * c[3]) + square * series)
    return f * series - exponent * math.log(2)
