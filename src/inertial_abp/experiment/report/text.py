"""One fit in full."""

import math
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from ...base import limits
from ...output.columns import aligned
from ..fitting.findings import Findings
from ..fitting.inference.intervals import SIZES
from ..fitting.judging.checks import DIRECT, LABELS
from .numbers import Units, in_brief, outward_range, parameter_table, with_error

_UNIT_AS = {"speed": "velocity", "turning_rate": "angular_velocity", "delay": "translation_time"}
_ANSWERS = {
    "good": "Yes, the fit is good. No misfit is detected.",
    "approximate": "Nearly: the fit is approximate, and its values can be used.",
    "poor": "NO. The fit is poor, so trust none of the fitted values above.",
}


def report(findings: Findings, units: Units, truth: Mapping[str, float] | None = None) -> str:
    """All but the `theory_table`, which takes seconds."""
    sections = [
        parameter_table(findings, units, truth),
        _paragraphs(findings.notes, ""),
        _without_a_model(findings.checks, units),
        _misfits(findings, units),
        _inertia(findings, units),
    ]
    return "\n\n".join(sections)


def lowest_order(theories: pd.DataFrame) -> str:
    """Of the Hermite hierarchy that holds, or ""."""
    holding = theories.index[theories["verdict"] == "holds"].drop(
        ["overdamped", "first_order"], errors="ignore"
    )
    return holding[0].replace("resummed", "hermite_1") if len(holding) else ""


def _paragraphs(texts: Iterable[str], indent: str) -> str:
    return "\n".join(
        textwrap.fill(text, 96, initial_indent=indent, subsequent_indent=indent) for text in texts
    )


def _without_a_model(checks: pd.DataFrame, units: Units) -> str:
    rows = [["", "measured", "fitted", ""]]
    for name, row in checks[checks.index.isin(DIRECT)].iterrows():
        if math.isnan(row.measured):
            rows.append([LABELS[name], "none shows"])
            continue
        measured, decimals = with_error(row.measured, row.stderr)
        fitted = (
            f"{round(row.fitted, decimals) + 0.0:.{decimals}f}"
            if decimals >= 0
            else f"{row.fitted:.4g}"
        )
        rows.append([LABELS[name], measured, fitted, units.label(_UNIT_AS[name]), _mark(row)])
    return f"What needs no model\n{aligned(rows, indent=2)}"


def _misfits(findings: Findings, units: Units) -> str:
    if "msd" not in findings.checks.index:
        return f"Does the model fit? There are too few points to check: {findings.quality}."
    rows = []
    for name, row in findings.checks.drop(list(DIRECT), errors="ignore").iterrows():
        size = with_error(100 * row.misfit, max(100 * row.misfit_stderr, 0.1))[0]
        unit = "frame" if (row.t, units.time) == (1, "frames") else units.time
        lag = "" if math.isnan(row.t) else f"at a lag of {row.t:.3g} {unit}"
        rows.append([LABELS[name], f"{'+' * (size[0] != '-')}{size} %", lag, _mark(row)])
    lines = [f"Does the model fit? {_ANSWERS[findings.quality]}", aligned(rows, indent=2)]
    return "\n".join(filter(None, [*lines, _paragraphs(findings.causes, "  ")]))


def _mark(check: Any) -> str:
    return "" if check.verdict == "good" else check.verdict


def _inertia(findings: Findings, units: Units) -> str:
    table, rows = findings.parameters, []
    for kind, answer in findings.inertia.items():
        time, number = SIZES[kind]
        name = time if table.status[number] == "undetermined" else number  # D_r may be unknown
        size = in_brief(table.loc[name])
        amount = f"{name} {'' if size[0] == '<' else '= '}{size} {units.label(name)}"
        is_known = size != "?" and answer != "fixed" and findings.quality != "poor"
        rows.append([kind, answer, amount * is_known])
    return f"Is there inertia?\n{aligned(rows, indent=2)}"


def theory_table(theories: pd.DataFrame, tolerance: float, until: float | None, unit: str) -> str:
    span = "at any time" if until is None else f"up to t = {until:g}"
    question = f"Which theory gives the MSD within {100 * tolerance:g} % {span}?"
    if reason := theories["reason"].iloc[0]:
        return f"{question}\n{_paragraphs([reason], '  ')}"
    rows = [["theory", "worst error", "verdict", "holds"]]
    for name, row in theories.iterrows():
        # Less than this is the theories' own rounding.
        errors = outward_range(round(100 * row.error_low, 8), round(100 * row.error_high, 8))
        rows.append(
            [name, f"{errors} %", row.verdict, _lasting(row.until_low, row.until_high, span, unit)]
        )
    answer = lowest_order(theories) or f"none up to {limits.HERMITE_ORDER}; use exact"
    answer += " (the paper's resummed formula)" * (answer == "hermite_1")
    return (
        f"{question}\n{aligned(rows, indent=2)}\n"
        f"  Lowest order that holds across the intervals: {answer}\n"
        "  Each theory is given the fitted mass and chirality; only its treatment of β differs."
    )


def _lasting(first: float, last: float, span: str, unit: str) -> str:
    if first == math.inf:
        return span
    if last == 0:
        return "not even at first"
    if last < math.inf:
        return f"until t = {outward_range(first, last)} {unit}"
    return (
        f"at least until t = {outward_range(first, first).split()[0]} {unit}"
        if first
        else "perhaps not at all"
    )
