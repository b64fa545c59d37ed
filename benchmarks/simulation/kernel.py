"""Euler–Maruyama through `simulate`, beside its peers: one run, one core each."""

import importlib
import subprocess
import sys
import time

import numpy as np

import inertial_abp as abp

from ..timing import best_seconds, hardware, one_core
from . import assembly, peak
from .peers import BETA, DT, END, SPEED, STEPS

OURS, OUR_TRAJECTORIES = "inertial-abp", 262_144
PEERS = {  # the trajectories that suit each best; XLA is fastest on arrays that fit in the cache
    "C, libmvec": ("vector_c", 65_536),
    "NumPy": ("plain_numpy", 16_384),
    "JAX scan": ("jax_scan", 2048),
    "scalar numba": ("scalar_numba", 16_384),
    "diffrax": ("diffrax_euler", 2048),
}
LIMIT = 4.5  # standard errors


def ours(threads=1):
    return abp.simulate(END, BETA, SPEED, OUR_TRAJECTORIES, dt=DT, threads=threads)


def main():
    print(f"{hardware()}; beta = {BETA}, speed = {SPEED}, {STEPS} steps of {DT}")
    with one_core():
        contenders, sizes, first_call = {OURS: ours}, {OURS: OUR_TRAJECTORIES}, {}
        started = time.perf_counter()
        run = ours()
        first_call[OURS] = time.perf_counter() - started
        means = {OURS: run.msd().loc[0, ["msd", "stderr"]].tolist()}
        for name, (module, trajectories) in PEERS.items():
            started = time.perf_counter()
            try:
                contenders[name] = importlib.import_module(f".peers.{module}", __package__).prepare(
                    trajectories
                )
            except (ImportError, OSError, subprocess.CalledProcessError) as error:
                print(f"Skipped {name}: {error}")
                continue
            r2 = contenders[name]()
            first_call[name], sizes[name] = time.perf_counter() - started, trajectories
            means[name] = r2.mean(), r2.std() / np.sqrt(trajectories)
        seconds = best_seconds(contenders | {"peak": peak.run}, rounds=5)

    expected = abp.msd(END, BETA, SPEED) * (1 + run.bias[0])
    z = {name: (mean - expected) / stderr for name, (mean, stderr) in means.items()}
    cost = {name: 1e9 * seconds[name] / (sizes[name] * STEPS) for name in contenders}
    print(
        "\n| | ns a step | times ours | MSD − exact, in standard errors | import and compile, s |"
    )
    print("| --- | --- | --- | --- | --- |")
    for name in sorted(cost, key=cost.get):
        columns = f"{cost[name]:.2f} | {cost[name] / cost[OURS]:.1f} | {z[name]:+.1f}"
        print(f"| {name} | {columns} | {max(first_call[name] - seconds[name], 0):.1f} |")

    threads = best_seconds({"one": ours, "two": lambda: ours(threads=2)}, rounds=7)
    print(f"\nA second thread: {threads['one'] / threads['two']:.2f} times as fast.")
    if count := assembly.multiplications_per_step():
        limit = 1e9 * seconds["peak"] / peak.MULTIPLICATIONS * count
        share = f"ours reaches {limit / cost[OURS]:.0%} of that speed"
        print(f"A step's {count:g} multiplications alone take {limit:.2f} ns; {share}.")
    if wrong := [name for name in z if not abs(z[name]) < LIMIT]:
        sys.exit(f"The MSD is wrong for: {', '.join(wrong)}")


main()
