"""Under each fault of a real laboratory: coverage, false claims, and the share called poor."""

import math
import sys
import zlib
from functools import partial

import pandas as pd

import inertial_abp as abp

from .study import Study, laboratory, print_table

# The share of wrong values, of false claims and of poor fits that is allowed, beyond chance
ALLOWED, STANDARD_ERRORS = 0.05, 3


def outcome(tracks: pd.DataFrame, experiment) -> pd.DataFrame:
    found = abp.fit(tracks, progress=False)
    return pd.DataFrame([laboratory.outcome(found, experiment)], dtype=float)


def repeated(particle: str, fault: str, changes: dict) -> pd.DataFrame:
    experiment, name = laboratory.PARTICLES[particle].but(**changes), f"{particle}, {fault}"
    table = study.repeat(
        name,
        lambda seed: experiment.record([zlib.crc32(name.encode()), seed]),
        partial(outcome, experiment=experiment),
    )
    # The heavy robot has all that could be claimed.
    return table.assign(
        fault=fault, particle=particle, **{"false claim": math.nan} if particle == "robot" else {}
    )


study = Study(__doc__, list(laboratory.PARTICLES), 20)
table = pd.concat(
    repeated(particle, fault, changes)
    for particle in study.parts
    for fault, changes in laboratory.faults(particle).items()
)
by_fault = table.groupby("fault", sort=False)
right = table.pivot_table("right", "fault", "particle", sort=False).add_prefix("right: ")
rates = right.join(by_fault[["covered", "false claim", "poor", "set aside"]].mean())
print(f"Percent, of {study.experiments} experiments for each particle and fault.\n")
print_table(rates.map(lambda rate: f"{100 * rate:.0f}", na_action="ignore"))

failures = []
for fault, own in by_fault:
    shares = {"false claims": own["false claim"].dropna()}
    if "smoothed" not in fault:
        shares |= {"wrong values": 1 - own["right"], "poor fits": own["poor"]}
    for label, share in shares.items():
        chance = STANDARD_ERRORS * math.sqrt(ALLOWED * (1 - ALLOWED) / max(len(share), 1))
        if share.mean() > ALLOWED + chance:
            failures.append(f"{fault}: {share.mean():.0%} {label}")
if failures:
    sys.exit("FAILED: " + "; ".join(failures))
