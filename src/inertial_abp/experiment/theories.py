"""Which theory is good enough for a fitted particle, wherever in its intervals it lies."""

import itertools
import math

import pandas as pd

from ..base import defaults, limits
from ..theory.validity.prediction import Experiment
from .fitting.stages import Findings

_MOST = {"beta": limits.BETA, "mass": limits.MASS, "chirality": limits.CHIRALITY, "d_rot": math.inf}
_COLUMNS = ["verdict", "error_low", "error_high", "until_low", "until_high", "reason"]


def judge_theories(findings: Findings, tolerance: float, until: float | None) -> pd.DataFrame:
    """A row for each usual theory and, if none holds, for the lowest Hermite order that does."""
    names, rows = list(defaults.THEORIES[:-1]), dict[str, tuple[object, ...]]()
    zero = [name for name in ("beta", "velocity") if findings.parameters.ci_high[name] == 0]
    if zero and findings.verdict.quality != "poor":
        reason = f"All of them, since {zero[0]} is fixed at 0."
        rows = dict.fromkeys(names, ("holds", 0.0, 0.0, math.inf, math.inf, reason))
    elif reason := _obstacle(findings):
        rows = dict.fromkeys(names, ("undetermined", *4 * [math.nan], reason))
    else:
        cases = _cases(findings.parameters)
        if (order := _order_for_all(cases, tolerance, until)) and order > 2:
            names.append(f"hermite_{order}")
        for theory in names:
            errors = [case.worst_error(theory, until) for case in cases]
            most = max(case.error_ceiling(theory, until) for case in cases)
            ends = [case.holds_until(theory, tolerance, until) for case in cases]
            verdict = "holds" if most <= tolerance else "undetermined"
            verdict = "fails" if max(ends) < math.inf else verdict
            reason = "Too many swings to resolve." if max(errors) <= tolerance < most else ""
            rows[theory] = verdict, min(errors), most, min(ends), max(ends), reason
    return pd.DataFrame.from_dict(rows, orient="index", columns=_COLUMNS).rename_axis("theory")


def _obstacle(findings: Findings) -> str:
    """Why the theories cannot be judged, or ""."""
    table = findings.parameters
    if findings.verdict.quality == "poor":
        return "None is recommended, since the fit is poor."
    ends = table[["ci_low", "ci_high"]].abs()
    unbounded = [name for name, most in _MOST.items() if not (ends.loc[name] < most).all()]
    if not table.ci_low["d_rot"] > 0 and "d_rot" not in unbounded:
        unbounded.append("d_rot")
    if not unbounded:
        return ""
    passive = "" if findings.swims else " The theories differ only for a particle that swims."
    return f"Undetermined: the data do not bound {', '.join(unbounded)}.{passive}"


def _cases(table: pd.DataFrame) -> list[Experiment]:
    """The best values and the corners of the intervals, the most inertial first.

    With chirality a theory's error need not grow with any one of them, so no corner is skipped.
    """
    low, best, high = table.ci_low, table.value, table.ci_high
    turns = sorted([abs(low["chirality"]), abs(high["chirality"])], reverse=True)
    if low["chirality"] < 0 < high["chirality"]:
        turns[1] = 0
    corners = itertools.product(
        # A larger D_r brings every failure sooner, so it goes with the larger β.
        [(high["beta"], high["d_rot"]), (low["beta"], low["d_rot"])],
        [high["speed"], low["speed"]],
        [high["mass"], low["mass"]],
        turns,
    )
    centre = ((best["beta"], best["d_rot"]), best["speed"], best["mass"], abs(best["chirality"]))
    return [
        Experiment(
            velocity=1 if math.isinf(speed) else speed * math.sqrt(d_rot),
            d_trans=0 if math.isinf(speed) else 1,
            d_rot=d_rot,
            rotation_time=beta / d_rot,
            translation_time=mass / d_rot,
            angular_velocity=chirality * d_rot,
        )
        for (beta, d_rot), speed, mass, chirality in dict.fromkeys([*corners, centre])
        if not math.isnan(beta + d_rot + speed + mass + chirality)
    ]


def _order_for_all(cases: list[Experiment], tolerance: float, until: float | None) -> int | None:
    lowest = cases[0].lowest_order(tolerance, until)
    for order in range(lowest, limits.HERMITE_ORDER + 1) if lowest else ():
        if all(case.error_ceiling(f"hermite_{order}", until) <= tolerance for case in cases):
            return order
    return None
