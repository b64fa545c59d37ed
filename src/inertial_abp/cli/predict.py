"""`iabp predict`: which theory suits one experiment, without a sweep."""

import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .. import defaults, limits

if TYPE_CHECKING:
    from ..analysis.prediction import Experiment

_PLOT_FORMATS = (".pdf", ".png", ".svg")
_TINY = 1e-40  # far below SI values, and no product overflows
Number = float | None


def _option(text: str) -> Any:
    return typer.Option(help=text, show_default=False)


def predict(
    inertia: Annotated[Number, _option("Moment of inertia I.")] = None,
    friction: Annotated[Number, _option("Rotational friction γ.")] = None,
    d_rot: Annotated[Number, _option("Rotational diffusion D_r.")] = None,
    d_trans: Annotated[Number, _option("Translational diffusion D_t; may be 0.")] = None,
    velocity: Annotated[Number, _option("Swimming speed U.")] = None,
    beta: Annotated[Number, _option("β = I·D_r/γ, with --speed instead of the above.")] = None,
    speed: Annotated[Number, _option("Ū = U/√(D_t·D_r).")] = None,
    tolerance: Annotated[float, typer.Option(help="Allowed relative error.")] = defaults.TOLERANCE,
    until: Annotated[Number, _option("The latest time of interest; by default, all times.")] = None,
    csv: Annotated[Path | None, _option("Write the MSD curves to this file.")] = None,
    plot: Annotated[Path | None, _option("Draw them in this .pdf, .png or .svg file.")] = None,
) -> None:
    """Say which theory holds for one particle, given in any consistent units."""
    physical = {"inertia": inertia, "friction": friction, "d-rot": d_rot, "d-trans": d_trans}
    given = {**physical, "velocity": velocity, "beta": beta, "speed": speed}
    try:
        particle = _particle({name: value for name, value in given.items() if value is not None})
        _check("tolerance", tolerance, *limits.TOLERANCE)
        if until is not None:
            _check("until", until, *(t / particle.rotational_diffusion for t in limits.TIME))
        if plot and plot.suffix.lower() not in _PLOT_FORMATS:
            raise ValueError(f"--plot must end in {', '.join(_PLOT_FORMATS)}, got {plot}")
        for name, path in (("csv", csv), ("plot", plot)):
            if path and path.is_dir():
                raise ValueError(f"--{name} {path} is a folder; name a file")
        units = "your units" if beta is None else "reduced units"
        theories = _report(particle, tolerance, until, units)
        _write_curves(particle, theories, until, units, csv, plot)
    except (ValueError, OSError) as error:
        sys.exit(f"Error: {error}")


def _check(name: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        raise ValueError(f"--{name} must be from {least:g} to {most:g}, got {value:g}")


def _particle(given: dict[str, float]) -> "Experiment":
    from ..analysis.prediction import Experiment  # here, so that `iabp run` does not wait for scipy

    physical, reduced = ["inertia", "friction", "d-rot", "d-trans", "velocity"], ["beta", "speed"]
    wanted = reduced if given.keys() & reduced else physical
    if odd := [name for name in physical + reduced if (name in given) != (name in wanted)]:
        raise ValueError(
            f"--{odd[0]} is {'one too many' if odd[0] in given else 'missing'}: give either "
            f"--{', --'.join(physical)}, or --beta and --speed"
        )
    for name, value in given.items():
        _check(name, value, _TINY if name in ("friction", "d-rot") else 0, 1 / _TINY)
    if wanted is reduced:
        particle = Experiment(given["beta"], given["speed"])
    else:
        beta = given["inertia"] * given["d-rot"] / given["friction"]
        particle = Experiment(beta, given["velocity"], given["d-rot"], given["d-trans"])
    if particle.beta > limits.BETA:
        raise ValueError(f"beta = I·D_r/γ = {particle.beta:g} is over the limit of {limits.BETA:g}")
    if particle.velocity == particle.translational_diffusion == 0:
        raise ValueError("--velocity and --d-trans are both 0, so the particle does not move")
    return particle


def _report(particle: "Experiment", tolerance: float, until: Number, units: str) -> list[str]:
    """Print the answer; return the theories that it covers."""
    order = particle.lowest_order(tolerance, until)
    higher = [f"hermite_{order}"] if order and order > 2 else []
    theories = [*defaults.THEORIES[:-1], *higher, "exact"]
    speed = "infinite (D_t = 0)" if math.isinf(particle.speed) else f"{particle.speed:.6g}"
    print(f"beta  = I·D_r/γ      {particle.beta:.6g}  (its root: {math.sqrt(particle.beta):.6g})")
    print(f"speed = U/√(D_t·D_r) {speed}")
    print(f"persistence time     {particle.persistence_time():.6g}  ({units})")
    print(f"D_eff                {particle.effective_diffusion():.6g}  ({units})")
    span = "at any time" if until is None else f"up to t = {until:g}"
    print(f"\n{'theory':<12} {'D_eff':>12}   worst error of the MSD {span}")
    for theory in theories[:-1]:
        error = particle.worst_error(theory, until)
        verdict = "holds" if error <= tolerance else "fails"
        diffusion = particle.effective_diffusion(theory)
        print(f"{theory:<12} {diffusion:>12.6g}   {100 * error:8.3g} %  {verdict}")
    answer = f"hermite_{order}" if order else f"none up to {limits.HERMITE_ORDER}; use exact"
    paper = " (the paper's resummed formula)" * (order == 1)
    print(f"\nLowest order within {100 * tolerance:g} %: {answer}{paper}")
    return theories


def _write_curves(
    particle: "Experiment",
    theories: list[str],
    until: Number,
    units: str,
    csv: Path | None,
    plot: Path | None,
) -> None:
    curves = particle.msd_curves(theories, until)
    if csv:
        from ..storage.tables import write_csv

        write_csv(csv, curves)
    if plot:
        from ..figures import predicted_msd, style

        with style.journal_style():
            style.save(predicted_msd.draw(curves, units), plot)
