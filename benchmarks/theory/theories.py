"""The MSD on a 200 × 50 × 51 grid of β, Ū and t, and the hierarchy as a sweep solves it."""

import itertools
from functools import partial

import numpy as np

import inertial_abp as abp
from inertial_abp.base.defaults import THEORIES
from inertial_abp.base.grid import Grid
from inertial_abp.sweep.analysis.curves import non_gaussian_table
from inertial_abp.theory.scattering_and_moments import reach
from inertial_abp.theory.scattering_and_moments.scattering import scattering

from ..timing import best_seconds, one_core

TIMES = np.geomspace(1e-3, 100, 51)
AXES = TIMES, np.geomspace(1e-3, 1e3, 200), np.geomspace(0.1, 100, 50)
WAVENUMBERS, TOLERANCE = (0.1, 0.3, 1), 1e-5
DEFAULT_AXES = [0, 0.01, 0.03, 0.1, 0.25, 0.5, 1, 3], [0.3, 1, 3, 10]
SWEEPS = {
    "the default sweep": Grid(*DEFAULT_AXES),
    "the same with Ω = 2": Grid(*DEFAULT_AXES, chirality=[2]),
    "β = 10, Ū = 100": Grid([10], [100]),
    "the same with μ = 0.3": Grid([10], [100], mass=[0.3]),
    "β = 1e6, Ū = 1000": Grid([1e6], [1000]),
}


def time_msd():
    print("\n| theory | axes that broadcast, s | full arrays, s | μ = 0.3 and Ω = 2, s |")
    print("| --- | --- | --- | --- |")
    axes, full = (np.meshgrid(*AXES, sparse=sparse) for sparse in (True, False))
    for theory in [*THEORIES, "hermite_64"]:
        calls = {
            "axes": partial(abp.msd, *axes, theory),
            "full": partial(abp.msd, *full, theory),
            "both": partial(abp.msd, *axes, theory, mass=0.3, chirality=2),
        }
        seconds = best_seconds(calls, rounds=3).values()
        print("| {} | {:.3f} | {:.3f} | {:.3f} |".format(theory, *seconds))


def solve(curves):
    return [scattering(TIMES, k, particle, TOLERANCE, quick=True) for k, particle in curves]


def time_mass():
    print(
        "\n| the default sweep with | F, s | over μ = 0 | worst curve | non-Gaussian parameter, s |"
    )
    print("| --- | --- | --- | --- | --- |")
    for chirality in (0, 2):
        seconds = {}
        for mass in (0, 0.1, 0.3, 1, 10):
            grid = Grid(*DEFAULT_AXES, [mass], [chirality])
            calls = {str(c): partial(solve, [c]) for c in itertools.product(WAVENUMBERS, grid)}
            calls["moments"] = partial(non_gaussian_table, grid, TIMES)
            *curves, moments = best_seconds(calls, rounds=2).values()  # the first may compile
            seconds[mass] = np.array(curves)
            ratio, worst = sum(curves) / seconds[0].sum(), max(seconds[mass] / seconds[0])
            print(
                f"| μ = {mass}, Ω = {chirality} | {sum(curves):.2f} | {ratio:.1f} | {worst:.1f} "
                f"| {moments:.2f} |"
            )


def time_scattering():
    print("\n| F(k, t) | curves | points solved | s | forecast, s |")
    print("| --- | --- | --- | --- | --- |")
    for name, grid in SWEEPS.items():
        curves = list(itertools.product(WAVENUMBERS, grid))
        solved = np.isfinite(solve(curves)).mean()
        seconds = best_seconds({name: partial(solve, curves)}, rounds=2)[name]
        forecast = sum(reach.scattering_seconds(TIMES, *curve, TOLERANCE) for curve in curves)
        print(f"| {name} | {len(curves)} | {solved:.0%} | {seconds:.2f} | {forecast:.2f} |")


with one_core():
    time_msd()
    time_scattering()
    time_mass()
