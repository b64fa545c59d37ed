"""`iabp predict`: which theory suits one experiment, without a sweep."""

import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..base import defaults, limits
from .options import check_range, option
from .outputs import check_outputs, creator
from .verdict import print_verdict

if TYPE_CHECKING:
    from ..theory.validity.prediction import Experiment

_TINY = 1e-40  # far below any value in SI units, yet large enough that no product overflows
_PHYSICAL, _REDUCED = ("inertia", "friction", "d-rot", "d-trans", "velocity"), ("beta", "speed")
_EXTRAS = {"mass": "translation-time", "chirality": "angular-velocity"}  # reduced: physical
_LEAST = {
    "friction": _TINY,
    "d-rot": _TINY,
    "chirality": -1 / _TINY,
    "angular-velocity": -1 / _TINY,
}
_DERIVED = {
    "beta": ("I·D_r/γ", limits.BETA),
    "mass": ("M·D_r/ξ", limits.MASS),
    "chirality": ("⟨ω⟩/D_r", limits.CHIRALITY),
}
Number = float | None


def predict(
    inertia: Annotated[Number, option("Moment of inertia I.")] = None,
    friction: Annotated[Number, option("Rotational friction γ.")] = None,
    d_rot: Annotated[Number, option("Rotational diffusion D_r.")] = None,
    d_trans: Annotated[Number, option("Translational diffusion D_t; may be 0.")] = None,
    velocity: Annotated[Number, option("Swimming speed U.")] = None,
    translation_time: Annotated[Number, option("Mass over friction, M/ξ; default 0.")] = None,
    angular_velocity: Annotated[
        Number, option("Mean ⟨ω⟩, in radians per unit time; default 0.")
    ] = None,
    beta: Annotated[Number, option("β = I·D_r/γ, with --speed instead of the above.")] = None,
    speed: Annotated[Number, option("Ū = U/√(D_t·D_r).")] = None,
    mass: Annotated[Number, option("μ = M·D_r/ξ, with --beta; default 0.")] = None,
    chirality: Annotated[Number, option("Ω = ⟨ω⟩/D_r, with --beta; default 0.")] = None,
    tolerance: Annotated[float, typer.Option(help="Allowed relative error.")] = defaults.TOLERANCE,
    until: Annotated[Number, option("The latest time of interest; by default, all times.")] = None,
    csv: Annotated[Path | None, option("Write the MSD curves to this file.")] = None,
    plot: Annotated[Path | None, option("Draw the curves in this .pdf, .png or .svg file.")] = None,
) -> None:
    """Say which theory holds for one particle, and for how long, in any consistent units."""
    given = {
        **dict(zip(_PHYSICAL, (inertia, friction, d_rot, d_trans, velocity), strict=True)),
        **{"translation-time": translation_time, "angular-velocity": angular_velocity},
        **{"beta": beta, "speed": speed, "mass": mass, "chirality": chirality},
    }
    try:
        experiment = _experiment({key: value for key, value in given.items() if value is not None})
        check_range("tolerance", tolerance, *limits.TOLERANCE)
        _check_particle(experiment, tolerance)
        if until is not None:
            check_range("until", until, *(t / experiment.d_rot for t in limits.TIME))
        check_outputs("predict", csv, [plot])
        units = "your units" if beta is None else "reduced units"
        _describe(experiment, units)
        theories = print_verdict(experiment, tolerance, until, units)
        _write_curves(experiment, theories, until, units, csv, plot)
    except (ValueError, OSError) as error:
        sys.exit(f"Error: {error}")


def _experiment(given: dict[str, float]) -> "Experiment":
    # Imported here, so that `iabp run` does not wait for SciPy.
    from ..theory.validity.prediction import Experiment

    reduced = bool(given.keys() & _REDUCED)
    _check_names(set(given), reduced)
    for name, value in given.items():
        check_range(name, value, _LEAST.get(name, 0), 1 / _TINY)
    lag, turn = (given.get(name, 0.0) for name in (_EXTRAS if reduced else _EXTRAS.values()))
    return Experiment(
        velocity=given["speed" if reduced else "velocity"],
        d_trans=given.get("d-trans", 1.0),
        d_rot=given.get("d-rot", 1.0),
        rotation_time=given["beta"] if reduced else given["inertia"] / given["friction"],
        translation_time=lag,
        angular_velocity=turn,
    )


def _check_names(given: set[str], reduced: bool) -> None:
    """The particle must be given either all in the model's units or all in the user's."""
    wanted = _REDUCED if reduced else _PHYSICAL
    if wrong_names := [
        name for name in _PHYSICAL + _REDUCED if (name in given) != (name in wanted)
    ]:
        first = wrong_names[0]
        raise ValueError(
            f"--{first} is {'not expected' if first in given else 'missing'}: give either "
            f"--{', --'.join(_PHYSICAL)}, or --beta and --speed"
        )
    for model, physical in _EXTRAS.items():
        wrong, right = (physical, model) if reduced else (model, physical)
        if wrong in given:
            units = "your own" if reduced else "the model's"
            raise ValueError(f"--{wrong} is in {units} units; with --{wanted[0]}, give --{right}")


def _check_particle(experiment: "Experiment", tolerance: float) -> None:
    from ..theory.catalogue import msd_cancellation

    for name, (definition, most) in _DERIVED.items():
        if abs(value := getattr(experiment.particle, name)) > most:
            raise ValueError(f"{name} = {definition} = {value:g} is over the limit of {most:g}")
    if experiment.velocity == experiment.d_trans == 0:
        raise ValueError("--velocity and --d-trans are both 0, so the particle does not move")
    if 1e-15 * msd_cancellation(experiment.particle) > tolerance / 100:
        raise ValueError(
            f"at {experiment.particle} the particle returns so close to its start after each "
            "circle that rounding would decide which theory holds; give a larger --tolerance, "
            "or more translational noise"
        )


def _describe(experiment: "Experiment", units: str) -> None:
    particle = experiment.particle
    speed = "infinite (D_t = 0)" if math.isinf(particle.speed) else f"{particle.speed:.6g}"
    print(f"beta  = I·D_r/γ      {particle.beta:.6g}  (its root: {math.sqrt(particle.beta):.6g})")
    print(f"speed = U/√(D_t·D_r) {speed}")
    for name, value in particle.extras.items():
        print(f"{f'{name:<5} = {_DERIVED[name][0]}':<20} {value:.6g}")
    print(f"persistence time     {experiment.persistence_time():.6g}  ({units})")
    print(f"D_eff                {experiment.effective_diffusion():.6g}  ({units})\n")


def _write_curves(
    experiment: "Experiment",
    theories: list[str],
    until: Number,
    units: str,
    csv: Path | None,
    plot: Path | None,
) -> None:
    curves = experiment.msd_curves(theories, until)
    if csv:
        from ..output.csv import write_csv

        write_csv(csv, curves)
    if plot:
        from ..output.figures import predicted_msd, style

        with style.journal_style():
            figure = predicted_msd.draw(curves, experiment.particle, units)
            style.save(figure, plot, creator=creator("predict"))
