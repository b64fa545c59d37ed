"""What a sweep found, in a few lines. Every number in them is read from a table."""

from typing import Any

import pandas as pd

from ..analysis.self_check import describe


def findings(
    config: dict[str, Any],
    msd: pd.DataFrame,
    validity: pd.DataFrame,
    boundary: pd.DataFrame,
    check: pd.DataFrame,
) -> list[str]:
    """Paragraphs that read as plain text and as reStructuredText."""
    speed, tolerance, times = boundary.speed.max(), config["tolerance"], msd.t[msd.t > 0]
    rows = boundary[(boundary.speed == speed) & (boundary.tolerance == tolerance)]
    failing = validity[(validity.speed == speed) & (validity.error_exact > tolerance)]
    reaches = [
        f"- {row.theory:<12}{_reach(row)}{_duration(failing[failing.theory == row.theory])}"
        for row in rows.itertuples()
        if row.theory != "exact" or len(rows) == 1
    ]
    extras = "".join(f", {key} = {config[key]:g}" for key in ("mass", "chirality") if config[key])
    roots = " The config and the figures give its square root." * (
        config["beta_definition"] == "sqrt"
    )
    bias = msd.bias.abs().max()
    excess = f", which is MORE than max_bias = {config['max_bias']:g}" * bool(
        bias > config["max_bias"]
    )
    return [
        f"At Ū = {speed:g}{extras} and {times.min():g} ≤ t ≤ {times.max():g}, each theory's MSD is "
        f"right to {100 * tolerance:g} %:",
        "\n".join(reaches),
        f"β is I·D_r/γ, here and in every table.{roots} Each cell has "
        f"{msd.trajectories.iloc[0]:,} trajectories. The step size biases their MSD by at most "
        f"{100 * bias:.2g} %{excess}.",
        describe(check),
    ]


def _reach(boundary: Any) -> str:
    if boundary.never_fails:
        return f"for every β searched, up to {boundary.beta_searched:g}"
    return f"up to β = {boundary.beta_max:.3g}"


def _duration(failing: pd.DataFrame) -> str:
    if failing.empty:
        return ""
    until = f"until t = {_span(failing.holds_until)}" if failing.holds_until.any() else "at no time"
    return f"; at β = {_span(failing.beta)}, {until}"


def _span(values: pd.Series) -> str:
    ends = (float(f"{end:.3g}") for end in (values.min(), values.max()))
    return " to ".join(dict.fromkeys(f"{end:g}" for end in ends))
