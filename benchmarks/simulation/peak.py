"""As many float32 multiply-adds as a core can do, from which the kernel's limit follows."""

import numba
import numpy as np

from inertial_abp.simulation.simd.lanes import LANES, load, store

CHAINS, TURNS = 6, 50_000_000  # twelve registers hide the latency, and fit in AVX2's sixteen
MULTIPLICATIONS = CHAINS * TURNS * LANES


@numba.njit
def _multiply(values):
    a, b, c = load(values, 0), load(values, 1), load(values, 2)
    d, e, f = load(values, 3), load(values, 4), load(values, 5)
    for _ in range(TURNS):
        a, b, c = 0.5 * a + 1, 0.5 * b + 1, 0.5 * c + 1
        d, e, f = 0.5 * d + 1, 0.5 * e + 1, 0.5 * f + 1
    store(values, 0, a + b + c + d + e + f)


def run():
    _multiply(np.ones((CHAINS, LANES), np.float32))
