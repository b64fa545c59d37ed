"""All that a fit finds, in the user's units."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True, eq=False)
class Findings:
    parameters: pd.DataFrame  # by name: value, ci_low, ci_high, status
    confidence: float
    quality: str  # good, approximate or poor
    swims: bool
    inertia: dict[str, str]  # detected, not detected, undetermined or fixed, for either kind
    curves: pd.DataFrame
    comparisons: pd.DataFrame  # of each check at each lag
    checks: pd.DataFrame  # by name, the worst of those
    points: pd.DataFrame  # the tracks, with `set_aside`
    notes: tuple[str, ...]  # what was done to the tracks, and what they cannot tell
    causes: tuple[str, ...]  # of a misfit, each with the next step
