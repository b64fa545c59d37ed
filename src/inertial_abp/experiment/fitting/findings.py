"""All that a fit finds, in the user's units."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True, eq=False)
class Findings:
    parameters: pd.DataFrame  # by name: value, ci_low, ci_high, status
    confidence: float
    swims: bool
    points: pd.DataFrame  # the tracks, with `set_aside`
    notes: tuple[str, ...]  # what was done to the tracks, and what they cannot tell
    quality: str  # this and the rest are a `Verdict`'s
    inertia: dict[str, str]
    curves: pd.DataFrame
    comparisons: pd.DataFrame
    checks: pd.DataFrame
    causes: tuple[str, ...]
