"""A step of the search, with one of two coordinates at its bound."""

import numpy as np
import pytest

from inertial_abp.experiment.fitting.search.descent import _bounded_step

CURVATURE = np.array([[2.0, -0.01], [-0.01, 0.001]])


@pytest.mark.parametrize("inwards", [1, -1])
def test_a_real_slope_frees_it_and_rounding_does_not(inwards):
    below, above = np.array([-9, min(9 * inwards, 0)]), np.array([9, max(9 * inwards, 0)])

    def step(fall):
        return _bounded_step(-inwards * np.array([1, fall]), CURVATURE, below, above, 0.01)

    for rounding in -1e-5, 1e-5:
        assert step(rounding) == pytest.approx([inwards / 2.01, 0])
    unbounded = np.linalg.solve(CURVATURE + 0.01 * np.eye(2), [inwards, 0.01 * inwards])
    assert step(0.01) == pytest.approx(unbounded)
