"""⟨r⁴⟩ and the non-Gaussian parameter, from the recurrence expanded to fourth order in k."""

import numpy as np
from scipy.linalg import block_diag

from ..arrays import Floats
from ..particle import Particle
from . import exact
from .evolution import evolve
from .hermite import rotation_generator
from .scattering import ConvergenceError

_ORDERS = (8, 16, 32, 48, 72, 108, 162, 243, 364)
_TOLERANCE = 1e-10


def fourth_moment(times: Floats, particle: Particle) -> Floats:
    second, fourth = _active_moments(times, particle.beta)
    speed = particle.speed
    return speed**4 * fourth + 16 * times * speed**2 * second + 32 * times**2


def non_gaussian(times: Floats, particle: Particle) -> Floats:
    """⟨r⁴⟩/(2⟨r²⟩²) − 1. The translational noise is Gaussian and drops out of the numerator."""
    second, fourth = _active_moments(times, particle.beta)
    speed = particle.speed
    scale = 2 * (4 * times + speed**2 * second) ** 2
    excess = speed**4 * (fourth - 2 * second**2)
    return np.divide(excess, scale, out=np.zeros_like(scale), where=scale > 0)


def _active_moments(times: Floats, beta: float) -> tuple[Floats, Floats]:
    """⟨a²⟩ and ⟨a⁴⟩ of the displacement a that is due to swimming at unit speed."""
    previous = _truncated_fourth(times, beta, _ORDERS[0])
    for order in _ORDERS[1:]:
        fourth = _truncated_fourth(times, beta, order)
        if np.all(np.abs(fourth - previous) <= _TOLERANCE * fourth):
            return exact.active_msd(times, np.full_like(times, beta)), fourth
        previous = fourth
    raise ConvergenceError(
        f"the fourth moment at beta = {beta:g}, t ≤ {times.max():g} does not converge within "
        f"{_ORDERS[-1]} Hermite modes. Use a smaller beta or earlier times."
    )


def _truncated_fourth(times: Floats, beta: float, order: int) -> Floats:
    """Each power of k moves α by one, so k⁴ comes from the paths 0 → 1 → (0 or 2) → 1 → 0."""
    level = [rotation_generator(beta, order, harmonic) for harmonic in range(3)]
    generator = block_diag(0, level[1], level[0], level[2], level[1], 0)
    out, through_0, through_2, back = 1 + np.arange(4 * (order + 1)).reshape(4, -1)
    generator[out[0], 0] = generator[-1, back[0]] = 1
    generator[through_2, out] = generator[back, through_2] = generator[back, through_0] = 1
    # At α = 0 the contributions of α = ±1 add in the even modes and cancel in the odd ones.
    generator[through_0[::2], out[::2]] = 2
    # ⟨a⁴⟩ = (8/3)⟨aₓ⁴⟩ = (8/3)·4!·(1/2)⁴ × 2 signs × the paths.
    return 8 * evolve(generator[None], times[None])[0, -1]
