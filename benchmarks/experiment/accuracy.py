"""The fit's errors and coverage beside its peers', on the experiments of coverage.py."""

from functools import partial

import numpy as np
import pandas as pd

from .peers import angle_kalman, bayes_msd, trackpy_msd
from .peers.msd_models import INERTIAL, OVERDAMPED
from .study import CASES, NO_INERTIA, Study, coverage, fitted, print_table, recorder

RANGES = (10, 30, 100, 300)  # of lags, in frames


def methods(case: str) -> dict:
    truth, frame_time = CASES[case].truth(), CASES[case].frame_time
    if CASES[case].angle_noise is not None:
        return {
            "fit": fitted,
            "exact likelihood of the angles": partial(angle_kalman.fit, truth=truth),
        }
    told = {"frame_time": frame_time, "start": truth[INERTIAL if truth["beta"] else OVERDAMPED]}
    return {
        "fit": fitted,
        **({} if truth["beta"] else {"fit, told as much": partial(fitted, fixed=NO_INERTIA)}),
        "trackpy": partial(trackpy_msd.fit, **told, ranges=RANGES[2:] if truth["beta"] else RANGES),
        "bayesmsd": partial(bayes_msd.fit, **told),
    }


def cell(rows: pd.DataFrame, truth: float) -> str:
    """Of the setup that turns out best for this parameter."""
    setups = [own for _, own in rows.groupby(rows.get("setup", np.zeros(len(rows))))]
    errors = [np.sqrt(np.mean((own["value"].to_numpy() / truth - 1) ** 2)) for own in setups]
    best = setups[np.argmin(errors)]
    covered = f" ({100 * coverage(best, truth):.0f})" if "ci_low" in best else ""
    return f"{100 * min(errors):.1f}{covered}"


study = Study(__doc__, ["robot", "one-track", "colloid", "no-angles"], 100)
print("Root-mean-square error in percent, and in brackets the coverage of 95 % intervals.\n")
for case in study.parts:
    truth, rows = CASES[case].truth(), {}
    for label, method in methods(case).items():
        table = study.repeat(case if label == "fit" else f"{case}, {label}", recorder(case), method)
        wanted = table[table["name"].isin([*INERTIAL, "beta"]) & (table["name"].map(truth) != 0)]
        by_name = wanted.reset_index(drop=True).groupby("name", sort=False)
        rows[label] = {name: cell(own, truth[name]) for name, own in by_name}
    print(f"{case}, {study.experiments} experiments")
    print_table(pd.DataFrame(rows))
