"""Seconds for a fit with intervals on one core, beside the peers', and its growth with the data."""

import sys
import tracemalloc
from functools import partial

import pandas as pd

from ..timing import best_seconds, hardware, one_core
from .peers import bayes_msd, trackpy_msd
from .peers.msd_models import INERTIAL, OVERDAMPED
from .study import CASES, NO_INERTIA, fitted, print_table


def recorded(case: str, points: int) -> pd.DataFrame:
    return CASES[case].but(tracks=points // CASES[case].frames, substeps=4).record(0)


def beside_peers(case: str) -> None:
    truth, rows = CASES[case].truth(), {}
    told = CASES[case].frame_time, truth[INERTIAL if truth["beta"] else OVERDAMPED]
    for points in 6_000, 100_000:
        tracks = recorded(case, points)
        contenders = {
            "fit": partial(fitted, tracks),
            "trackpy": partial(trackpy_msd.fit, tracks, *told, (100,)),
            "bayesmsd": partial(bayes_msd.fit, tracks, *told),
        }
        if not truth["beta"]:
            contenders["fit, told as much"] = partial(fitted, tracks, fixed=NO_INERTIA)
        seconds = best_seconds(contenders, 2 if points < 10_000 else 1)
        rows[f"{case}, {points:,} points"] = {name: f"{s:.2f}" for name, s in seconds.items()}
    print_table(pd.DataFrame(rows).T)


def growth() -> None:
    rows = {}
    for points in 10_000, 100_000, 1_000_000:
        contender = partial(fitted, recorded("robot", points))
        seconds = best_seconds({"fit": contender}, 1)["fit"]
        tracemalloc.start()
        contender()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        rows[f"robot, {points:,} points"] = {"seconds": f"{seconds:.1f}", "MB": f"{peak / 1e6:.0f}"}
    print_table(pd.DataFrame(rows).T)


print(hardware(), "\n")
with one_core():
    for case in "robot", "no-angles":
        fitted(recorded(case, 1000))  # compiles
    for part in sys.argv[1:] or ["colloid", "no-angles", "growth"]:
        growth() if part == "growth" else beside_peers(part)
