"""The full report of one fit."""

import math
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from ...base import limits
from ...output.columns import aligned
from ..fitting.inference.intervals import SIZES
from ..fitting.judging.checks import DIRECT, LABELS
from ..fitting.judging.verdict import Verdict
from ..fitting.stages import Findings
from ..theories import judge_theories
from .numbers import Units, in_brief, outward_range, parameter_table, with_error

_UNIT_AS = {"speed": "velocity", "turning_rate": "angular_velocity", "delay": "translation_time"}
_ANSWERS = {
    "good": "Yes, the fit is good. No misfit is detected.",
    "approximate": "Nearly: the fit is approximate, and its values can be used as far as checked.",
    "poor": "NO. The fit is poor, so trust none of the fitted values above.",
}
_SPELT_OUT = {
    "hermite_1": "hermite_1 (the paper's resummed formula)",
    "exact": f"none up to {limits.HERMITE_ORDER}; use exact",
}
MEMORY = (
    "What was seen is a turning rate with a memory. Inertia gives one, but so does steering or a "
    "torque that wanders, and tracks cannot tell these apart."
)


def report(findings: Findings, units: Units, truth: Mapping[str, float] | None = None) -> str:
    """The whole report except the `theory_table`, which takes seconds to compute."""
    sections = [
        parameter_table(findings, units, truth),
        _paragraphs(findings.notes, ""),
        _without_a_model(findings, units),
        _misfits(findings.verdict, units),
        _inertia(findings, units),
    ]
    return "\n\n".join(sections)


def simplest_theory(theories: pd.DataFrame) -> str:
    """The lowest order of the Hermite hierarchy that holds, which starts from overdamped."""
    holding = theories.index[theories["verdict"] == "holds"].drop("first_order", errors="ignore")
    if holding.empty:
        return "undetermined" if all(theories["reason"]) else "exact"
    return holding[0].replace("resummed", "hermite_1")


def _paragraphs(texts: Iterable[str], indent: str) -> str:
    return "\n".join(
        textwrap.fill(text, 96, initial_indent=indent, subsequent_indent=indent) for text in texts
    )


def _without_a_model(findings: Findings, units: Units) -> str:
    checks, rows = findings.verdict.checks, [["", "measured", "fitted", ""]]
    for name, row in checks[checks.index.isin(DIRECT)].iterrows():
        if math.isnan(row.measured):
            rows.append([LABELS[name], "none shows"])
            continue
        measured, decimals = with_error(row.measured, row.stderr)
        fitted = f"{row.fitted:z.{decimals}f}" if decimals >= 0 else f"{row.fitted:.4g}"
        cells = [measured, "" if fitted == "nan" else fitted, units.label(_UNIT_AS[name])]
        rows.append([LABELS[name], *cells, _lag(row, units), _mark(row)])
    is_noise = checks["measured"]["speed"] > 1.25 * findings.parameters["value"]["velocity"]
    is_noise &= findings.verdict.quality != "poor"
    text = f"Measured without the model\n{aligned(rows, indent=2)}"
    if is_noise:
        text += "\n  Much of that speed is noise, diffusion or other motion than swimming."
    return text


def _misfits(verdict: Verdict, units: Units) -> str:
    if "msd" not in verdict.checks.index:
        return f"Does the model fit? There are too few points to check: {verdict.quality}."
    rows = []
    for name, row in verdict.checks.drop(list(DIRECT), errors="ignore").iterrows():
        size = with_error(100 * row.misfit, max(100 * row.misfit_stderr, 0.1))[0]
        size = f"{size} %" if size.startswith("-") else f"+{size} %"
        rows.append([LABELS[name], size, _lag(row, units), _mark(row)])
    lag = units.lag(verdict.checked_until)
    reach = f"Checked up to a lag of {lag}; whatever concerns longer ones is extrapolated."
    answer, remarks = _ANSWERS[verdict.quality], _paragraphs([reach, *verdict.causes], "  ")
    return f"Does the model fit? {answer}\n{aligned(rows, indent=2)}\n{remarks}"


def _lag(check: Any, units: Units) -> str:
    return "" if math.isnan(check.t) else f"at a lag of {units.lag(check.t)}"


def _mark(check: Any) -> str:
    return "" if check.verdict == "good" else check.verdict


def _inertia(findings: Findings, units: Units) -> str:
    table, rows = findings.parameters, []
    for kind, answer in findings.verdict.inertia.items():
        time, number = SIZES[kind]
        name = time if table.status[number] == "undetermined" else number  # D_r may be unknown
        size = in_brief(table.loc[name])
        amount = f"{name} {'' if size[0] == '<' else '= '}{size} {units.label(name)}"
        is_known = size != "?" and answer != "fixed" and findings.verdict.quality != "poor"
        rows.append([kind, answer, amount if is_known else ""])
    remark = ""
    if findings.verdict.inertia["rotational"] == "detected":
        remark = _paragraphs([MEMORY], "  ")
    return f"Is there inertia?\n{aligned(rows, indent=2)}\n{remark}".rstrip()


def theory_table(findings: Findings, tolerance: float, until: float | None, units: Units) -> str:
    theories, checked = judge_theories(findings, tolerance, until), findings.verdict.checked_until
    span = "" if until is None else f" up to t = {until:g}"
    question = f"Which theory gives the MSD within {100 * tolerance:g} %{span}?"
    if all(reasons := theories["reason"]):
        return f"{question}\n{_paragraphs(reasons.unique(), '  ')}"
    rows = [["theory", "worst error", "verdict", "holds"]]
    for name, row in theories.iterrows():
        # Digits beyond the eighth decimal are the theories' rounding errors.
        errors = outward_range(round(100 * row.error_low, 8), round(100 * row.error_high, 8))
        lasting = _lasting(row.until_low, row.until_high, units.time)
        latest = row.until_high if row.verdict == "fails" else min(row.until_low, until or math.inf)
        mark = row.reason or ("extrapolated" if latest > checked else "")
        rows.append([name, f"{errors} %", row.verdict, lasting, mark])
    answer = simplest_theory(theories)
    return (
        f"{question}\n{aligned(rows, indent=2)}\n"
        f"  Lowest order that holds across the intervals: {_SPELT_OUT.get(answer, answer)}\n"
        "  Each theory is given the fitted mass and chirality; only its treatment of β differs.\n"
        f"  The tracks confirm the model only up to t = {units.lag(checked)}."
    )


def _lasting(first: float, last: float, unit: str) -> str:
    if first == math.inf:
        return "throughout"
    if last == 0:
        return "not even at first"
    if last < math.inf:
        return f"until t = {outward_range(first, last)} {unit}"
    least = outward_range(first, first).split()[0]
    return f"at least until t = {least} {unit}" if first else "perhaps not at all"
