"""Does the simulated MSD agree with the exact one, in every cell and at every time?"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from ...base.arrays import Floats
from ...base.grid import CELL, PAIR
from ...theory import catalogue
from .pairs import particle_of

FALSE_ALARM = 1e-4  # the chance that a correct sweep fails anywhere, at most
_ROUNDING = 1e-6  # relative error allowed for the kernel's float32 arithmetic


def self_check_table(msd: pd.DataFrame) -> pd.DataFrame:
    """For each cell, the time at which the MSD is furthest from exact × (1 + bias).

    `z_limit` is the limit for one pair of μ and Ω. A sweep with many pairs makes more comparisons,
    so its limit is wider. A cell between the two limits is `doubtful`.
    """
    msd = msd[msd.t > 0]
    expected = catalogue.msd(msd.t, particle_of(msd), "exact") * (1 + msd.bias)
    # r² is skewed: a sample that happens to be low also underestimates its own error.
    stderr = msd.stderr * np.maximum(1, expected / msd.msd) + _ROUNDING * expected
    rows = msd[CELL].assign(
        t_worst=msd.t,
        deviation=msd.msd / expected - 1,
        z=(msd.msd - expected) / stderr,
        z_limit=_z_limit(msd.blocks, msd.groupby(PAIR).t.transform("size")),
    )
    worst = rows.z.abs().fillna(np.inf).groupby([rows[key] for key in CELL], sort=False).idxmax()
    table, blocks = rows.loc[worst].reset_index(drop=True), msd.blocks[worst].to_numpy()
    outcomes = {
        "agrees": table.z.abs() <= table.z_limit,
        "doubtful": table.z.abs() <= _z_limit(blocks, len(msd)),
        "unchecked": blocks < 2,
    }
    table["outcome"] = np.select(list(outcomes.values()), list(outcomes), "disagrees")
    return table


def _z_limit(blocks: ArrayLike, comparisons: ArrayLike) -> Floats:
    """Bonferroni's bound holds however the times are correlated."""
    return -stdtrit(np.subtract(blocks, 1), FALSE_ALARM / np.multiply(2, comparisons))


def describe(table: pd.DataFrame, msd: pd.DataFrame) -> str:
    """The outcome in a few sentences. `msd` is the table that was checked."""
    compared = (
        "the exact MSD shifted by the step's computed bias, which is at most "
        f"{100 * msd.bias.abs().max():.2g} %"
    )
    failed = table[table.outcome == "disagrees"]
    if len(failed):
        worst = failed.loc[failed.z.abs().fillna(np.inf).idxmax()]
        return (
            f"SELF-CHECK FAILED: in {len(failed)} of {len(table)} cells the simulated MSD "
            f"disagrees with {compared}. It disagrees most at {particle_of(worst)}, "
            f"t = {worst.t_worst:g}: by {worst.deviation:+.2%}, or {worst.z:+.1f} standard errors "
            f"where {worst.z_limit:.1f} are allowed. Chance does this at most once in "
            f"{1 / FALSE_ALARM:,.0f} sweeps. Do not use these results."
        )
    checked = table[table.outcome == "agrees"]
    if checked.empty:
        return "Self-check not possible: one trajectory a cell gives no error bars."
    text = (
        f"Self-check passed: in {len(checked)} of {len(table)} cells the simulated MSD agrees with "
        f"{compared}. The largest deviation is {checked.z.abs().max():.1f} standard errors, "
        f"where {checked.z_limit[checked.z.abs().idxmax()]:.1f} are allowed."
    )
    if doubtful := (table.outcome == "doubtful").sum():
        text += f" In {doubtful} it is larger, as chance allows among so many cells."
    return text
