"""The two schemes at the same `max_bias`, and what F(k, t), mass and chirality add."""

import itertools
from functools import partial

import numpy as np

import inertial_abp as abp
from inertial_abp.simulation import bias, steps

from ..timing import best_seconds, one_core

TIMES, TRAJECTORIES = np.geomspace(1e-3, 100, 51), 131_072
SCHEMES = ("euler-maruyama", "exact-rotation")
STEP_TRAJECTORIES, MOST_WITH_BOTH = 8192, 1.6


def simulate(beta, scheme, wavenumbers=(0.1, 0.3, 1), **extras):
    # Choosing the step is part of the cost.
    steps._plan.cache_clear()
    bias._means.cache_clear()
    settings = {"scheme": scheme, "wavenumbers": wavenumbers, **extras}
    return abp.simulate(TIMES, beta, 10, TRAJECTORIES, **settings)


def compare_schemes():
    print("\n| β | μ | Ω | Euler–Maruyama: steps, s | exact-rotation: steps, s | ratio |")
    print("| --- " * 6 + "|")
    for beta, mass, chirality in [(0.02, 0, 0), (0.8, 0, 0), (3, 0, 0), (0.8, 0.3, 2)]:
        run = partial(simulate, beta, mass=mass, chirality=chirality)
        runs = {name: partial(run, name) for name in SCHEMES}
        counts = [run().steps for run in runs.values()]
        slow, fast = best_seconds(runs, rounds=3).values()
        costs = f"{counts[0]}, {slow:.2f} | {counts[1]}, {fast:.3f} | {slow / fast:.1f}"
        print(f"| {beta} | {mass} | {chirality} | {costs} |")


def vanishing_inertia():
    for symbol, run, values in [
        ("β", lambda beta: simulate(beta, "exact-rotation"), (1e-3, 1e-9, 0)),
        ("μ", lambda mass: simulate(0.8, "exact-rotation", mass=mass), (100, 1, 0.01, 1e-9, 0)),
    ]:
        seconds = best_seconds({value: partial(run, value) for value in values}, rounds=3)
        costs = (f"{run(v).steps} steps, {seconds[v]:.3f} s at {symbol} = {v:g}" for v in values)
        print("\nexact-rotation:", "; ".join(costs))


def wavenumbers():
    run = partial(simulate, 0.5, "euler-maruyama")
    three, none = best_seconds({"three": run, "none": partial(run, ())}, rounds=5).values()
    print(f"\nThree wavenumbers make Euler–Maruyama take {three / none:.3f} times as long.")


def steps_with_mass_and_chirality():
    """At one given step, and counting the steps of the run-in."""
    print("\n| scheme | β | ns per step at μ = Ω = 0 | times that at Ω = 2 | μ = 0.3 | both |")
    print("| --- " * 6 + "|")
    extras = [{}, {"chirality": 2}, {"mass": 0.3}, {"mass": 0.3, "chirality": 2}]
    for scheme, beta in itertools.product(SCHEMES, (0, 0.5)):
        run = partial(abp.simulate, 20, beta, 10, STEP_TRAJECTORIES, scheme=scheme, dt=0.002)
        runs = {str(extra): partial(run, **extra) for extra in extras}
        counts = np.array([run().steps for run in runs.values()]) * STEP_TRAJECTORIES
        basic, *others = np.array(list(best_seconds(runs, rounds=5).values())) / counts
        ratios = " | ".join(f"{other / basic:.2f}" for other in others)
        print(f"| {scheme} | {beta} | {1e9 * basic:.2f} | {ratios} |")
        if others[-1] > MOST_WITH_BOTH * basic:
            print(f"WARNING: with both, a step costs over {MOST_WITH_BOTH} times that at μ = Ω = 0")


with one_core():
    compare_schemes()
    vanishing_inertia()
    wavenumbers()
    steps_with_mass_and_chirality()
