"""What a sweep found, in a few lines."""

import math
from typing import Any

import numpy as np
import pandas as pd

from ...base.grid import PAIR, Grid, evenly_spread
from ..analysis.boundary import LARGEST_BETA
from ..analysis.pairs import count_cells, particle_of, rows_at
from ..analysis.self_check import describe
from .undecided import undecided_verdicts

_SYMBOLS = {"mass": "μ", "chirality": "Ω"}
_COLUMNS = 5  # for each axis


def findings(
    config: dict[str, Any],
    msd: pd.DataFrame,
    validity: pd.DataFrame,
    boundary: pd.DataFrame,
    check: pd.DataFrame,
) -> list[str]:
    """Paragraphs that read as plain text and as reStructuredText. Indented ones are verbatim."""
    grid, tolerance, times = Grid.from_settings(config), config["tolerance"], msd.t[msd.t > 0]
    speed, pair = grid.speed[-1], grid.default_pair
    fastest = rows_at(boundary, speed=speed, tolerance=tolerance)
    if (fastest.theory != "exact").any():
        fastest = fastest[fastest.theory != "exact"]
    failed = validity[np.isfinite(validity.fails_at)]
    failing = rows_at(failed, speed=speed, **pair)
    reaches = [
        f"- {row.theory:<12}{_reach(row)}"
        + _duration(failing[failing.theory == row.theory], times.min())
        for row in rows_at(fastest, **pair).itertuples()
    ]
    extras = "".join(f", {key} = {pair[key]:g}" for key in PAIR if pair[key] or grid.swept)
    return [
        f"At Ū = {speed:g}{extras} and {times.min():g} ≤ t ≤ {times.max():g}, each theory's MSD is "
        f"right to {100 * tolerance:g} %:",
        "\n".join(reaches),
        *(_moving_boundary(fastest, grid) if grid.swept else []),
        *_unseen_failures(failed, tolerance),
        _method(config, msd, has_ranges=failing.beta.nunique() > 1),
        describe(check, msd),
        *undecided_verdicts(config, msd, validity),
    ]


def _method(config: dict[str, Any], msd: pd.DataFrame, *, has_ranges: bool) -> str:
    text = "β is I·D_r/γ, here and in every table."
    if config["beta_definition"] == "sqrt":
        text += " The config and the figures give its square root."
    if has_ranges:
        text += " A range of times covers the sweep's own values of β, not those between them."
    fewest, most, bias = msd.trajectories.min(), msd.trajectories.max(), msd.bias.abs().max()
    counts = f"{most:,}" if fewest == most else f"from {fewest:,} to {most:,}"
    text += f" Each cell has {counts} trajectories."
    text += f" The step size biases their MSD by at most {100 * bias:.2g} %"
    if bias > config["max_bias"]:
        text += f", which is MORE than max_bias = {config['max_bias']:g}"
    return f"{text}."


def _unseen_failures(failed: pd.DataFrame, tolerance: float) -> list[str]:
    unseen = failed[(failed.verdict == "holds") & (failed.error_exact <= tolerance)]
    if unseen.empty:
        return []
    count, first = count_cells(unseen), unseen.iloc[0]
    cells = "1 cell" if count == 1 else f"{count} cells"
    return [
        f"In {cells}, a theory holds at the output times but fails between them, as {first.theory} "
        f"does at t = {first.fails_at:.3g} for {particle_of(first)}. The simulation's verdict "
        "needs more times to see that."
    ]


def _moving_boundary(boundary: pd.DataFrame, grid: Grid) -> list[str]:
    """Along each swept axis, with the other one held, and its range over all pairs."""
    by_theory = boundary.groupby("theory", sort=False)
    columns = [["", *by_theory.groups]]
    for axis in grid.swept:
        for value in evenly_spread(getattr(grid, axis), _COLUMNS):
            rows = rows_at(boundary, **grid.default_pair | {axis: value})
            columns.append([f"{_SYMBOLS[axis]} = {value:.3g}", *map(_beta, rows.beta_max)])
    ranges = (
        " to ".join(dict.fromkeys(map(_beta, ends)))
        for ends in by_theory.beta_max.agg(["min", "max"]).to_numpy()
    )
    columns.append([f"all {len(grid.planes())} pairs", *ranges])
    padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
    held = {"mass": "chirality", "chirality": "mass"}
    along = (
        f"{_SYMBOLS[a]} at {_SYMBOLS[held[a]]} = {grid.default_pair[held[a]]:g}" for a in grid.swept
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
    if boundary.beta_max == 0:
        return "not even at β = 0"
    return f"up to β = {boundary.beta_max:.3g}"


def _duration(failing: pd.DataFrame, start: float) -> str:
    """For how long the theory lasts at those of the sweep's βs where it fails."""
    text, at_once = "", failing.fails_at == 0
    if len(later := failing[~at_once]):
        text += f"; at β = {_span(later.beta)}, until t = {_span(later.fails_at)}"
    if at_once.any():
        text += f"; at β = {_span(failing.beta[at_once])}, not even at t = {start:g}"
    return text


def _span(values: pd.Series) -> str:
    ends = (float(f"{end:.3g}") for end in (values.min(), values.max()))
    return " to ".join(dict.fromkeys(f"{end:g}" for end in ends))
