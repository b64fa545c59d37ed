"""Simulation jobs with defaults."""

import numpy as np

from inertial_abp.base.particle import Particle
from inertial_abp.simulation.job import Job
from inertial_abp.simulation.schemes import SCHEMES as CATALOGUE
from inertial_abp.simulation.schemes.euler_maruyama import step as euler_maruyama

SCHEMES = list(CATALOGUE)
SWEEP_TIMES = tuple(np.geomspace(1e-3, 100, 51).tolist())


def job(beta=0.5, speed=10.0, mass=0.0, chirality=0.0, **changes):
    settings = {
        "seed": 1,
        "trajectories": 2048,
        "times": (0.01, 0.1, 1.0, 10.0),
        "scheme": "euler-maruyama",
        "dt": "auto",
        "max_bias": 0.002,
        "wavenumbers": (),
        "keep_trajectories": 0,
    }
    return Job(Particle(beta, speed, mass, chirality), **settings | changes)


def amplify_rotational_noise(monkeypatch, factor):
    """The deliberately wrong simulator that statistical tests must catch."""
    right = euler_maruyama.coefficients

    def wrong(dt, beta):
        coefficients = right(dt, beta)
        return coefficients | {"kick": factor * coefficients["kick"]}

    monkeypatch.setattr(euler_maruyama, "coefficients", wrong)
