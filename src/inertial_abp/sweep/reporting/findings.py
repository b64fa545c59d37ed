"""What a sweep found, in a few lines. Every number in them is read from a table."""

import math
from typing import Any

import pandas as pd

from ...base.grid import PAIR, Grid, few
from ..analysis.boundary import LARGEST_BETA
from ..analysis.pairs import count_cells, particle_of, rows_at
from ..analysis.self_check import describe

_SYMBOLS = {"mass": "μ", "chirality": "Ω"}
_COLUMNS = 5  # for each axis


def findings(
    config: dict[str, Any],
    msd: pd.DataFrame,
    validity: pd.DataFrame,
    boundary: pd.DataFrame,
    check: pd.DataFrame,
) -> list[str]:
    """Paragraphs that read as plain text and as reStructuredText. An indented one is a table."""
    grid, tolerance, times = Grid.from_settings(config), config["tolerance"], msd.t[msd.t > 0]
    speed, pair = grid.speed[-1], grid.plainest
    fastest = rows_at(boundary, speed=speed, tolerance=tolerance)
    if (fastest.theory != "exact").any():
        fastest = fastest[fastest.theory != "exact"]
    failed = validity[validity.holds_until < times.max()]
    failing = rows_at(failed, speed=speed, **pair)
    reaches = [
        f"- {row.theory:<12}{_reach(row)}{_duration(failing[failing.theory == row.theory])}"
        for row in rows_at(fastest, **pair).itertuples()
    ]
    extras = "".join(f", {key} = {pair[key]:g}" for key in PAIR if pair[key] or grid.swept)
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
        *(_moving_boundary(fastest, grid) if grid.swept else []),
        *_unseen_failures(failed, tolerance),
        f"β is I·D_r/γ, here and in every table.{roots} Each cell has "
        f"{msd.trajectories.iloc[0]:,} trajectories. The step size biases their MSD by at most "
        f"{100 * bias:.2g} %{excess}.",
        describe(check),
    ]


def _unseen_failures(failed: pd.DataFrame, tolerance: float) -> list[str]:
    unseen = failed[(failed.verdict == "holds") & (failed.error_exact <= tolerance)]
    if unseen.empty:
        return []
    cells, first = count_cells(unseen), unseen.iloc[0]
    return [
        f"In {cells} cell{'s' * (cells > 1)}, a theory holds at the output times but fails between "
        f"them, as {first.theory} does after t = {first.holds_until:.3g} at {particle_of(first)}. "
        "The simulation's verdict needs more times to see that."
    ]


def _moving_boundary(boundary: pd.DataFrame, grid: Grid) -> list[str]:
    """Along each swept axis, with the other one held, and its range over all pairs."""
    by_theory = boundary.groupby("theory", sort=False)
    columns = [["", *by_theory.groups]]
    for axis in grid.swept:
        for value in few(getattr(grid, axis), _COLUMNS):
            rows = rows_at(boundary, **grid.plainest | {axis: value})
            columns.append([f"{_SYMBOLS[axis]} = {value:.3g}", *map(_beta, rows.beta_max)])
    ranges = (
        " to ".join(dict.fromkeys(map(_beta, ends)))
        for ends in by_theory.beta_max.agg(["min", "max"]).to_numpy()
    )
    columns.append([f"all {len(grid.planes())} pairs", *ranges])
    padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
    held = {"mass": "chirality", "chirality": "mass"}
    along = (
        f"{_SYMBOLS[a]} at {_SYMBOLS[held[a]]} = {grid.plainest[held[a]]:g}" for a in grid.swept
    )
    return [
        f"That β, against {' and against '.join(along)}:",
        "\n".join(f"  {'   '.join(row)}".rstrip() for row in zip(*padded, strict=True)),
    ]


def _beta(beta_max: float) -> str:
    return f"{beta_max:.3g}" if math.isfinite(beta_max) else f">{LARGEST_BETA:g}"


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
