"""Look for any bias beyond the computed one, with 1e7 trajectories a cell."""

import os
import sys
from dataclasses import asdict

import numpy as np
from scipy import stats

import inertial_abp as abp
from inertial_abp.base.particle import Particle

TRAJECTORIES, FALSE_ALARM = 10_000_000, 1e-3
TIMES = np.geomspace(1e-3, 30, 19)
CELLS = [(0, 10), (0.02, 10), (0.25, 0), (0.25, 1), (0.5, 10), (1, 1000), (30, 10)]
CELLS += [  # with mass and chirality
    (0, 10, 1, 0),
    (3, 10, 0, -1),
    (0.5, 10, 0.3, 2),
    (0.25, 0, 0.3, 2),
    (0.1, 100, 0.01, 1),
    (30, 1000, 5, 0.5),
]
SCHEMES = ["euler-maruyama", "exact-rotation"]
# The errors come from 64 blocks, and two observables are compared at every time.
LIMIT = stats.t.isf(FALSE_ALARM / (2 * 2 * len(TIMES) * len(CELLS) * len(SCHEMES)), 63)
ROUNDING = 1e-6  # relative, for float32; it matters only where r² or cos hardly scatter

print(f"Largest deviations in standard errors; the limit is {LIMIT:.1f}.\n")
print("| scheme | β | Ū | μ | Ω | MSD | orientation | MSD, bias ignored | relative error bar |")
print("| --- " * 9 + "|")
worst = []
for seed, scheme in enumerate(SCHEMES):
    for cell in CELLS:
        particle = asdict(Particle(*cell))
        settings = {"trajectories": TRAJECTORIES, "seed": seed, "threads": os.cpu_count()}
        run = abp.simulate(TIMES, scheme=scheme, **settings, **particle)
        msd, turned = run.msd(), run.orientation_correlation()
        exact = abp.msd(TIMES, **particle)
        correlation = abp.orientation_correlation(
            TIMES, particle["beta"], chirality=particle["chirality"]
        )
        error = np.hypot(msd.stderr, ROUNDING * exact)
        turned_error = np.hypot(turned.stderr, ROUNDING * (1 - correlation))
        deviations = [
            (msd.msd - exact * (1 + run.bias)) / error,
            (turned.correlation - turned.bias - correlation) / turned_error,
            (msd.msd - exact) / error,
        ]
        z = np.abs(deviations).max(axis=1)
        worst += list(z[:2])
        columns = [scheme, *particle.values(), *z.round(1), f"{(error / exact).max():.1e}"]
        print(f"| {' | '.join(map(str, columns))} |", flush=True)

print("\nNo bias is computed for these two. At the default max_bias, β = 0.5 and Ū = 10:")
for scheme in SCHEMES:
    k = np.array([0.1, 0.3, 1])
    run = abp.simulate(
        TIMES, 0.5, 10, TRAJECTORIES, 2, scheme, threads=os.cpu_count(), wavenumbers=k
    )
    shape = run.non_gaussian().non_gaussian - abp.non_gaussian(TIMES, 0.5, 10)
    waves = run.scattering().scattering - abp.scattering(k[:, None], TIMES, 0.5, 10).ravel()
    print(f"{scheme}: non-Gaussian parameter within {shape.abs().max():.1e} of theory,", end=" ")
    print(f"F(k, t) within {waves.abs().max():.1e}")

if not np.max(worst) < LIMIT:
    sys.exit("FAILED: there is a bias beyond the computed one.")
print("\nNo bias beyond the computed one.")
