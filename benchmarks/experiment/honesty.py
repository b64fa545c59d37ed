"""Is real inertia found and noise not taken for it, and are other particles graded and named?"""

import sys
from functools import partial

import pandas as pd

import inertial_abp as abp

from .study import CASES, Study, experiments, fitted, print_table

FALSE_INERTIA = 0.05
ROBOT, COLLOID = CASES["robot"], CASES["colloid"]
NOISY = {
    f"{noise:g} rad": COLLOID.but(angle_noise=noise, tracks=2) for noise in (0.02, 0.3, 0.9, 1.5)
}
BRIEF = {
    f"{frames} {'frames' if frames > 1 else 'frame'}": ROBOT.but(
        rotation_time=time, translation_time=time, tracks=1, frames=600
    )
    for frames in (1, 2, 3, 5)
    for time in [frames * ROBOT.frame_time]
}


def mixed(one: experiments.Experiment, seed: int, **other) -> pd.DataFrame:
    half = one.but(tracks=one.tracks // 2)
    return experiments.pooled(half.record([0, seed]), half.but(**other).record([1, seed]))


# How each is recorded, and the word that should name the cause
STRANGERS = {
    "Run and tumble": (COLLOID.but(tumbling=True).record, "bursts"),
    "Run and tumble, with angles": (COLLOID.but(tumbling=True, angle_noise=0.05).record, "bursts"),
    "Half the colloids a third faster": (partial(mixed, COLLOID, velocity=2.7), "unlike"),
    "Half twice as fast": (partial(mixed, COLLOID, velocity=4), "unlike"),
    "Half with ten times the D_r": (partial(mixed, COLLOID, d_rot=1.6), "unlike"),
    "Robots circling in both senses": (
        partial(mixed, ROBOT.but(angular_velocity=3), angular_velocity=-3),
        "both senses",
    ),
}


def graded(tracks: pd.DataFrame, cause: str) -> pd.DataFrame:
    found = abp.fit(tracks, progress=False)
    grades = {grade: found.quality == grade for grade in ("good", "approximate", "poor")}
    return pd.DataFrame([grades | {"cause named": cause in " ".join(str(found).split())}])


def detected(tracks: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame([abp.fit(tracks, progress=False).inertia]) == "detected"


study = Study(__doc__, ["strangers", "brief", "noise"], 100)
if "strangers" in study.parts:
    rows, count = {}, max(study.experiments // 5, 1)
    for label, (record, cause) in STRANGERS.items():
        table = study.repeat(label, record, partial(graded, cause=cause), count)
        rows[label] = table.select_dtypes(bool).sum().astype(str)
    print(f"Of {count} experiments.\n")
    print_table(pd.DataFrame(rows).T)
if "brief" in study.parts:
    count = max(study.experiments // 2, 1)
    rates = {
        label: study.repeat(label, robot.record, detected, count).select_dtypes(bool).mean()
        for label, robot in BRIEF.items()
    }
    print(f"Percent of {count} robots whose inertia is detected, by how long it lasts.\n")
    print_table(pd.DataFrame(rates).map(lambda rate: f"{100 * rate:.0f}"))
if "noise" in study.parts:
    rates = {
        name: study.repeat(name, own.record, fitted)["inertia"].mean()
        for name, own in NOISY.items()
    }
    print(f"Percent of {study.experiments} colloids said to have inertia, by angle noise.\n")
    print_table(pd.DataFrame([rates], ["inertia detected"]).map(lambda rate: f"{100 * rate:.0f}"))
    if max(rates.values()) > FALSE_INERTIA:
        sys.exit("FAILED: noise is taken for inertia.")
