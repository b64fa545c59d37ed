"""The MSD on a 200 × 50 × 51 grid of β, Ū and t."""

from functools import partial

import numpy as np

import inertial_abp as abp
from inertial_abp.defaults import THEORIES
from timing import best_seconds, one_core

AXES = np.geomspace(1e-3, 100, 51), np.geomspace(1e-3, 1e3, 200), np.geomspace(0.1, 100, 50)

print("\n| theory | axes that broadcast, s | full arrays, s |\n| --- | --- | --- |")
with one_core():
    for theory in [*THEORIES, "hermite_64"]:
        grids = {sparse: np.meshgrid(*AXES, sparse=sparse) for sparse in (True, False)}
        calls = {sparse: partial(abp.msd, *grid, theory) for sparse, grid in grids.items()}
        print("| {} | {:.3f} | {:.3f} |".format(theory, *best_seconds(calls, rounds=3).values()))
