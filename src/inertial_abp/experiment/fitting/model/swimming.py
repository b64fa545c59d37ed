"""Second moments of a swimmer's heading and position at any lags, at unit speed.

With u = exp(iθ) and C(t) = ⟨u(t)u*(0)⟩, the swimmer's velocity is U times u smoothed over the past
with the weight exp(−s/μ)/μ, where μ is the translation time. So all moments follow from C, its
integrals, and C smoothed over the past and over the future. Between nodes the envelope of C is
taken as a cubic; the turning and the smoothing are integrated exactly.
"""

import cmath
import math

import numpy as np

from ....base.arrays import Complexes, Floats
from ..kernels import jitable, kernel
from .parameters import D_ROT, MASS_TIME, SPIN_TIME, TURN

# The rows of a table: ∫₀ᵗ(t − s)⟨v(s)v*(0)⟩ds, whose real part is half the MSD;
# ⟨(z(±t) − z(0))u*(0)⟩; and C(t).
ACTIVE, AHEAD, BEHIND, HEADING = range(4)
INSTANT = 1e-9  # frames; stands for a relaxation time of 0
_GROWTH = 1.15  # from node to node, at most

Cubic = tuple[float, float, float, float]
Weights = tuple[complex, complex, complex, complex, complex]


def nodes_through(lags: Floats) -> Floats:
    """0, the `lags`, and enough between them. The last is never 0."""
    nodes = [0.0]
    for lag in np.unique(lags[lags > 0]).tolist() or [1.0]:
        while (step := max(nodes[-1] * (_GROWTH - 1), 0.02)) < (lag - nodes[-1]) * 0.999:
            nodes.append(nodes[-1] + min(step, (lag - nodes[-1]) / 2))
        nodes.append(lag)
    return np.array(nodes)


@kernel
def persistence_times(sets: Floats) -> Floats:
    """∫₀^∞ ⟨cos Δθ⟩ dt for each set of parameters, by the incomplete gamma function's series."""
    times = np.empty(len(sets))
    for i in range(len(sets)):
        d_rot, tau, turn = sets[i, D_ROT], sets[i, SPIN_TIME], sets[i, TURN]
        rate, beta = complex(d_rot, -turn), d_rot * tau
        total = term = 1 / rate
        if beta > 1e8:  # C is Gaussian to 1e-4, and the series would take 10√β terms
            variance = tau / d_rot
            total = 0j + math.sqrt(math.pi * variance / 2) * math.exp(-(turn**2) * variance / 2)
        else:
            n = 0
            while abs(term.real) + abs(term.imag) > 1e-17 * (abs(total.real) + abs(total.imag)):
                n += 1
                term *= beta / (rate * tau + n)
                total += term
        times[i] = max(total.real, 1e-15 / abs(rate))  # rounding, in all but perfect circles
    return times


@jitable
def fill_table(p: Floats, nodes: Floats, table: Complexes) -> None:
    d_rot, turn = p[D_ROT], p[TURN]
    tau, mu = max(p[SPIN_TIME], INSTANT), max(p[MASS_TIME], INSTANT)
    count = len(nodes)
    past, future = np.zeros(count, np.complex128), np.zeros(count, np.complex128)
    once, kept = np.zeros(count, np.complex128), np.zeros(count)

    h, keep, rotation = 0.0, 1.0, 1 + 0j
    undamped = forward = backward = _powers(0j)
    value, slope, phase, twice = 1.0, 0.0, 1 + 0j, 0j
    table[HEADING, 0], table[ACTIVE, 0] = 1, 0
    for i in range(1, count):
        if nodes[i] - nodes[i - 1] != h:
            h = nodes[i] - nodes[i - 1]
            keep, rotation = math.exp(-h / mu), cmath.rect(1.0, turn * h)
            undamped = _powers(complex(0, -turn * h))
            forward = _powers(complex(h / mu, -turn * h))
            backward = _powers(complex(h / mu, turn * h))
        next_value, next_slope = _envelope(nodes[i], d_rot, tau)
        if i == 1:  # inertia far shorter than the step leaves no trace of its flat start
            slope = -d_rot * math.exp(-12 * (tau / h) ** 2 - 12 * tau / h)
        cubic = _cubic(value, slope * h, next_value, next_slope * h)
        reverse = _cubic(next_value, -next_slope * h, value, -slope * h)
        area, moment = _weighted(cubic, undamped, 0), _weighted(cubic, undamped, 1)
        twice += h * once[i - 1] + h * h * phase * (area - moment)
        once[i] = once[i - 1] + h * phase * area
        future[i - 1] = h / mu * phase * _weighted(cubic, forward, 0)
        value, slope, phase = next_value, next_slope, phase * rotation
        past[i] = h / mu * phase * _weighted(reverse, backward, 0)
        kept[i], table[HEADING, i], table[ACTIVE, i] = keep, value * phase, twice

    end = nodes[-1]
    future[-1] = phase / mu * _tail(end, complex(1 / mu, -turn), d_rot, tau)
    for i in range(count - 1, 0, -1):
        future[i - 1] += kept[i] * future[i]
    past[0] = future[0].conjugate()
    for i in range(count):
        if i:
            past[i] += kept[i] * past[i - 1]
        gained, lost = past[i] - past[0], future[i] - future[0]
        table[ACTIVE, i] += mu * mu / 2 * (gained + lost)
        table[AHEAD, i] = once[i] - mu * gained
        table[BEHIND, i] = -(once[i] + mu * lost).conjugate()


@jitable
def ramp(x: float) -> float:
    """x − 1 + e⁻ˣ."""
    if x < 1e-3:
        return x * x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x / 120)))
    return x - 1 if x > 40 else x + math.expm1(-x)


@jitable
def _envelope(t: float, d_rot: float, tau: float) -> tuple[float, float]:
    """|C(t)| and its slope."""
    turned = ramp(t / tau)
    value = math.exp(-d_rot * tau * turned)
    return value, -d_rot * value * (1.0 if t > 40 * tau else t / tau - turned)


@jitable
def _tail(start: float, rate: complex, d_rot: float, tau: float) -> complex:
    """∫₀^∞ |C(start + s)| exp(−rate·s) ds."""
    total, s, h, weight = 0j, 0.0, (_GROWTH - 1) * start, 1 + 0j
    value, slope = _envelope(start, d_rot, tau)
    for _ in range(2000):
        if not value * abs(weight) > 1e-14:
            break
        next_value, next_slope = _envelope(start + s + h, d_rot, tau)
        cubic = _cubic(value, slope * h, next_value, next_slope * h)
        total += h * weight * _weighted(cubic, _powers(rate * h), 0)
        value, slope, s, h = next_value, next_slope, s + h, h * _GROWTH
        weight = cmath.exp(-rate * s)
    return total


@jitable
def _cubic(start: float, start_slope: float, end: float, end_slope: float) -> Cubic:
    rise = end - start
    square, cube = 3 * rise - 2 * start_slope - end_slope, start_slope + end_slope - 2 * rise
    return start, start_slope, square, cube


@jitable
def _weighted(c: Cubic, w: Weights, shift: int) -> complex:
    return c[0] * w[shift] + c[1] * w[shift + 1] + c[2] * w[shift + 2] + c[3] * w[shift + 3]


@jitable
def _powers(x: complex) -> Weights:
    """∫₀¹ rʲ exp(−xr) dr for j from 0 to 4, by a recurrence run in its stable direction."""
    end = cmath.exp(-x) if x.real < 40 else 0j
    size = x.real**2 + x.imag**2
    if size > 1:
        inverse = x.conjugate() * (1 / size)
        w0 = (1 - end) * inverse
        w1 = (w0 - end) * inverse
        w2 = (2 * w1 - end) * inverse
        w3 = (3 * w2 - end) * inverse
        return w0, w1, w2, w3, (4 * w3 - end) * inverse
    w4 = 0j
    for j in range(20 if size > 0.01 else 12, 4, -1):
        w4 = (x * w4 + end) * (1 / j)
    w3 = (x * w4 + end) * (1 / 4)
    w2 = (x * w3 + end) * (1 / 3)
    w1 = (x * w2 + end) * (1 / 2)
    return x * w1 + end, w1, w2, w3, w4
