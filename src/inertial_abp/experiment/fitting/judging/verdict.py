"""Grade the fit from its checks, decide what it may claim, and name the causes of a misfit."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....base.arrays import Floats, Integers
from ..inference.detection import INERTIAS, Detection
from ..inference.intervals import SIZES
from ..model.parameters import CAMERA_MEMORY
from ..search.frame_rate import Sampled
from .checks import LABELS, SURE, compare
from .flow import move_together

GRADES = ("good", "approximate", "poor")
# A check is approximate if its relative misfit is _APPROXIMATE more than chance explains.
# To be poor it must be _BEYOND_DOUBT more, and must also pass one of the limits below.
_APPROXIMATE, _BEYOND_DOUBT = 0.05, 0.1
# The fitted values are wrong by about as much as the curves are. If the particles differ, the
# values are averages, and beyond _TOO_UNLIKE those describe none of the particles.
_POOR, _TOO_UNLIKE = 0.25, 0.3
# Heavy tails hardly change the values, so they have no limit, with one exception. If the fitted
# steps have nearly one length, that is the evidence for swimming, and the data must agree.
# ⟨r⁴⟩/⟨r²⟩² is 1 for steps of one length, and 2 for Gaussian ones.
_EVEN, _TOO_UNEVEN = 1.5, 0.5
_NEGLIGIBLE = 0.1  # beta or mass that is surely below this counts as none
_REACHED = 0.1  # D_eff was checked if the MSD came this close to its line
TOGETHER = "the particles move together"  # the only cause of a poor fit with no row in checks
_WHY_TOGETHER = (
    "as in a flow that changes or a flock. If they were filmed together, subtract their mean step "
    "in each frame, and fit again. Separate recordings that start alike look the same, and "
    "subtracting would spoil them: save a file for each and use --each, or tell them apart in a "
    "column named video."
)


class Verdict(NamedTuple):
    quality: str
    inertia: dict[str, str]  # detected, not detected, undetermined or fixed, for either kind
    curves: pd.DataFrame
    comparisons: pd.DataFrame  # of each check at each lag
    checks: pd.DataFrame  # for each check, its worst comparison
    causes: tuple[str, ...]  # of a misfit, each with the next step
    checked_until: float  # the longest lag at which the MSD was judged; 0 if none
    extrapolated: list[str]  # the parameters that belong to longer lags


def judge(
    sampled: Sampled, found: Detection, parameters: pd.DataFrame, times: Floats, videos: Integers
) -> Verdict:
    """`times` and `videos` have a value for each row of the user's table."""
    recording, frame, p = sampled.recording, sampled.recording.time_unit, found.simplest.named
    curves, comparisons = compare(sampled, found.simplest.p)
    if found.speed_stderr:  # neither mass nor the tracked point's offset was fitted
        comparisons.loc[comparisons["name"] == "delay", ["fitted", "misfit"]] = np.nan
    comparisons = _graded(comparisons, frame)
    checks = _worst(comparisons)
    # A recording that is too short to check is not called good.
    at_best = "good" if "msd" in checks.index else "approximate"
    quality = max([at_best, *checks["verdict"]], key=GRADES.index)
    causes = list(_causes(comparisons, "swimming" in found.detected, frame))
    # A flow passes for swimming or for mass, unless angles show what the motion follows.
    is_claimed = not found.is_passive or "translational" in found.detected
    if is_claimed and not recording.has_angles and move_together(recording, times, videos, p):
        quality, causes = "poor", [f"{TOGETHER.capitalize()}, {_WHY_TOGETHER}", *causes]
    if quality == "poor" and parameters["status"].eq("fixed").any():
        causes.append("A value that you fixed may be wrong; try without it.")
    if quality == "poor" and not causes:
        causes.append("No common cause shows. The figure gives the lags at which the model fails.")
    inertia = _inertia(found, parameters, quality, frame)
    msd = comparisons[comparisons["name"] == "msd"]
    diffusive = 4 * parameters["value"]["d_eff"] * msd["t"]
    is_reached = (msd["fitted"] / diffusive - 1).abs().tail(1).lt(_REACHED).any()
    reach = max(msd["t"], default=0.0), [] if is_reached else ["d_eff"]
    return Verdict(quality, inertia, curves, comparisons, checks, tuple(causes), *reach)


def _graded(comparisons: pd.DataFrame, frame: float) -> pd.DataFrame:
    """Add a column `verdict`. `frame` is the time between the frames that were used."""
    name, beyond = comparisons["name"], _beyond_chance(comparisons)
    is_tail = name.isin(["step_spread", "turn_spread"]) & (comparisons["misfit"] > 0)
    limit = np.where(is_tail, np.inf, _POOR)
    limit[is_tail & name.eq("step_spread") & (comparisons["fitted"] < _EVEN)] = _TOO_UNEVEN
    limit[name.eq("unlike_moves")] = _TOO_UNLIKE
    # Lags that thinning has removed from the fit cannot make it poor.
    limit[name.eq("predictability") & (comparisons["t"] < 0.99 * frame)] = np.inf
    is_poor = (beyond > _BEYOND_DOUBT) & (comparisons["misfit"].abs() > limit)
    grade = (beyond > _APPROXIMATE).astype(int) + is_poor
    return comparisons.assign(verdict=np.array(GRADES)[grade])


def _worst(comparisons: pd.DataFrame) -> pd.DataFrame:
    """Each check at the lag of its largest significant misfit, or else of its smallest error."""
    beyond = _beyond_chance(comparisons)
    size = beyond.where(beyond > 0, -comparisons["misfit_stderr"])
    order = np.lexsort((size, comparisons["verdict"].map(GRADES.index)))
    table = comparisons.iloc[order].drop_duplicates("name", keep="last").set_index("name")
    columns = ["measured", "stderr", "fitted", "t", "misfit", "misfit_stderr", "verdict"]
    return table.loc[[name for name in LABELS if name in table.index], columns]


def _inertia(
    found: Detection, parameters: pd.DataFrame, quality: str, frame: float
) -> dict[str, str]:
    def answer(kind: str) -> str:
        time, number = (parameters.loc[name] for name in SIZES[kind])
        if "fixed" in (time["status"], number["status"]):
            return "fixed"
        if quality == "poor":
            return "undetermined"
        if kind in found.detected:
            return "detected"
        # Without a D_r there is no β or μ. Inertia then counts as none if the camera would hide it.
        is_brief = np.isnan(number["value"]) and time["ci_high"] < 2 * CAMERA_MEMORY * frame
        return "not detected" if is_brief or number["ci_high"] < _NEGLIGIBLE else "undetermined"

    return {kind: answer(kind) for kind in INERTIAS}


def _causes(comparisons: pd.DataFrame, swims: bool, frame: float) -> Iterator[str]:
    off = comparisons[comparisons["verdict"] != "good"]
    more, less = (set(off["name"][sign * off["misfit"] > 0]) for sign in (1, -1))
    if "step_in_pixels" in less:
        yield "The steps are far under a pixel. Track to a fraction of a pixel, or film for longer."
    if "predictability" in more:
        yield (
            "The tracks look smoothed or interpolated, or the particle vibrates. Fit the raw "
            "positions if you have them."
        )
    if "unlike_turning" in more:
        yield "The particles turn at unlike rates, or in both senses, so fit each by itself."
    elif "unlike_moves" in more:
        yield "The particles are unlike, so the values are averages. Fit each kind by itself."
    # The camera's tails fade within a few frames. A swimmer's own do not.
    elif swims and "turn_spread" in set(off["name"][(off["t"] > 3 * frame) & (off["misfit"] > 0)]):
        yield (
            "The particles turn in bursts, as in tumbles or collisions. Then d_rot is at best "
            "the rate at which they lose their direction; to fit the runs, cut the tracks there."
        )
    elif more & {"step_spread", "turn_spread"} and "poor" not in set(off["verdict"]):
        yield "The steps have heavier tails than the model's, which hardly moves the values."
    if "force" in more:
        yield "A force pulls the particles back, as a trap or neighbours do. The model has none."
    elif "msd" in less:
        yield (
            "The particles spread less than free ones would, as between walls or neighbours. "
            "Try a wall_margin, or tracks of lone particles."
        )


def _beyond_chance(comparisons: pd.DataFrame) -> pd.Series:
    return comparisons["misfit"].abs() - SURE * comparisons["misfit_stderr"]
