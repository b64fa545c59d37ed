"""Arrays over trajectories, in float32, for which NumPy has vectorised sines."""

import numpy as np

from . import BETA, DT, END, FRICTION, KICK, SPEED, STEPS


def prepare(trajectories):
    def run():
        random = np.random.Generator(np.random.SFC64(1))
        theta = random.random(trajectories, np.float32) * (2 * np.pi)
        omega = random.standard_normal(trajectories, np.float32) / BETA**0.5
        x, y, scratch = np.zeros((3, trajectories), np.float32)
        for _ in range(STEPS):
            x += np.cos(theta, out=scratch)
            y += np.sin(theta, out=scratch)
            theta += np.multiply(DT, omega, out=scratch)
            omega *= 1 - FRICTION
            omega += KICK * random.standard_normal(dtype=np.float32, out=scratch)
        noise = random.normal(0, (2 * END) ** 0.5, (2, trajectories))
        return ((SPEED * DT * np.array([x, y]) + noise) ** 2).sum(axis=0)

    return run
