"""What a fit found, in words: in full for one fit, or in a row for each of many."""

import math
import textwrap
from collections.abc import Mapping, Sequence

from ..experiment.fitting.findings import Findings, Misfit
from .fit_table import Units, in_brief, print_aligned, print_parameters
from .fit_verdict import simplest_theory

_IN_BRIEF = ("velocity", "d_rot", "beta", "speed", "mass")
_KINDS = {"rotational": "beta", "translational": "mass"}
_TIMES = {"rotational": "rotation_time", "translational": "translation_time"}


def print_findings(findings: Findings, units: Units, truth: Mapping[str, float] | None) -> None:
    print()
    print_parameters(findings, units, truth)
    if remarks := [*_of_angles(findings), *findings.notes]:
        print("", *(textwrap.fill(remark, 96) for remark in remarks), sep="\n")
    _print_inertia(findings, units)
    _print_misfits(findings, units)


def summary(findings: Findings, tolerance: float, until: float | None) -> list[str]:
    table = findings.parameters
    detected = [kind for kind in _KINDS if findings.inertia[kind] == "yes"]
    inertia = "both" if detected[1:] else detected[0] if detected else findings.inertia["any"]
    quality = "no misfit" if findings.misfits else "unchecked"
    if poor := [misfit for misfit in findings.misfits if misfit.poor]:
        worst = max(poor, key=lambda misfit: abs(misfit.percent))
        quality = f"POOR: {worst.quantity} {worst.percent:+.0f} %"
    theory = simplest_theory(findings, tolerance, until)
    return [*(in_brief(table.loc[name]) for name in _IN_BRIEF), inertia, theory, quality]


def print_summaries(rows: Sequence[Sequence[str]], confidence: float) -> None:
    print()
    print_aligned([["file", *_IN_BRIEF, "inertia", "theory", "fit"], *rows])
    print(
        f"\nIn each file's units, with {100 * confidence:g} % intervals; "
        "< is an upper bound and ? undetermined."
        "\nThe theory is the simplest that holds across them. --csv writes every parameter."
    )
    if any(row[-1].startswith("POOR") for row in rows):
        print(
            "Where the fit is POOR the model does not describe the file, so trust none of its row."
        )


def _of_angles(findings: Findings) -> list[str]:
    remarks = []
    if findings.angle_is_axis:
        remarks.append("The angle was taken as an axis, known up to half a turn.")
    if findings.marker_offset is not None:
        mirrored = ", once its sense is reversed" * bool(findings.mirrored)
        degrees = round(math.degrees(findings.marker_offset))
        remarks.append(f"The particle swims at {degrees}° to the measured angle{mirrored}.")
    if "angle_noise" in findings.parameters.index:
        remarks.append(f"Frames set aside or turned back as head–tail flips: {findings.flips:,}.")
    return remarks


def _print_inertia(findings: Findings, units: Units) -> None:
    print("\nIs there inertia?")
    table, rows = findings.parameters, []
    for kind, name in _KINDS.items():
        answer = findings.inertia[kind]
        words = {"yes": "detected", "no": "not detected"}.get(answer, answer)
        if table.status[name] == "undetermined":
            name = _TIMES[kind]  # which may be known though D_r is not
        size = in_brief(table.loc[name])
        amount = f"{name} {'' if size[0] == '<' else '= '}{size} {units.label(name)}"
        rows.append([kind, words, "" if size == "?" or answer == "fixed" else amount])
    print_aligned(rows, indent=2)
    if findings.inertia["any"] == "yes" and "yes" not in map(findings.inertia.get, _KINDS):
        print("  There is inertia of one kind or the other, but the data cannot tell which.")


def _print_misfits(findings: Findings, units: Units) -> None:
    if not findings.misfits:
        print("\nDoes the model fit? There are too few points to check.")
        return
    print(f"\nDoes the model fit? {'NO.' if findings.poor_fit else 'No misfit is detected.'}")
    print_aligned([_misfit(misfit, units) for misfit in findings.misfits], indent=2)
    if findings.poor_fit:
        print(
            "  Every interval and verdict here assumes the model, so none can be trusted. Walls,\n"
            "  collisions, tumbles or unlike particles are common causes; see --plot."
        )


def _misfit(misfit: Misfit, units: Units) -> list[str]:
    decimals = sum(misfit.stderr < bound for bound in (5, 0.1, 0.01))
    size = f"{misfit.percent:+.{decimals}f} ± {misfit.stderr:.{decimals}f} %"
    lag = f"{misfit.t:.3g}"
    unit = "frame" if (lag, units.time) == ("1", "frames") else units.time
    return [misfit.quantity, size, f"at a lag of {lag} {unit}", "poor" * misfit.poor]
