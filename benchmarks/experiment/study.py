"""Repeat a fit over seeded synthetic experiments, in parts if need be."""

import argparse
import math
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path

import pandas as pd

import inertial_abp as abp

sys.path.append(str(Path(__file__).parents[2] / "tests"))
from support import beads_and_swimmers, bristle_bots, experiments, laboratory  # noqa: F401

CASES = experiments.CASES
NO_INERTIA = {"beta": 0, "mass": 0, "chirality": 0}  # what the peers are told of a colloid


class Study:
    def __init__(self, description: str, parts: list[str], repeats: int) -> None:
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
        parser.add_argument("--experiments", type=int, default=repeats)
        parser.add_argument("--keep", type=Path, help="a folder of fits to reuse and add to")
        parser.add_argument("--seconds", type=float, default=math.inf, help="stop after so long")
        options = parser.parse_args()
        if unknown := set(options.parts) - set(parts):
            parser.error(f"no part is named {unknown.pop()}")
        self.parts, self.experiments = options.parts or parts, options.experiments
        self._keep, self._deadline = options.keep, time.monotonic() + options.seconds

    def repeat(
        self,
        name: str,
        record: Callable[[int], pd.DataFrame],
        method: Callable[[pd.DataFrame], pd.DataFrame],
        count: int | None = None,
    ) -> pd.DataFrame:
        """The `method`'s table for the tracks of each seed, with the CPU seconds that it took."""
        count, file = count or self.experiments, self._keep and self._keep / f"{name}.parquet"
        tables = [pd.read_parquet(file)] if file and file.exists() else []
        seed = int(tables[0]["seed"].max()) + 1 if tables else 0
        while seed < count and time.monotonic() < self._deadline:
            _compile()
            tracks, started = record(seed), time.process_time()
            table = method(tracks).rename_axis("name").reset_index()
            tables.append(table.assign(seed=seed, seconds=time.process_time() - started))
            seed += 1
        if file and tables:
            file.parent.mkdir(parents=True, exist_ok=True)
            pd.concat(tables).to_parquet(file)
        if seed < count:
            sys.exit(f"Out of time after {seed} of {name}; run again with --keep to go on.")
        return pd.concat(tables).query(f"seed < {count}")


def recorder(case: str) -> Callable[[int], pd.DataFrame]:
    return lambda seed: CASES[case].record([list(CASES).index(case), seed])


def fitted(tracks: pd.DataFrame, **options) -> pd.DataFrame:
    found = abp.fit(tracks, progress=False, **options)
    return found.parameters().assign(
        inertia="detected" in found.inertia.values(),
        poor=found.quality == "poor",
        good=found.quality == "good",
        aside=found.points()["set_aside"].ne("").mean(),
    )


def coverage(rows: pd.DataFrame, truth: float) -> float:
    return float(((rows["ci_low"] <= truth) & (truth <= rows["ci_high"])).mean())


def print_table(table: pd.DataFrame) -> None:
    print("| | " + " | ".join(table.columns) + " |\n" + "| --- " * (table.shape[1] + 1) + "|")
    for name, row in table.fillna("").iterrows():
        print(f"| {name} | " + " | ".join(row) + " |")
    print()


@cache
def _compile() -> None:
    for case in "robot", "no-angles":
        fitted(CASES[case].but(tracks=1).record(0))
