"""A scheme's means from the full covariance of its angles, with a row for every step."""

import numpy as np
from scipy.linalg import expm

from inertial_abp.simulation.run_in import NO_RUN_IN


def means(scheme, times, counts, particle, run_in=NO_RUN_IN):
    """The active MSD at unit speed, and C."""
    counts = np.append(run_in.steps, counts)
    gaps = np.append(run_in.duration, np.diff(times, prepend=0))
    dt = np.repeat(gaps / np.maximum(counts, 1), counts)
    lag = np.subtract.outer(*2 * [np.append(0, dt.cumsum())])
    correlation = _straight_correlation(scheme, dt, np.abs(lag), particle.beta)
    correlation *= np.cos(particle.chirality * lag)
    start, *ends = np.cumsum(counts)
    moved = positions(scheme, dt, particle.mass, np.eye(len(dt) + 1), start)[ends]
    return ((moved @ correlation) * moved).sum(axis=1), correlation[start, ends]


def positions(scheme, dt, mass, headings, start):
    """After each number of steps, at unit speed: from rest, and measured from step `start` on."""
    path, v = np.zeros_like(headings), 0 * headings[0]
    exact_steps = {h: _exact_step(h, mass) for h in set(dt)} if mass else {}
    for step, (h, old, new) in enumerate(zip(dt, headings, headings[1:], strict=False)):
        if not mass:
            moved = old if scheme == "euler-maruyama" else (old + new) / 2
        elif scheme == "euler-maruyama":
            moved, v = v, v + h / mass * (old - v)
        else:
            moved, v = exact_steps[h] @ [v, old, new - old]
        path[step + 1] = path[step] + h * moved if step >= start else 0
    return path


def _exact_step(h, mass):
    """Δx/h and the new v, from v, the heading and the heading's change at a steady rate."""
    generator = np.eye(4, k=1)
    generator[1, 1:3] = -h / mass, h / mass
    return expm(generator)[:2, 1:]


def _straight_correlation(scheme, dt, lag, beta):
    if scheme == "exact-rotation" or beta == 0:
        return np.exp(-lag - (beta * np.expm1(-lag / beta) if beta else 0))
    # Each angle as a linear combination of independent normals.
    theta, omega = np.zeros((len(dt) + 1, len(dt) + 1)), np.eye(len(dt) + 1)[0] / beta**0.5
    for step, h in enumerate(dt):
        theta[step + 1] = theta[step] + h * omega
        omega = omega * (1 - h / beta)
        omega[step + 1] = (2 * h) ** 0.5 / beta
    covariance = theta @ theta.T
    return np.exp(covariance - np.add.outer(*2 * [np.diag(covariance)]) / 2)
