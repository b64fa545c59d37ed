"""How often the fit's 95 % intervals hold the truth, over synthetic experiments.

    coverage.py [CASE …] [--experiments 300] [--keep FOLDER] [--seconds S]

With --keep, each fit is saved there and not repeated, so the study can be run in parts.
"""

import argparse
import math
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

from inertial_abp.api.fit import analyse

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.experiments import CASES

CONFIDENCE, STANDARD_ERRORS, FALSE_INERTIA = 0.95, 3, 0.05


def fitted(case: str, seed: int) -> pd.DataFrame:
    found = analyse(CASES[case].record([list(CASES).index(case), seed]), progress=False)
    table = found.parameters.reset_index()
    return table.assign(seed=seed, inertia=found.inertia["any"] == "yes", poor=found.poor_fit)


def study(case: str, experiments: int, keep: Path | None, deadline: float) -> pd.DataFrame:
    file = keep and keep / f"{case}.parquet"
    tables = [pd.read_parquet(file)] if file and file.exists() else []
    for seed in range(tables[0]["seed"].max() + 1 if tables else 0, experiments):
        if time.monotonic() < deadline:
            tables.append(fitted(case, seed))
    table = pd.concat(tables) if tables else None
    if file and tables:
        file.parent.mkdir(parents=True, exist_ok=True)
        table.to_parquet(file)
    if not tables or table["seed"].max() + 1 < experiments:
        sys.exit(f"Out of time in {case}; run again to go on.")
    return table[table["seed"] < experiments]


def judge(case: str, table: pd.DataFrame) -> tuple[dict[str, str], list[str]]:
    """A column of the report, and what is amiss."""
    truth, column, faults = CASES[case].truth(), {}, []
    fits = table.groupby("seed").first()
    margin = STANDARD_ERRORS * math.sqrt(CONFIDENCE * (1 - CONFIDENCE) / len(fits))
    for name, rows in table.groupby("name", sort=False):
        covered = np.mean((rows["ci_low"] <= truth[name]) & (truth[name] <= rows["ci_high"]))
        status = rows["status"].mode()[0]
        # An interval with an end on a bound, or with none, has only one way to miss.
        mark = {"measured": "", "upper bound": " ≤", "undetermined": " ?"}[status]
        column[name] = f"{100 * covered:.1f}{mark}"
        if covered < CONFIDENCE - margin or (not mark and covered > CONFIDENCE + margin):
            faults.append(f"{case}: {name} is covered in {covered:.1%}")
    column["inertia detected"] = f"{100 * fits['inertia'].mean():.1f}"
    column["called a poor fit"] = f"{100 * fits['poor'].mean():.1f}"
    if not truth["beta"] + truth["mass"] and fits["inertia"].mean() > FALSE_INERTIA:
        faults.append(f"{case}: inertia is reported in {fits['inertia'].mean():.1%}")
    return column, faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--experiments", type=int, default=300)
    parser.add_argument("--keep", type=Path, help="a folder for the fits; empty it after an edit")
    parser.add_argument("--seconds", type=float, default=math.inf, help="stop after so long")
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"no case is named {unknown.pop()}")
    deadline = time.monotonic() + options.seconds
    columns, faults = {}, []
    for case in options.cases or CASES:
        table = study(case, options.experiments, options.keep, deadline)
        columns[case], found = judge(case, table)
        faults += found
    print(
        f"Percent of {options.experiments} experiments. ≤ mostly an upper bound, ? undetermined.\n"
    )
    print("| | " + " | ".join(columns) + " |\n" + "| --- " * (len(columns) + 1) + "|")
    for name, row in pd.DataFrame(columns).fillna("").iterrows():
        print(f"| {name} | " + " | ".join(row) + " |")
    if faults:
        sys.exit("FAILED: " + "; ".join(faults))
    print(f"\nEvery coverage is within {STANDARD_ERRORS} standard errors of {CONFIDENCE:.0%}.")


if __name__ == "__main__":
    main()
