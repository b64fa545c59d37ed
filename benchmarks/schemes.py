"""The two schemes at the same `max_bias`, and what measuring F(k, t) adds."""

from functools import partial

import numpy as np

import inertial_abp as abp
from inertial_abp.simulation import steps
from timing import best_seconds, one_core

TIMES, TRAJECTORIES = np.geomspace(1e-3, 100, 51), 131_072


def simulate(beta, scheme, wavenumbers=(0.1, 0.3, 1)):
    steps._plan.cache_clear()  # choosing the step is part of the cost
    return abp.simulate(TIMES, beta, 10, TRAJECTORIES, scheme=scheme, wavenumbers=wavenumbers)


print("\n| β | Euler–Maruyama: steps, s | exact-rotation: steps, s | ratio |")
print("| --- | --- | --- | --- |")
with one_core():
    for beta in (0.02, 0.8, 3):
        runs = {
            name: partial(simulate, beta, name) for name in ("euler-maruyama", "exact-rotation")
        }
        counts = [run().steps for run in runs.values()]
        slow, fast = best_seconds(runs, rounds=3).values()
        print(f"| {beta} | {counts[0]}, {slow:.2f} | {counts[1]}, {fast:.3f} | {slow / fast:.1f} |")

    runs = {beta: partial(simulate, beta, "exact-rotation") for beta in (1e-3, 1e-9, 0)}
    seconds = best_seconds(runs, rounds=3)
    print("\nexact-rotation:", ", ".join(f"{seconds[beta]:.3f} s at β = {beta:g}" for beta in runs))

    run = partial(simulate, 0.5, "euler-maruyama")
    three, none = best_seconds({"three": run, "none": partial(run, ())}, rounds=5).values()
    print(f"Three wavenumbers make Euler–Maruyama take {three / none:.3f} times as long.")
