"""The summary of `iabp fit --each`: one row for each fit."""

from collections.abc import Sequence

from ...output.columns import aligned
from ..fitting.judging.checks import LABELS
from ..fitting.judging.verdict import TOGETHER
from ..fitting.stages import Findings
from ..theories import judge_theories
from .numbers import in_brief
from .text import MEMORY, simplest_theory

_IN_BRIEF = ("velocity", "d_rot", "beta", "speed", "mass")


def row(findings: Findings, tolerance: float, until: float | None) -> list[str]:
    answers = findings.verdict.inertia
    detected = [kind for kind in answers if answers[kind] == "detected"]
    inertia = "both" if detected[1:] else detected[0] if detected else max(answers.values())
    quality = findings.verdict.quality
    if quality == "poor":
        misfits = findings.verdict.checks.query("verdict == 'poor'")["misfit"]
        worst = (f"{LABELS[n]} {100 * misfits[n]:+.0f} %" for n in misfits.abs().nlargest().index)
        quality = f"POOR: {next(worst, TOGETHER)}"
    sizes = [in_brief(findings.parameters.loc[name]) for name in _IN_BRIEF]
    theory = simplest_theory(judge_theories(findings, tolerance, until))
    return [*sizes, inertia, theory, f"{findings.verdict.checked_until:.3g}", quality]


def table(rows: Sequence[Sequence[str]], confidence: float) -> str:
    lines = [
        aligned([["file", *_IN_BRIEF, "inertia", "theory", "checked", "fit"], *rows]),
        "",
        f"In each file's units, with {100 * confidence:g} % intervals; "
        "< is an upper bound and ? undetermined.",
        "The theory is the simplest that holds across the intervals. --csv writes every parameter.",
        "Each fit was checked up to the lag given, and is extrapolated beyond it.",
    ]
    if any({"rotational", "both"} & {*row} for row in rows):
        lines.append(f"On rotational inertia: {MEMORY}")
    if any(row[-1].startswith("POOR") for row in rows):
        lines.append(
            "Where the fit is POOR the model does not describe the file, so trust none of its row."
        )
    return "\n".join(lines)
