"""Does the fit take noise for inertia, and does it notice particles that the model does not fit?"""

import sys
from functools import partial

import pandas as pd

from inertial_abp.api.fit import analyse

from .study import CASES, Study, experiments, fitted, print_table

FALSE_INERTIA = 0.05
ANGLE_NOISES = (0.02, 0.3, 0.9, 1.5)
ROBOT, COLLOID = CASES["robot"], CASES["colloid"]


def mixed(one: experiments.Experiment, seed: int, **other) -> pd.DataFrame:
    half = one.but(tracks=one.tracks // 2)
    return experiments.pooled(half.record([0, seed]), half.but(**other).record([1, seed]))


STRANGERS = {
    "robot in a 30 cm box": lambda seed: experiments.in_a_box(ROBOT.record(seed), 30),
    "colloid in a 30 µm box": lambda seed: experiments.in_a_box(COLLOID.record(seed), 30),
    "run and tumble": COLLOID.but(tumbling=True).record,
    "run and tumble, with angles": COLLOID.but(tumbling=True, angle_noise=0.05).record,
    "half the colloids twice as fast": partial(mixed, COLLOID, velocity=4),
    "half the colloids with ten times the D_r": partial(mixed, COLLOID, d_rot=1.6),
}


def misfits(tracks: pd.DataFrame) -> pd.DataFrame:
    found = analyse(tracks, progress=False)
    return pd.DataFrame(found.misfits).set_index("quantity")


study = Study(__doc__, ["noise", "misfit"], 100)
if "misfit" in study.parts:
    rows, count = {}, max(study.experiments // 10, 1)
    for label, record in STRANGERS.items():
        table = study.repeat(label, record, misfits, count)
        rows[label] = {"called poor": f"{table.groupby('seed')['poor'].any().sum()} of {count}"}
        for quantity, own in table.groupby("name", sort=False):
            mark = "**" * bool(own["poor"].mean() > 0.5)
            rows[label][quantity] = f"{mark}{own['percent'].median():+.0f}{mark}"
    print("Median misfit in percent, in bold where it is mostly called poor.\n")
    print_table(pd.DataFrame(rows).T)
if "noise" in study.parts:
    rates = {}
    for index, noise in enumerate(ANGLE_NOISES):
        light = COLLOID.but(angle_noise=noise, tracks=2)
        table = study.repeat(f"noise {noise}", lambda s, e=light, i=index: e.record([i, s]), fitted)
        rates[f"{noise:g} rad"] = table["inertia"].mean()
    print(
        f"Percent of {study.experiments} colloids that are said to have inertia, by angle noise.\n"
    )
    print_table(pd.DataFrame([rates], ["inertia detected"]).map(lambda rate: f"{100 * rate:.0f}"))
    if max(rates.values()) > FALSE_INERTIA:
        sys.exit("FAILED: noise is taken for inertia.")
