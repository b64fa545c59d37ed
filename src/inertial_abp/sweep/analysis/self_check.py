"""Does the simulated MSD agree with the exact one, in every cell and at every time?"""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...base.particle import Grid
from ...theory import catalogue

FALSE_ALARM = 1e-4  # the chance that a correct sweep fails anywhere, at most
_ROUNDING = 1e-6  # relative error allowed for the kernel's float32 arithmetic


def self_check_table(msd: pd.DataFrame, grid: Grid) -> pd.DataFrame:
    """For each cell, the time at which the MSD strays most from the scheme's computed mean."""
    msd = msd[msd.t > 0]
    expected = catalogue.msd(msd.t, grid.at(msd.beta, msd.speed), "exact") * (1 + msd.bias)
    # r² is skewed: a sample that happens to be low also underestimates its own error.
    stderr = msd.stderr * np.maximum(1, expected / msd.msd) + _ROUNDING * expected
    rows = msd[["beta", "speed"]].assign(
        t_worst=msd.t,
        deviation=msd.msd / expected - 1,
        z=(msd.msd - expected) / stderr,
        # Bonferroni's bound holds however the times are correlated.
        z_limit=-stdtrit(msd.blocks - 1, FALSE_ALARM / (2 * len(msd))),
    )
    worst = rows.z.abs().fillna(np.inf).groupby([rows.beta, rows.speed], sort=False).idxmax()
    table = rows.loc[worst].reset_index(drop=True)
    outcomes = [table.z.abs() <= table.z_limit, msd.blocks[worst].to_numpy() < 2]
    table["outcome"] = np.select(outcomes, ["agrees", "unchecked"], "disagrees")
    return table


def describe(table: pd.DataFrame) -> str:
    """The outcome in a sentence."""
    failed = table[table.outcome == "disagrees"]
    if len(failed):
        worst = failed.loc[failed.z.abs().fillna(np.inf).idxmax()]
        return (
            f"SELF-CHECK FAILED: the simulated MSD disagrees with the exact one in {len(failed)} "
            f"of {len(table)} cells, most at beta = {worst.beta:g}, speed = {worst.speed:g}, "
            f"t = {worst.t_worst:g}: by {worst.deviation:+.2%}, or {worst.z:+.1f} standard errors "
            f"where {worst.z_limit:.1f} are allowed. Chance does this at most once in "
            f"{1 / FALSE_ALARM:,.0f} sweeps. Do not use these results."
        )
    checked = table[table.outcome == "agrees"]
    if checked.empty:
        return "Self-check not possible: one trajectory a cell gives no error bars."
    return (
        f"Self-check passed: in {len(checked)} of {len(table)} cells the simulated MSD agrees with "
        f"the exact one. The largest deviation is {checked.z.abs().max():.1f} standard errors, "
        f"where {checked.z_limit.min():.1f} are allowed."
    )
