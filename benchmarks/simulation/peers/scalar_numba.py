"""One trajectory at a time, with NumPy's Generator, which is numba's fastest source of normals."""

import math

import numba
import numpy as np

from . import BETA, DT, END, FRICTION, KICK, SPEED, STEPS


@numba.njit(fastmath=True)
def squared_displacements(random, trajectories):
    r2 = np.empty(trajectories)
    for index in range(trajectories):
        x = y = 0.0
        theta, omega = random.uniform(0, math.tau), random.standard_normal() / math.sqrt(BETA)
        for _ in range(STEPS):
            x += SPEED * DT * math.cos(theta)
            y += SPEED * DT * math.sin(theta)
            theta += DT * omega
            omega += KICK * random.standard_normal() - FRICTION * omega
        x += math.sqrt(2 * END) * random.standard_normal()
        y += math.sqrt(2 * END) * random.standard_normal()
        r2[index] = x * x + y * y
    return r2


def prepare(trajectories):
    return lambda: squared_displacements(np.random.Generator(np.random.SFC64(1)), trajectories)
