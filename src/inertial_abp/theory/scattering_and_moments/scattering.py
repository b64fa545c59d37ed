"""The intermediate scattering function, from the paper's full Fourier–Hermite recurrence."""

import math
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse

from ...base.arrays import Floats
from ...base.particle import Particle
from .. import catalogue
from ..formulas.hermite import NEGLIGIBLE_BETA
from . import reach
from .constant_drive_solver import Solver

_GROWTH = 1.4
_LARGEST_BASIS = 200_000


class ConvergenceError(ArithmeticError):
    """No affordable basis meets the tolerance."""


def scattering(
    times: Floats, k: float, particle: Particle, tolerance: float, *, quick: bool = False
) -> Floats:
    """F(k, t) at increasing `times`, to within an absolute `tolerance`.

    With `quick` it spends about a second at most, and gives NaN at the times that need more.
    """
    wanted = reach.times_to_solve(times.tolist(), k, particle, tolerance)
    if quick:
        tried, seconds = reach.quick_times(wanted, k, particle), reach.QUICK_CURVE
    else:
        hopeless = reach.scattering_is_hopeless(wanted, k, particle, tolerance)
        tried, seconds = [] if hopeless else wanted, reach.LONGEST_CURVE
    # A sweep's curves without mass already have enough times to check the convergence on.
    checked = np.array(tried) if quick and not particle.mass else _with_neighbours(np.array(tried))
    solved = (
        _early_part(np.array(tried), checked, k, particle, tolerance, seconds)
        if tried
        else np.empty(0)
    )
    solved = solved[np.logical_and.accumulate(_rounding(solved, tried, k, particle) <= tolerance)]
    if len(solved) < len(wanted) and not quick:
        raise ConvergenceError(
            f"scattering cannot reach tolerance = {tolerance:g} at k = {k:g}, {particle}, "
            f"t ≤ {wanted[-1]:g}: it needs too many modes or digits. Use a smaller "
            "k·speed, earlier times or a looser tolerance, or measure it with simulate."
        )
    noise = np.exp(-k * k * (catalogue.passive_msd(times, particle) / 4))
    values = np.where((times == 0) | (k * particle.speed == 0), noise, 0)
    missing = np.full(len(wanted) - len(solved), np.nan)
    values[np.isin(times, wanted)] = np.append(solved, missing)
    return values


def _early_part(
    times: Floats, checked: Floats, k: float, particle: Particle, tolerance: float, seconds: float
) -> Floats:
    """F at as many of the first `times` as converge within the budget.

    A time counts as converged only if all the `checked` times up to it have converged too.
    """
    drive = k * particle.speed
    rate = drive + abs(particle.chirality) + 1 / math.sqrt(1 + particle.beta)
    solver = Solver(checked, rate, tolerance / 100, seconds)

    @cache
    def solve(harmonics: int, order: int) -> Floats | None:
        if (harmonics + 1) * (order + 1) > _LARGEST_BASIS:
            return None
        generator = _generator(drive, particle, harmonics, order)
        if not particle.mass:
            return solver.first_component(generator, k * k)
        from . import scattering_with_mass  # imported here, because it loads numba

        shape = 2 if particle.chirality else 1, harmonics + 1, order + 1
        return scattering_with_mass.first_component(solver, generator, shape, k * k, particle.mass)

    best = np.empty(0)
    harmonics, order = 4, 4 if particle.beta else 0
    while len(best) < len(times):
        more_harmonics, higher_order = math.ceil(_GROWTH * harmonics), math.ceil(_GROWTH * order)
        solutions = []
        for basis in (harmonics, order), (more_harmonics, order), (harmonics, higher_order):
            if (solution := solve(*basis)) is None:
                return best
            solutions.append(solution)
        changes = np.array(solutions[1:]) - solutions[0]
        converged = np.logical_and.accumulate(np.abs(changes).max(axis=0) <= tolerance / 4)
        converged &= np.isin(checked, times)
        if converged.sum() > len(best):
            best = (solutions[0] + changes.sum(axis=0))[converged]
        # Too few modes of one kind can make the other look unconverged, so the worse one grows.
        if np.abs(changes[0]).max() > np.abs(changes[1]).max():
            harmonics = more_harmonics
        else:
            order = higher_order
    return best


def _with_neighbours(times: Floats) -> Floats:
    """At a time that stands alone, two bases may agree by chance and both be wrong."""
    alone = times[np.append(0, times)[:-1] < 0.75 * times]
    return np.union1d(times, np.outer(alone, [0.8, 0.9]))


def _rounding(values: Floats, times: list[float], k: float, particle: Particle) -> Floats:
    """On tight circles, F decays at a rate that is the small real part of (kŪ)²/(2iΩ)."""
    drive, turn = k * particle.speed, abs(particle.chirality)
    rate = drive**2 / turn if turn > max(drive, 1) else 0
    return 3e-16 * rate * np.abs(values * times[: len(values)])


def _generator(drive: float, particle: Particle, harmonics: int, order: int) -> Any:
    """For modes α ≥ 0, since p(−α, n) mirrors p(α, n); phases and √2 make the couplings real.

    Without chirality the modes stay real. With it, their imaginary parts follow the real ones.
    """
    parts = 2 if particle.chirality else 1
    part, alpha, n = np.indices((parts, harmonics + 1, order + 1)).reshape(3, -1)
    rate = 1 / max(particle.beta, NEGLIGIBLE_BETA)
    if particle.beta:
        # A sharp truncation reflects whatever reaches the last mode. So that mode gets the damping
        # that the omitted modes would give it. The limit is the same, and fewer modes are needed.
        absorption = 2 * alpha**2 / (1 + np.sqrt(1 + 4 * alpha**2 / (rate * (order + 1))))
        damping = rate * n + np.where(n == order, absorption, 0)
    else:
        damping = alpha**2.0
    # At α = 0 the even modes are real and the odd ones imaginary.
    links = np.select([alpha > 1, alpha == 1], [1, np.where(n % 2 == part, math.sqrt(2), 0)])
    couplings = [
        (1, alpha * np.sqrt(rate * n)),
        (order + 1, drive / 2 * links),
        ((harmonics + 1) * (order + 1), particle.chirality * alpha * part),
    ]
    diagonals = {0: -damping}
    for offset, values in couplings:
        if values.any():
            diagonals |= {-offset: values[offset:], offset: -values[offset:]}
    return sparse.diags_array(list(diagonals.values()), offsets=list(diagonals), format="csr")
