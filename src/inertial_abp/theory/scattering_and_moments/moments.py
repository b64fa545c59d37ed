"""⟨r⁴⟩ and the non-Gaussian parameter, from the recurrence expanded to fourth order in k."""

import math

import numpy as np
from scipy.linalg import block_diag

from ...base.arrays import Floats, Integers
from ...base.particle import Particle
from .. import catalogue
from ..formulas.hermite import rotation_generator
from ..formulas.mass_and_chirality.from_matrix import NEGLIGIBLE_MASS
from ..matrix_exponential import evolve
from . import reach
from .scattering import ConvergenceError

_TOLERANCE, _QUICK_TOLERANCE = 1e-10, 1e-6


def fourth_moment(times: Floats, particle: Particle) -> Floats:
    second, fourth = _active_moments(times, particle, quick=False)
    speed, noise = particle.speed, catalogue.passive_msd(times, particle)
    return speed**4 * fourth + 4 * noise * speed**2 * second + 2 * noise**2


def non_gaussian(times: Floats, particle: Particle, *, quick: bool = False) -> Floats:
    """⟨r⁴⟩/(2⟨r²⟩²) − 1. The translational noise is Gaussian and drops out of the numerator.

    With `quick` it spends about a second at most, and gives NaN at the times that need more.
    """
    second, fourth = _active_moments(times, particle, quick)
    speed = particle.speed
    scale = 2 * (catalogue.passive_msd(times, particle) + speed**2 * second) ** 2
    excess = np.where(speed == 0, 0, speed**4 * (fourth - 2 * second**2))
    return np.divide(excess, scale, out=np.zeros_like(scale), where=scale > 0)


def _active_moments(times: Floats, particle: Particle, quick: bool) -> tuple[Floats, Floats]:
    """⟨a²⟩ and ⟨a⁴⟩ of the displacement a that is due to swimming at unit speed."""
    second = catalogue.active_msd(times, particle, "exact")
    # With chirality ⟨a⁴⟩ can be tiny, so its error is also compared with the noise's part.
    passive = catalogue.passive_msd(times, particle)
    noise = passive / max(np.max(particle.speed), 1) ** 2 if particle.chirality else 0
    rounding = _rounding(times, particle, second)
    # The docs promise 1e-9, or 1e-8 with mass. With mass the bound on rounding is less tight.
    allowed = _QUICK_TOLERANCE if quick else (50 if particle.mass else 10) * _TOLERANCE
    too_inexact = rounding > allowed * (second + noise) ** 2
    if too_inexact.any() and not quick:
        raise ConvergenceError(
            f"rounding would spoil the fourth moment at {particle}, t = {times[too_inexact][0]:g}, "
            "where the particle returns almost to its start after each circle. Use a lower speed."
        )

    orders, fourth = reach.moment_orders(times[-1], particle, quick), np.full(len(times), np.nan)
    hopeless = not quick and reach.moments_are_hopeless(times[-1], particle.beta)
    for order in [] if hopeless else orders:
        previous, fourth = fourth, _truncated_fourth(times, particle, order)
        change, scale = np.abs(fourth - previous) - rounding, fourth + noise**2
        if np.all(change <= _TOLERANCE * scale):
            break
    else:
        if not quick:
            raise ConvergenceError(
                f"the fourth moment at {particle}, t ≤ {times[-1]:g} does not converge within "
                f"{orders[-1]} Hermite modes. Use a smaller beta or earlier times."
            )
    return second, np.where((change <= _QUICK_TOLERANCE * scale) & ~too_inexact, fourth, np.nan)


def _rounding(times: Floats, particle: Particle, second: Floats) -> Floats:
    """A bound on the rounding error of ⟨a⁴⟩. With chirality its terms are large and cancel."""
    if not particle.chirality:
        return np.zeros_like(times)
    radius = np.minimum(times, 1 / (abs(particle.chirality) + (1 + particle.beta) ** -0.5))
    # Mass shrinks the circle, but more cancels with each turn that the velocity remembers.
    shrunk = radius / math.hypot(1, particle.chirality * particle.mass)
    turns = np.hypot(1, particle.chirality * np.minimum(times, particle.mass))
    return 4e-14 * shrunk**4 + 1e-14 * times * radius * (second + turns * shrunk**2)


def _truncated_fourth(times: Floats, particle: Particle, order: int) -> Floats:
    """Each power of k moves α by one, so k⁴ comes from the paths 0 → 1 → (0 or 2) → 1 → 0."""
    level = [_level(particle, order, harmonic) for harmonic in range(3)]
    blocks = [level[1], level[0], level[2], level[1]]
    rotation = block_diag(0, *blocks, 0)
    drive = np.zeros_like(rotation)
    ends = np.cumsum([len(block) for block in blocks])
    out, through_0, through_2, back = np.split(1 + np.arange(ends[-1]), ends[:-1])
    drive[out[0], 0] = drive[-1, back[0]] = 1
    drive[through_2, out] = drive[back, through_2] = 1
    # At α = 0 the contributions of α = ±1 leave twice the real part in the even modes, and twice
    # the imaginary part in the odd ones.
    part, n = np.divmod(np.arange(len(out)), order + 1)
    left = n % 2 == part
    drive[through_0[n[left]], out[left]] = 2
    drive[back[left], through_0[n[left]]] = 1
    if particle.mass > NEGLIGIBLE_MASS:
        degrees = np.repeat([0, 1, 2, 2, 3, 4], [1, *map(len, blocks), 1])
        generator = _with_velocity(rotation, drive, degrees, particle.mass)
    else:
        generator = rotation + drive
    # ⟨a⁴⟩ = (8/3)⟨aₓ⁴⟩ = (8/3)·4!·(1/2)⁴ × 2 signs × the paths.
    return 8 * evolve(generator[None], times[None])[0, -1]


def _with_velocity(rotation: Floats, drive: Floats, degrees: Integers, mass: float) -> Floats:
    """The generator for the moments of aⁱvʲ/(i!·j!), where da/dt = v and μ dv/dt = cos θ − v.

    A mode of degree d in k has one for each i + j = d. Those of v alone are stationary, so they
    join the constant first component. The last is that of a⁴.
    """
    mode, j = np.array([(m, j) for m, d in enumerate(degrees) for j in range(d, -1, -1)]).T
    pairs, gained = np.ix_(mode, mode), j[:, None] - j
    generator = np.where(gained == 0, rotation[pairs], 0) - np.diag(j / mass)
    generator += np.where(gained == 1, drive[pairs] / mass, 0)
    generator += np.where((gained == -1) & (mode[:, None] == mode), j, 0)

    stationary = np.eye(1, len(degrees))[0]
    for degree in range(1, 5):  # one by one, as they differ in size by many decades
        level = degrees == degree
        balance = degree * np.eye(level.sum()) - mass * rotation[np.ix_(level, level)]
        stationary[level] = np.linalg.solve(balance, drive[level] @ stationary)
    moving = j < degrees[mode]
    source = generator[np.ix_(moving, ~moving)] @ stationary
    return np.pad(np.column_stack([source, generator[np.ix_(moving, moving)]]), [(1, 0), (0, 0)])


def _level(particle: Particle, order: int, harmonic: int) -> Floats:
    """The generator for one α. With chirality, the imaginary parts follow the real parts."""
    rotation = rotation_generator(particle.beta, order, harmonic)
    if not (turn := harmonic * particle.chirality):
        return rotation
    coupling = turn * np.eye(order + 1)
    return np.block([[rotation, -coupling], [coupling, rotation]])
