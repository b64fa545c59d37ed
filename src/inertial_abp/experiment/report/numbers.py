"""A fit's parameters as text: their units and their digits."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_UP, Context
from typing import Any

from ...output.columns import aligned
from ..fitting.model.parameters import DIMENSIONS
from ..fitting.stages import Findings
from ..tracks.account import Account

_SYMBOLS = {
    "velocity": "U",
    "d_trans": "D_t",
    "d_rot": "D_r",
    "rotation_time": "I/γ",
    "translation_time": "M/ξ",
    "angular_velocity": "⟨ω⟩",
    "beta": "I·D_r/γ",
    "speed": "U/√(D_t·D_r)",
    "mass": "M·D_r/ξ",
    "chirality": "⟨ω⟩/D_r",
    "d_eff": "D_eff",
}


@dataclass(frozen=True)
class Units:
    """Each is "" unless every file names it."""

    length: str = ""
    time: str = ""

    @classmethod
    def of(cls, accounts: Sequence[Account]) -> "Units":
        return cls(min(a.length_unit for a in accounts), min(a.time_unit for a in accounts))

    def label(self, name: str) -> str:
        lengths, times = DIMENSIONS[name]
        length, time = self.length or "length", self.time or "time"
        top = "rad" if name.startswith("ang") else ["", length, f"{length}²"][lengths]
        if times < 0:
            return f"{top or 1}/{time.replace('frames', 'frame')}"
        return time if times else top

    def lag(self, t: float) -> str:
        return f"{t:.3g} {'frame' if (t, self.time) == (1, 'frames') else self.time}".strip()


def parameter_table(findings: Findings, units: Units, truth: Mapping[str, float] | None) -> str:
    heading = f"{100 * findings.confidence:g} % interval"
    rows = [["", "", *(["truth"] if truth else []), "value", heading, "unit", ""]]
    for row in findings.parameters.itertuples():
        name = str(row.Index)
        if name == "beta":
            rows.append([])
        true = [f"{truth[name]:.4g}"] if truth else []
        marks = [] if row.status == "measured" else [row.status]
        if name in findings.verdict.extrapolated and row.status in ("measured", "upper bound"):
            marks.append("extrapolated")
        cells = [_value(row), _interval(row), units.label(name), ", ".join(marks)]
        rows.append([name, _SYMBOLS.get(name, ""), *true, *cells])
    return aligned(rows)


def in_brief(row: Any) -> str:
    """A parameter's value and interval, as one entry of a table."""
    if row.status == "measured":
        return f"{_value(row)} ({_interval(row)})"
    return f"{_value(row)} (fixed)" if row.status == "fixed" else _value(row)


def _value(row: Any) -> str:
    if row.status == "undetermined":
        return "?"
    if row.status == "upper bound":
        return f"< {_rounded(row.ci_high, row)}"
    return _rounded(row.value, row)


def _interval(row: Any) -> str:
    if row.status == "fixed" or math.isnan(row.ci_high - row.ci_low):
        return ""
    if row.ci_high == math.inf:
        return "" if row.ci_low in (0, -math.inf) else f"{_rounded(row.ci_low, row)} or more"
    if row.ci_low == -math.inf:
        return f"{_rounded(row.ci_high, row)} or less"
    return f"{_rounded(row.ci_low, row)} to {_rounded(row.ci_high, row)}"


def _rounded(number: float, row: Any) -> str:
    """Round so that the interval's width has two digits, and the number at least two."""
    if number == 0 or not math.isfinite(number):
        return f"{number + 0.0:g}"
    width, digits = row.ci_high - row.ci_low, 2
    if 0 < width < math.inf:
        digits += max(0, math.floor(math.log10(abs(number))) - math.floor(math.log10(width)))
    text = f"{number:#.{digits}g}" if width else f"{number:g}"
    if "e+" in text and abs(number) < 1e6:
        return f"{float(text):.0f}"
    return text.rstrip(".")


def with_error(value: float, stderr: float) -> tuple[str, int]:
    """`value ± stderr` as text, and its number of decimals, or −1 for scientific notation.

    The error has two digits, or one if its first digit is 3 or more.
    """
    decimals = max(0, -math.floor(math.log10(stderr / 3))) if 0 < stderr < math.inf else 0
    if decimals > 6:
        return f"{value:.4g} ± {stderr:.2g}", -1
    return f"{value:.{decimals}f} ± {stderr:.{decimals}f}", decimals


def outward_range(low: float, high: float) -> str:
    """To two digits, rounded outwards so that it promises no more than is known."""
    ends = (
        Context(2, way).create_decimal(str(end))
        for end, way in [(low, ROUND_DOWN), (high, ROUND_UP)]
    )
    return " to ".join(dict.fromkeys(f"{float(end):g}" for end in ends))
