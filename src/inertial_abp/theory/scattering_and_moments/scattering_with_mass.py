"""F(k, t) in one basis, when the velocity lags the heading by the mass μ.

The heading at time s then enters the displacement with a weight, which multiplies the drive:

    w = (1 − e^(−t/μ))·e^(s/μ) before 0,        w = 1 − e^(−(t−s)/μ) from 0 to t.

The first is e^(s/μ) up to s = μ·ln(1 − e^(−t/μ)). The second depends on t − s alone, so the adjoint
solution runs back from t. Two passes thus serve all times, and F is their inner product.
"""

import math
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.jit import compiled
from ..formulas.mass_and_chirality.from_modes import passive_msd, relaxations
from . import reach
from .constant_drive_solver import Solver
from .varying_drive_solver import System, advance

Shape = tuple[int, int, int]
"""Of the modes: [real or imaginary part, α, n]."""


def first_component(
    solver: Solver, generator: Any, shape: Shape, damping: float, mass: float
) -> Floats | None:
    """`solver.first_component(generator, damping)` for a particle with mass."""
    if not solver.budget.spend(reach.SETUP_SECONDS):
        return None
    system, times = _system(generator, shape, mass), solver.times
    # Times are in units of μ. After this many, what is left of w's exponentials is negligible.
    memory = math.log(max(2 * system.links.max() / solver.error, math.e))
    late = times > mass * memory
    stops = np.fmin(relaxations(times[: np.count_nonzero(~late) + 1], mass), memory)

    past, recent = _Pass(system, is_past=True, now=-memory), _Pass(system, is_past=False, now=0.0)
    # The generator equals its transpose, except for these signs.
    signs = (-1.0) ** np.indices(shape[::-1]).sum(axis=0).ravel()
    noise = np.exp(-damping * passive_msd(times, mass) / 4)
    # The steps' errors add up, and a solution that oscillates more often takes more steps.
    step_error = solver.error / (10 + solver.rate * min(mass, times[-1]) / 10)
    values = np.zeros_like(times)
    reserve = max(solver.budget.left - reach.LONGEST_SOLVE, 0)
    for index, stop in enumerate(stops.tolist()):
        shift = math.log(max(-math.expm1(-stop), math.exp(-memory)))
        for one, other, until in (past, recent, shift), (recent, past, stop):
            # No factor of F ever grows. So where the others are small, this one may be less exact.
            error = step_error / (noise[index] * other.size)
            spent = one.advance(until, error, solver.budget.left - reserve)
            if not solver.budget.spend(spent) or one.now < until:
                return None
            if noise[index] * one.size * other.size < solver.error:
                return values
        values[index] = noise[index] * (signs * past.state) @ recent.state
    if not late.any():
        return values

    start, end = (p.reshape(shape[::-1]).T.ravel() for p in (recent.state, signs * past.state))
    rest = solver.overlap(generator, damping, times[late] - mass * memory, start, end)
    if rest is None:
        return None
    lag = -np.expm1(-relaxations(times[late], mass))
    values[late] = rest * np.exp(-damping * mass * (memory - lag))  # the rest of the noise's factor
    return values


class _Pass:
    """A solution that starts from p = (1, 0, …, 0)."""

    def __init__(self, system: System, is_past: bool, now: float) -> None:
        self.system, self.is_past, self.now, self.step = system, is_past, now, 1.0
        self.state, self.size = np.eye(1, len(system.links))[0], 1.0
        self._advance = compiled(advance, system, is_past, self.state, *5 * [0.0])

    def advance(self, until: float, error: float, seconds: float) -> float:
        """Returns its cost in seconds. It stops early if the cost exceeds `seconds`."""
        each = reach.euler_seconds(len(self.state))
        self.now, self.step, taken = self._advance(
            self.system, self.is_past, self.state, self.now, until, self.step, error, seconds / each
        )
        self.size = math.sqrt(self.state @ self.state)
        return taken * each


def _system(generator: Any, shape: Shape, mass: float) -> System:
    """The generator's bands, for time in units of μ."""

    def band(offset: int) -> Floats:
        below = np.append(np.zeros(offset), generator.diagonal(-offset))
        return mass * below.reshape(shape).T

    parts, harmonics, orders = shape
    diagonal = band(0)[..., 0]
    if parts == 2:
        diagonal = diagonal + 1j * band(harmonics * orders)[..., 1]
    ladder = band(1)[..., 0] if orders > 1 else np.zeros(diagonal.shape)
    return System(diagonal.copy(), ladder.copy(), band(orders).ravel())
