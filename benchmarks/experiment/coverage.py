"""How often the fit's 95 % intervals hold the truth, over synthetic experiments."""

import math
import sys

import pandas as pd

from .study import CASES, Study, coverage, fitted, print_table, recorder

CONFIDENCE, STANDARD_ERRORS, FALSE_INERTIA = 0.95, 3, 0.05
MARKS = {"measured": "", "upper bound": " ≤", "undetermined": " ?"}

study = Study(__doc__, list(CASES), 200)
margin = STANDARD_ERRORS * math.sqrt(CONFIDENCE * (1 - CONFIDENCE) / study.experiments)
columns, faults = {}, []
for case in study.parts:
    table, truth = study.repeat(case, recorder(case), fitted), CASES[case].truth()
    columns[case] = column = {}
    for name, rows in table.groupby("name", sort=False):
        covered, mark = coverage(rows, truth[name]), MARKS[rows["status"].mode()[0]]
        column[name] = f"{100 * covered:.1f}{mark}"
        if covered < CONFIDENCE - margin:
            faults.append(f"{case}: {name} is covered in {covered:.1%}")
    column["inertia detected"] = f"{100 * table['inertia'].mean():.1f}"
    column["called a poor fit"] = f"{100 * table['poor'].mean():.1f}"
    column["called good"] = f"{100 * table['good'].mean():.1f}"
    column["points set aside"] = f"{100 * table['aside'].mean():.2f}"
    if not truth["beta"] + truth["mass"] and table["inertia"].mean() > FALSE_INERTIA:
        faults.append(f"{case}: inertia is reported in {table['inertia'].mean():.1%}")

print(f"Percent of {study.experiments} experiments. ≤ mostly an upper bound, ? undetermined.\n")
print_table(pd.DataFrame(columns))
if faults:
    sys.exit("FAILED: " + "; ".join(faults))
print(f"No coverage is more than {100 * margin:.1f} points under 95 %.")
