"""Many fits, in a row each."""

from collections.abc import Sequence

from ...output.columns import aligned
from ..fitting.findings import Findings
from ..fitting.judging.checks import LABELS
from ..theories import judge_theories
from .numbers import in_brief
from .text import lowest_order

_IN_BRIEF = ("velocity", "d_rot", "beta", "speed", "mass")


def row(findings: Findings, tolerance: float, until: float | None) -> list[str]:
    answers = findings.inertia
    detected = [kind for kind in answers if answers[kind] == "detected"]
    inertia = "both" if detected[1:] else detected[0] if detected else max(answers.values())
    quality = findings.quality
    if quality == "poor":
        misfits = findings.checks.query("verdict == 'poor'")["misfit"]
        quality = f"POOR: {LABELS[misfits.abs().idxmax()]} {100 * max(misfits, key=abs):+.0f} %"
    sizes = [in_brief(findings.parameters.loc[name]) for name in _IN_BRIEF]
    return [*sizes, inertia, simplest_theory(findings, tolerance, until), quality]


def simplest_theory(findings: Findings, tolerance: float, until: float | None) -> str:
    """The first that holds across the intervals."""
    theories = judge_theories(findings, tolerance, until)
    verdict, reason = theories.loc["overdamped", ["verdict", "reason"]]
    if verdict == "holds":
        return "overdamped"
    return "undetermined" if reason else lowest_order(theories) or "exact"


def table(rows: Sequence[Sequence[str]], confidence: float) -> str:
    poor = "\nWhere the fit is POOR the model does not describe the file, so trust none of its row."
    return (
        f"{aligned([['file', *_IN_BRIEF, 'inertia', 'theory', 'fit'], *rows])}\n\n"
        f"In each file's units, with {100 * confidence:g} % intervals; "
        "< is an upper bound and ? undetermined.\n"
        "The theory is the simplest that holds across them. --csv writes every parameter."
    ) + poor * any(row[-1].startswith("POOR") for row in rows)
