"""The step's coefficients, against the solutions of its equations in high precision."""

import mpmath as mp
import numpy as np
import pytest

from inertial_abp.simulation.schemes.exact_rotation.step import coefficients, translation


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


@pytest.mark.parametrize("ratio", [1e-18, 1e-6, 0.01, 0.99, 1.01, 30, 1e4, 1e14])
@mp.workdps(100)
def test_translation_is_the_exact_response_to_a_heading_that_changes_linearly(ratio):
    r = mp.mpf(ratio)

    def response(v, old, new):
        """Δx and Δv, from the solution old + (new − old)(s − 1/r) + transient·e^(−rs)."""
        transient = v - old + (new - old) / r
        dv = new - old + transient * mp.expm1(-r)
        return (old + new) / 2 - dv / r, dv

    (coast, kept), (old_push, old_drive), (new_push, new_drive) = (
        response(*map(mp.mpf, unit)) for unit in np.eye(3)
    )
    expected = [float(x) for x in (coast, old_push, new_push, old_drive, new_drive, -kept)]
    computed = np.ravel(translation(np.array([ratio * 0.3]), 0.3))
    np.testing.assert_allclose(computed, expected, rtol=1e-13, atol=1e-15 * min(ratio, 1))
