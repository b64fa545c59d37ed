"""The polynomials, against NumPy's float64 functions."""

import numba
import numpy as np

from inertial_abp.simulation.simd import elementary
from inertial_abp.simulation.simd.lanes import LANES, load, store

POINTS = 2**20


def apply(function, values):
    @numba.njit
    def over_rows(rows, first, second):
        for row in range(len(rows)):
            a, b = function(load(rows, row))
            store(first, row, a)
            store(second, row, b)

    first, second = np.empty_like(values), np.empty_like(values)
    over_rows(values.reshape(-1, LANES), first, second)
    return first, second


def test_sine_and_cosine_are_right_to_float32():
    turns = np.linspace(-0.5, 0.5, POINTS, dtype=np.float32)
    cos, sin = apply(elementary.cos_sin, turns)
    error = cos + 1j * sin - np.exp(2j * np.pi * turns.astype(float))
    assert np.abs(error).max() < 1e-6
    assert abs(error.mean()) < 1e-7  # a systematic error is what would not average out


def test_large_float64_angles_are_wrapped_before_they_are_narrowed():
    angles = np.linspace(-1e7, 1e7, POINTS)
    cos, sin = apply(elementary.cos_sin_64, angles / (2 * np.pi))
    assert np.abs(cos + 1j * sin - np.exp(1j * angles)).max() < 1e-6


def test_one_minus_cosine_keeps_its_digits_at_small_angles():
    angles = np.geomspace(1e-4, 1, POINTS)
    cos, _ = apply(elementary.cos_sin_64, angles / (2 * np.pi))
    np.testing.assert_allclose(1 - cos, 2 * np.sin(angles / 2) ** 2, rtol=1e-6)


def test_logarithm_is_right_to_float32_and_never_of_the_wrong_sign():
    values = np.append(np.geomspace(2.0**-32, 1, POINTS), np.linspace(0.99, 1, POINTS)).astype("f4")
    log, _ = apply(numba.njit(lambda x: (elementary.minus_log(x, 0), x)), values)
    np.testing.assert_allclose(log, -np.log(values.astype(float)), rtol=4e-7)
    assert log.min() == 0
