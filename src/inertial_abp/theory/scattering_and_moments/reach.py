"""What F(k, t) and the fourth moment cost, and so which cases can be solved. Imports no NumPy.

Seconds here come from a cost model and never from a clock, so an outcome does not depend on the
machine. The estimates of a whole curve are fits, good to a factor of about three. They serve
the forecast, and skip attempts that cannot succeed. The accuracy never depends on them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...base.particle import Particle

LONGEST_SOLVE = 10.0  # seconds for one basis
LONGEST_CURVE = 120.0  # seconds for all the bases that one curve tries
QUICK_CURVE = 1.5  # the same in a sweep
SETUP_SECONDS = 2e-3  # of one solve, whatever its size
STEP_NORM, STEP_TERMS = 4.0, 28  # for a Taylor step of this norm, the remainder is below 1e-13
_WHOLE_CURVE, _EARLY_PART = 1.1, 0.25  # the estimates up to which a quick curve is attempted
_MOMENT_ORDERS = (8, 16, 32, 48, 72, 108, 162, 243, 364)


@dataclass
class Budget:
    left: float

    def spend(self, seconds: float) -> bool:
        """False, with nothing spent, if there is too little left."""
        if affordable := seconds <= self.left:
            self.left -= seconds
        return affordable


def dense_seconds(size: float, norm: float, latest: float) -> float:
    """For `matrix_exponential.evolve` on one matrix."""
    return 6e-11 * size**3 * (13 + math.log2(2 + 8 * norm * latest))


def stepped_seconds(size: float, norm: float, latest: float) -> float:
    """For Taylor steps with a sparse matrix, if the solution does not die out early."""
    return (6e-6 + 6e-9 * size) * STEP_TERMS * (1 + norm * latest / STEP_NORM)


def euler_seconds(size: int) -> float:
    """For one of the Euler steps that `varying_drive_solver` extrapolates."""
    return 1e-7 + 3.2e-9 * size


def projected_seconds(size: int, dimension: int) -> float:
    """For a projection onto Krylov vectors, with its factorisation and the smaller ones."""
    solves = (30 + dimension) * (3e-5 + 1.2e-9 * size**1.5)
    return solves + 8e-10 * size * dimension**2 + 2 * dense_seconds(dimension, 1e4, 1)


def scattering_seconds(
    times: Sequence[float], k: float, particle: Particle, tolerance: float
) -> float:
    """For `scattering(times, k, particle, tolerance, quick=True)`."""
    times = quick_times(times_to_solve(times, k, particle, tolerance), k, particle)
    return _curve_seconds(times[-1], k, particle) if times else 0.0


def moments_seconds(times: Sequence[float], particle: Particle) -> float:
    """For `moments.non_gaussian(times, particle, quick=True)`, at any number of speeds."""
    highest = 1.2 * _moment_order(times[-1], particle.beta)
    orders = [order for order in moment_orders(times[-1], particle, quick=True) if order <= highest]
    return sum(3e-3 + _moment_seconds(order, times[-1], particle) for order in orders)


def times_to_solve(
    times: Sequence[float], k: float, particle: Particle, tolerance: float
) -> list[float]:
    """The times at which F is not known already.

    F is the noise's factor times the swimmer's, which is at most 1. So F is negligible where the
    noise's factor is.
    """
    if not k * particle.speed:
        return []
    return [t for t in times if t and _noise_factor(t, k, particle) > tolerance / 10]


def quick_times(times: list[float], k: float, particle: Particle) -> list[float]:
    """All of the increasing `times` if that is quick, or else the early ones that cost little."""
    if not times or _curve_seconds(times[-1], k, particle) <= _WHOLE_CURVE:
        return times
    return [t for t in times if _curve_seconds(t, k, particle) <= _EARLY_PART]


def scattering_is_hopeless(
    times: Sequence[float], k: float, particle: Particle, tolerance: float
) -> bool:
    """Whether, even by a low estimate, one of the `times` needs a basis that costs too much."""
    for t in times:
        beta, drive = particle.beta, _strongest_drive(t, k, particle)
        if beta * drive < 1:
            continue
        # Noise in ω dephases the swimmers after this time, and F then dies out.
        lifetime = (beta**2 / drive) ** 0.25
        size_of_f = math.exp(-k * k * t - 0.8 * t / lifetime)
        size_of_f /= math.sqrt((1 + drive * t) * (1 + _spread(t, beta, drive) ** 3))
        if size_of_f < 1000 * tolerance or abs(particle.chirality) * t > 1:
            continue
        harmonics = drive * min(t / 2, lifetime)
        order = max(4, 2 * _spread(min(t, 3 * lifetime), beta, drive) ** 1.7)
        norm = drive + 2 * harmonics * math.sqrt(order / beta)
        size = harmonics * order
        if size > 10_000 and stepped_seconds(size, norm, times[-1]) > LONGEST_SOLVE:
            return True
    return False


def moments_are_hopeless(latest: float, beta: float) -> bool:
    return _moment_order(latest, beta) > 2.5 * _MOMENT_ORDERS[-1]


def moment_orders(latest: float, particle: Particle, quick: bool) -> list[int]:
    """The Hermite orders at which the fourth moment is tried."""
    longest = QUICK_CURVE * 2 / 3 if quick else 4 * LONGEST_SOLVE
    return [n for n in _MOMENT_ORDERS if _moment_seconds(n, latest, particle) <= longest]


def _noise_factor(t: float, k: float, particle: Particle) -> float:
    """exp(−k²t) without mass. With it, an upper bound that does not cancel at short times."""
    return math.exp(-k * k * t / (1 + 2 * particle.mass / t))


def _strongest_drive(t: float, k: float, particle: Particle) -> float:
    """kŪ times the largest weight of a heading in the displacement, which is 1 without mass."""
    return k * particle.speed * (-math.expm1(-float(t) / particle.mass) if particle.mass else 1)


def _curve_seconds(t: float, k: float, particle: Particle) -> float:
    """The cost of F up to t, to 1e-5. Once F has decayed, it stays at a value set by βkŪ."""
    drive, oscillations = _strongest_drive(t, k, particle), k * particle.speed * t
    alive = 0.01 + 7e-4 * oscillations + 2.2e-6 * oscillations**2
    if particle.beta:
        alive *= 1 + (_spread(t, particle.beta, drive) / 1.5) ** 2.4
    # A particle that circles within a wavelength barely feels it.
    felt = drive * (drive / math.hypot(drive, 1.7 * particle.chirality)) ** 2 if drive else 0
    hardness = particle.beta * felt + math.sqrt(felt) / 100
    dead = 0.006 + 5e-3 * hardness + 5e-5 * hardness**2
    return min(alive, dead) * (2 if particle.chirality else 1) * (1.6 if particle.mass else 1)


def _spread(t: float, beta: float, drive: float) -> float:
    """t divided by the time from which the spread of ω affects F, so Hermite modes are needed."""
    return t * math.cbrt(drive / beta)


def _moment_order(latest: float, beta: float) -> float:
    """Roughly the Hermite order at which the fourth moment converges."""
    latest = float(latest)  # unlike NumPy's, a Python float gives no overflow warning
    return min(30 + 22 * math.cbrt(beta), 30 + 2.2 * latest**2 / beta) if beta else 16


def _moment_seconds(order: int, latest: float, particle: Particle) -> float:
    blocks = (7 if particle.chirality else 4) * (2 if particle.mass else 1)
    return dense_seconds(blocks * (order + 1), 10, latest)
