"""Does it swim? How often beads are said to, and swimmers not to, in few or short tracks."""

import math
import sys

import pandas as pd

import inertial_abp as abp

from .study import Study, beads_and_swimmers, print_table

# The share of usable fits that may be wrong: of all beads or swimmers, and beyond chance in a cell
IN_ALL, IN_A_CELL, STANDARD_ERRORS = 0.01, 0.05, 3


def repeated(cell: beads_and_swimmers.Cell) -> pd.DataFrame:
    def outcome(tracks: pd.DataFrame) -> pd.DataFrame:
        found = abp.fit(tracks, progress=False)
        return pd.DataFrame([beads_and_swimmers.outcome(found, cell.swims)])

    is_longest = cell.frames == max(beads_and_swimmers.FRAMES)
    count = math.ceil(study.experiments / 2) if is_longest else study.experiments
    table = study.repeat(str(cell), cell.record, outcome, count)
    return table.assign(particle=cell.particle, kind=cell.kind, **cell._asdict())


study = Study(__doc__, ["beads", "swimmers"], 20)
table = pd.concat(repeated(c) for c in beads_and_swimmers.CELLS if c.particle in study.parts)
usable = table[table["usable"]]
cells = usable.groupby(["kind", "tracks", "frames"])["wrong"].agg(["sum", "size"])
shown = (cells["sum"].astype(str) + "/" + cells["size"].astype(str)).unstack()
shown.index = [f"{kind}, {tracks}" for kind, tracks in shown.index]
print("Wrong fits among the usable ones, by the number of tracks and their frames.\n")
print_table(shown.rename(columns=str))
totals = usable.groupby("particle")[["usable", "wrong", "measured", "passive"]].sum()
print_table(totals.assign(fits=table.groupby("particle").size()).astype(str))

chance = STANDARD_ERRORS * (IN_A_CELL * (1 - IN_A_CELL) * cells["size"]) ** 0.5
failed = [*totals.index[totals["wrong"] > IN_ALL * totals["usable"]]]
failed += map(str, cells.index[cells["sum"] > IN_A_CELL * cells["size"] + chance])
if failed:
    sys.exit("FAILED: " + "; ".join(failed))
