"""Which theory is good enough for a fitted particle, wherever in its intervals it lies."""

import itertools
import math
from decimal import ROUND_DOWN, ROUND_UP, Context

import pandas as pd

from ..base import defaults, limits
from ..experiment.fitting.findings import Findings
from ..theory.prediction import Experiment
from .fit_table import print_aligned

_MOST = {"beta": limits.BETA, "mass": limits.MASS, "chirality": limits.CHIRALITY, "d_rot": math.inf}


def print_verdict(findings: Findings, tolerance: float, until: float | None, unit: str) -> None:
    span = "at any time" if until is None else f"up to t = {until:g}"
    print(f"\nWhich theory gives the MSD within {100 * tolerance:g} % {span}?")
    if obstacle := _obstacle(findings):
        print(f"  {obstacle}")
        return
    cases = _cases(findings.parameters)
    enough = _order_for_all(cases, tolerance, until)
    higher = [f"hermite_{enough}"] if enough and enough > 2 else []
    rows = [["theory", "worst error", "verdict", "holds"]]
    for theory in [*defaults.THEORIES[:-1], *higher]:
        # Less than this is the theories' own rounding.
        errors = [round(100 * case.worst_error(theory, until), 8) for case in cases]
        ends = [case.holds_until(theory, tolerance, until) for case in cases]
        verdict = "holds" if min(ends) == math.inf else "undetermined"
        verdict = "fails" if max(ends) < math.inf else verdict
        rows.append([theory, f"{_range(errors)} %", verdict, _lasting(ends, span, unit)])
    print_aligned(rows, indent=2)
    answer = f"hermite_{enough}" if enough else f"none up to {limits.HERMITE_ORDER}; use exact"
    paper = " (the paper's resummed formula)" * (enough == 1)
    print(f"  Lowest order that holds across the intervals: {answer}{paper}")
    print("  Each theory is given the fitted mass and chirality; only its treatment of β differs.")


def simplest_theory(findings: Findings, tolerance: float, until: float | None) -> str:
    """The first that holds across the intervals."""
    if _obstacle(findings):
        return "undetermined"
    cases = _cases(findings.parameters)
    if all(case.worst_error("overdamped", until) <= tolerance for case in cases):
        return "overdamped"
    order = _order_for_all(cases, tolerance, until)
    return f"hermite_{order}" if order else "exact"


def _obstacle(findings: Findings) -> str:
    """Why the theories cannot be judged, or ""."""
    table = findings.parameters
    if table.ci_high["beta"] == 0:
        return "All of them, since beta is fixed at 0."
    if table.ci_high["velocity"] == 0:
        return "All of them, since velocity is fixed at 0."
    ends = table[["ci_low", "ci_high"]].abs()
    unbounded = [name for name, most in _MOST.items() if not (ends.loc[name] < most).all()]
    if not table.ci_low["d_rot"] > 0 and "d_rot" not in unbounded:
        unbounded.append("d_rot")
    if not unbounded:
        return ""
    passive = "\n  The theories differ only for a particle that swims." * (not findings.swims)
    return f"Undetermined: the data do not bound {', '.join(unbounded)}.{passive}"


def _cases(table: pd.DataFrame) -> list[Experiment]:
    """The best values and the corners of the intervals, the most inertial first.

    With chirality a theory's error need not grow with any one of them, so no corner is skipped.
    """
    low, high = table.ci_low, table.ci_high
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
    best = table.value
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
    if (lowest := cases[0].lowest_order(tolerance, until)) is None:
        return None
    for order in range(lowest, limits.HERMITE_ORDER + 1):
        if all(case.worst_error(f"hermite_{order}", until) <= tolerance for case in cases):
            return order
    return None


def _range(values: list[float]) -> str:
    return " to ".join(dict.fromkeys([_rounded(min(values)), _rounded(max(values), ROUND_UP)]))


def _rounded(value: float, rounding: str = ROUND_DOWN) -> str:
    """To two digits. Ranges are rounded outwards, so that they promise no more than is known."""
    return f"{float(Context(2, rounding).create_decimal(str(value))):g}"


def _lasting(ends: list[float], span: str, unit: str) -> str:
    if min(ends) == math.inf:
        return span
    if max(ends) == 0:
        return "not even at first"
    if max(ends) < math.inf:
        return f"until t = {_range(ends)} {unit}"
    return f"at least until t = {_rounded(min(ends))} {unit}" if min(ends) else "perhaps not at all"
