"""Print which theory is good enough for an experiment, and for how long."""

import math
from typing import TYPE_CHECKING

from ..base import limits
from ..theory.names import NAMED

if TYPE_CHECKING:
    from ..theory.validity.prediction import Experiment


def print_verdict(
    experiment: "Experiment", tolerance: float, until: float | None, units: str
) -> list[str]:
    """Print the verdict, and return the theories that it covers, with `exact` last."""
    order = experiment.lowest_order(tolerance, until)
    theories = [*(name for name in NAMED if name != "exact"), "hermite_2"]
    if order and order > 2:
        theories.append(f"hermite_{order}")
    span = "at any time" if until is None else f"up to t = {until:g}"
    print(f"{'theory':<12} {'D_eff':>12}   worst error of the MSD {span}")
    for theory in theories:
        error, most = experiment.worst_error(theory, until), experiment.error_ceiling(theory, until)
        verdict = "holds" if most <= tolerance else "may fail" if error <= tolerance else "fails"
        if most > error:
            verdict += f"; up to about {100 * most:.3g} % in late swings, too many to resolve"
        diffusion = experiment.effective_diffusion(theory)
        print(f"{theory:<12} {diffusion:>12.6g}   {100 * error:8.3g} %  {verdict}")

    within = f"within {100 * tolerance:g} %"
    print(f"\nHow long each holds, {within} ({units}):")
    for theory in theories:
        end = experiment.holds_until(theory, tolerance, until)
        lasting = (
            span if math.isinf(end) else f"until t = {end:.3g}" if end else "not even at first"
        )
        print(f"  {lasting:<20} {theory}")

    answer = f"hermite_{order}" if order else f"none up to {limits.HERMITE_ORDER}; use exact"
    answer = "overdamped" if experiment.error_ceiling("overdamped", until) <= tolerance else answer
    paper = " (the paper's resummed formula)" if answer == "hermite_1" else ""
    print(f"\nLowest order {within}: {answer}{paper}")
    return [*theories, "exact"]
