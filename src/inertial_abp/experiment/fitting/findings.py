"""All that a fit finds, in the user's units."""

from dataclasses import dataclass

import pandas as pd

from .misfit import Misfit

__all__ = ["Findings", "Misfit"]


@dataclass(frozen=True, eq=False)
class Findings:
    parameters: pd.DataFrame  # by name: value, ci_low, ci_high, status
    curves: pd.DataFrame
    tracks: pd.DataFrame
    confidence: float
    swims: bool
    inertia: dict[str, str]  # "rotational", "translational", "any": yes, no, undetermined or fixed
    misfits: tuple[Misfit, ...]
    marker_offset: float | None  # radians from the marker to the direction of swimming
    mirrored: bool | None
    angle_is_axis: bool
    flips: int  # frames set aside or turned back
    notes: tuple[str, ...]

    @property
    def poor_fit(self) -> bool:
        return any(misfit.poor for misfit in self.misfits)
