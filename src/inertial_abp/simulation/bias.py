"""The step-size bias of a scheme, computed without simulating.

In both schemes θ + βω is an exact Brownian motion and ω is a linear recursion, so angles are
Gaussian. For steps m ≤ n, a time τ apart,

    ⟨cos(θₙ − θₘ)⟩ = exp(−τ + β(1 − A) − β(pₙ + pₘ)/2 + βA·pₘ)

where A is the share of ωₘ that survives to step n, and p is the relative excess of ω's variance
over 1/β. The scheme's mean MSD is 4t + Ū² times the double sum of this over the steps.
With mass or chirality the terms oscillate and cancel, so recurrence.py is used instead.
"""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from ..base.arrays import Floats, Integers
from ..base.jit import compiled
from ..base.particle import Particle
from .long_sums import MOST_ONE_BY_ONE, POINTS, RULE_CAPACITY, fill_rule
from .recurrence import scheme_means
from .run_in import NO_RUN_IN, RunIn
from .schemes import Scheme
from .truth import truth


class Bias(NamedTuple):
    msd: Floats
    """Mean of the scheme over the true MSD, minus one, at each output time."""
    correlation: Floats
    """Mean of the scheme minus the true orientation correlation, without the factor cos Ωt.

    The schemes get that factor exactly right, and near its zeros it would hide the bias.
    """


class _Gap(NamedTuple):
    steps: float
    dt: float
    decay: float  # each step multiplies |ω| by e^(−decay)
    alternates: bool  # whether each step also changes the sign of ω
    first_excess: float  # p at the start of the gap
    final_excess: float  # the value that p tends to


def step_bias(
    scheme: Scheme, times: Floats, counts: Integers, particle: Particle, run_in: RunIn = NO_RUN_IN
) -> Bias:
    """The bias when the gap before each of the positive `times` is cut into `counts` steps."""
    cut = tuple(np.diff(times, prepend=0).tolist()), tuple(counts.tolist())
    active, correlation = _means(scheme, *cut, replace(particle, speed=1.0), run_in)
    true = truth(times, particle)
    return Bias(
        msd=particle.speed**2 * (active - true.active) / true.msd,
        correlation=correlation - true.correlation,
    )


@lru_cache(maxsize=256)  # cells that differ only in speed try many of the same steps
def _means(
    scheme: Scheme,
    gaps: tuple[float, ...],
    counts: tuple[int, ...],
    particle: Particle,
    run_in: RunIn,
) -> tuple[Floats, Floats]:
    if particle.extras:
        return scheme_means(scheme, *run_in.ahead_of(np.array(gaps), np.array(counts)), particle)
    dt = np.divide(gaps, counts)
    loss, excess = scheme.step.relaxation(dt, particle.beta)
    arguments = (np.array(counts), dt, loss, excess, scheme.step.END_WEIGHT, float(particle.beta))
    return compiled(_scheme_means, *arguments)(*arguments)


@register_jitable
def _survival(gap: _Gap, steps: float) -> float:
    size = math.exp(-gap.decay * steps) if gap.decay * steps < 40 else 0.0
    return size * math.cos(math.pi * steps) if gap.alternates and size else size


@register_jitable
def _excess(gap: _Gap, step: float) -> float:
    return gap.final_excess + (gap.first_excess - gap.final_excess) * _survival(gap, step) ** 2


@register_jitable
def _correlation(beta: float, lag: float, survival: float, early: float, late: float) -> float:
    exponent = -lag + beta * (1 - survival - (early + late) / 2 + survival * early)
    return math.exp(exponent) if exponent > -40 else 0.0


@register_jitable
def _within(gap: _Gap, beta: float, m: float, n: float) -> float:
    """The correlation between steps m and n of one gap."""
    survival = _survival(gap, n - m)
    return _correlation(beta, (n - m) * gap.dt, survival, _excess(gap, m), _excess(gap, n))


@register_jitable
def _resolution(gap: _Gap, beta: float) -> tuple[float, int]:
    """Over how many steps the correlation changes, and how many must be summed one by one."""
    layer = (min(beta, math.sqrt(beta)) if beta else 1.0) / gap.dt
    if gap.alternates:
        return layer, int(min(POINTS + 20 / gap.decay, MOST_ONE_BY_ONE))
    return layer, POINTS if layer < POINTS else 0


@register_jitable
def _own_pairs(gap: _Gap, beta: float, end_weight: float, outer: Floats, inner: Floats) -> float:
    """The double sum over one gap. The trapezoid rule moves weight from step 0 to the gap's end."""
    layer, rough = _resolution(gap, beta)
    total = 2 * end_weight**2 * (1 - _within(gap, beta, 0.0, gap.steps))
    for row in range(fill_rule(outer, gap.steps, layer, rough, rough + POINTS + 1)):
        n, weight = outer[row, 0], outer[row, 1]
        earlier = end_weight * (_within(gap, beta, n, gap.steps) - _within(gap, beta, 0.0, n))
        for index in range(fill_rule(inner, n, layer, rough, 0)):
            earlier += inner[index, 1] * _within(gap, beta, inner[index, 0], n)
        total += weight * (1 + 2 * earlier)
    return total * gap.dt**2


@register_jitable
def _nodes(gap: _Gap, beta: float, end_weight: float, rule: Floats) -> Floats:
    """The quadrature nodes of a gap, one in each row.

    The columns are the weight, the excess p, the time and the survival A since the gap's start,
    and the time and the survival until its end.
    """
    layer, rough = _resolution(gap, beta)
    size = fill_rule(rule, gap.steps, layer, rough, 0)
    if end_weight:
        rule[size, 0], rule[size, 1] = 0, -end_weight
        rule[size + 1, 0], rule[size + 1, 1] = gap.steps, end_weight
        size += 2
    nodes = np.empty((size, 6))
    for row in range(size):
        step, left = rule[row, 0], gap.steps - rule[row, 0]
        nodes[row, 0], nodes[row, 1] = rule[row, 1] * gap.dt, _excess(gap, step)
        nodes[row, 2], nodes[row, 3] = step * gap.dt, _survival(gap, step)
        nodes[row, 4], nodes[row, 5] = left * gap.dt, _survival(gap, left)
    return nodes


@register_jitable
def _cross_pairs(early: Floats, late: Floats, beta: float, lag: float, survival: float) -> float:
    """The double sum over two gaps, `lag` apart."""
    total = 0.0
    for m in range(len(early)):
        for n in range(len(late)):
            apart = early[m, 4] + lag + late[n, 2]
            survived = early[m, 5] * survival * late[n, 3]
            correlation = _correlation(beta, apart, survived, early[m, 1], late[n, 1])
            total += early[m, 0] * late[n, 0] * correlation
    return total


def _scheme_means(
    counts: Integers, dt: Floats, loss: Floats, excess: Floats, end_weight: float, beta: float
) -> tuple[Floats, Floats]:
    """The active MSD at unit speed, and the orientation correlation, at the end of each gap."""
    active, correlation = np.empty(len(dt)), np.empty(len(dt))
    outer, inner = np.empty((RULE_CAPACITY, 2)), np.empty((RULE_CAPACITY, 2))
    nodes, survivals = [], np.empty(len(dt))
    total, time, survived, first_excess = 0.0, 0.0, 1.0, 0.0
    for now in range(len(dt)):
        alternates = loss[now] > 1
        decay = min(-math.log1p(loss[now] - 2 if alternates else -loss[now]), 700.0)
        gap = _Gap(float(counts[now]), dt[now], decay, alternates, first_excess, excess[now])
        nodes.append(_nodes(gap, beta, end_weight, outer))
        survivals[now] = _survival(gap, gap.steps)

        total += _own_pairs(gap, beta, end_weight, outer, inner)
        lag, survival = 0.0, 1.0
        for before in range(now - 1, -1, -1):
            total += 2 * _cross_pairs(nodes[before], nodes[now], beta, lag, survival)
            lag, survival = lag + counts[before] * dt[before], survival * survivals[before]
            if _correlation(beta, lag, survival, 0.0, 0.0) == 0:
                break

        time, survived = time + gap.steps * gap.dt, survived * survivals[now]
        first_excess = _excess(gap, gap.steps)
        active[now] = total
        correlation[now] = _correlation(beta, time, survived, 0.0, first_excess)
    return active, correlation
