"""The step's coefficients, against the Ornstein–Uhlenbeck covariances in high precision."""

import mpmath as mp
import numpy as np
import pytest

from inertial_abp.simulation.schemes.exact_rotation import coefficients


@pytest.mark.parametrize("ratio", [1e-14, 1e-6, 0.01, 1, 1.99, 2.01, 30, 1e4, 1e14])
@mp.workdps(100)
def test_step_has_the_exact_joint_law(ratio):
    beta = 0.3
    c = {name: value[0] for name, value in coefficients(np.array([ratio * beta]), beta).items()}
    c["turn"], c["wobble"] = 2 * np.pi * c["turn"], 2 * np.pi * c["wobble"]  # θ is in turns
    x = mp.mpf(ratio)
    lost = 1 - mp.exp(-x)
    # Given the old ω (of unit variance): the new ω's variance, Δθ's, and their covariance.
    omega, theta = 1 - mp.exp(-2 * x), beta * (2 * x - 2 * lost - lost**2)
    covariance = mp.sqrt(beta) * lost**2
    for computed, expected in [
        (c["friction"], lost),
        (c["turn"] * (2 - c["friction"]), mp.sqrt(beta) * lost),
        (c["kick"] ** 2, omega),
        (c["turn"] * c["kick"] ** 2, covariance),
        (c["wobble"] ** 2, theta - covariance**2 / omega),
    ]:
        assert computed == pytest.approx(float(expected), rel=1e-13, abs=0)
