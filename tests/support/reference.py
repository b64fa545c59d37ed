"""Right answers that owe nothing to the package: stored tables and high-precision formulas."""

from pathlib import Path

import mpmath as mp
import numpy as np
import pandas as pd

DATA = Path(__file__).parent.parent / "data"


def table(name):
    return pd.read_csv(DATA / f"{name}.csv", dtype=str).astype(float)  # pandas 2 would round


@mp.workdps(120)
def printed_active_msd(theory, t, beta):
    """(MSD − 4t)/Ū², with the paper's formulas as they are printed."""
    t, beta = mp.mpf(t), mp.mpf(beta)
    overdamped = 2 * (mp.exp(-t) - 1 + t)
    if theory == "overdamped" or beta == 0:
        return float(overdamped)
    if theory == "first_order":
        return float(overdamped + 2 * beta * (1 - (1 + t) * mp.exp(-t)))
    q, x = mp.sqrt(mp.mpc(1 - 4 * beta)), t / (2 * beta)
    sinh_over_q = mp.sinh(q * x) / q if q else x
    decaying = mp.exp(-x) * ((1 - beta) * mp.cosh(q * x) + (1 - 3 * beta) * sinh_over_q)
    return float(2 * mp.re(beta - 1 + t + decaying))


def coinciding_beta(order):
    """The smallest β at which two of the truncation's rates meet and turn complex."""
    modes = np.arange(order + 1.0)

    def oscillates(beta):
        matrix = np.diag(modes) + np.diag(modes[1:] * beta, 1) - np.eye(order + 1, k=-1)
        return np.iscomplexobj(np.linalg.eigvals(matrix))

    low, high = 1e-3, 1.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if oscillates(middle) else (middle, high)
    return high


def exact_modes(beta):
    """(amplitude, rate) of each mode of the exact C. They cancel to about 0.87β digits."""
    beta = mp.mpf(beta)
    amplitude = mp.exp(beta)
    for k in range(100 + int(3.7 * beta) if beta else 1):
        yield amplitude, 1 + k / beta if k else mp.mpf(1)
        amplitude *= -beta / (k + 1)


def hermite_modes(order, beta):
    """The same by partial fractions of the continued fraction in z = βs."""
    beta, polynomial = mp.mpf(beta), np.polynomial.polynomial
    top, bottom = np.array([mp.mpf(1)]), np.array([mp.mpf(order), 1])
    for n in reversed(range(order)):
        product = polynomial.polymul([mp.mpf(n), 1], bottom)
        top, bottom = bottom, polynomial.polyadd(product, (n + 1) * beta * top)
    # Only a start for the iteration, and off the real axis, which it could not leave otherwise.
    n = np.arange(order + 1.0)
    ladder = np.diag(np.sqrt(n[1:] * float(beta)), 1)
    guess = [mp.mpc(z) + 1e-6j for z in np.linalg.eigvals(ladder - ladder.T - np.diag(n))]
    roots = mp.polyroots(list(bottom), asc=True, maxsteps=1000, extraprec=300, roots_init=guess)
    slope = polynomial.polyder(bottom)
    return [(polynomial.polyval(z, top) / polynomial.polyval(z, slope), -z / beta) for z in roots]


class Modes:
    """A theory with mass and chirality, summed mode by mode as docs/model.md prints it."""

    def __init__(self, theory, beta):
        self.digits = 160 + int(0.87 * beta) * (theory == "exact")
        with mp.workdps(self.digits):
            self.nudge = mp.mpf(10) ** -40  # steps off a double root or a removable pole
            if theory == "overdamped" or beta == 0:
                self.modes = [(1, mp.mpf(1))]
            elif theory == "first_order":  # t·e⁻ᵗ is a derivative with respect to the rate
                steep = beta / self.nudge
                self.modes = [(1 + mp.mpf(beta) - steep, mp.mpf(1)), (steep, 1 + self.nudge)]
            elif theory == "exact":
                self.modes = list(exact_modes(beta))
            else:
                order = 1 if theory == "resummed" else int(theory.removeprefix("hermite_"))
                self.modes = hermite_modes(order, beta + self.nudge * beta)

    def _sum(self, term, chirality):
        with mp.workdps(self.digits):
            turned = (
                (a, rate - 1j * mp.mpf(chirality) if chirality else rate) for a, rate in self.modes
            )
            return float(mp.re(sum(a * term(rate) for a, rate in turned)))

    def correlation(self, t, chirality=0):
        return self._sum(lambda rate: mp.exp(-rate * t), chirality)

    def persistence_time(self, chirality):
        return self._sum(lambda rate: 1 / rate, chirality)

    def active_msd(self, t, mass=0, chirality=0):
        def g(rate):
            return (mp.exp(-rate * t) - 1 + rate * t) / rate**2

        with mp.workdps(self.digits):
            mu = mass * (1 + mp.pi * self.nudge)
            lag = mu * g(1 / mu) if mass else 0
        return self._sum(
            lambda rate: 2 * (g(rate) - rate * lag) / (1 - (rate * mu) ** 2), chirality
        )


@mp.workdps(120)
def passive_msd(t, mass):
    return float(4 * (t + (mass * mp.expm1(-mp.mpf(t) / mass) if mass else 0)))
