"""Toy robots, each in one short and steady track: is U the speed at which they are seen to move?"""

import math
import sys
import zlib

import pandas as pd

import inertial_abp as abp

from .study import Study, bristle_bots, print_table

# The share of wrong speeds, passive readings and false masses that is allowed, beyond chance
ALLOWED, STANDARD_ERRORS = 0.05, 3


def repeated(kind: str) -> pd.DataFrame:
    def record(seed: int) -> pd.DataFrame:
        track, speed, _ = bristle_bots.BOTS[kind].record([zlib.crc32(kind.encode()), seed])
        return track.assign(seen=speed)

    def outcome(track: pd.DataFrame) -> pd.DataFrame:
        found = abp.fit(track, progress=False)
        return pd.DataFrame([bristle_bots.outcome(found, track["seen"][0])])

    return study.repeat(kind, record, outcome).select_dtypes(bool)


study = Study(__doc__, list(bristle_bots.BOTS), 20)
counts = pd.DataFrame({kind: repeated(kind).sum() for kind in study.parts}).T
print(f"Of {study.experiments} robots of each kind.\n")
print_table(counts.astype(str))

wrong = counts[["called passive", "mass claimed"]].assign(
    U=study.experiments - counts["U is right"]
)
chance = STANDARD_ERRORS * math.sqrt(ALLOWED * (1 - ALLOWED) / study.experiments)
if failed := list(wrong.index[wrong.max(axis=1) > (ALLOWED + chance) * study.experiments]):
    sys.exit("FAILED: " + "; ".join(failed))
