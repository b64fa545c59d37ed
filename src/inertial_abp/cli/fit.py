"""`iabp fit`: its options, and their checks."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..base import defaults, limits
from .options import check_range, option

Number = float | None


def fit(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            help="Text (also compressed), xlsx, parquet, .mat, .npy or .npz.", readable=False
        ),
    ] = None,
    example: Annotated[
        bool, typer.Option("--example", help="Fit a simulated robot, and show the truth.")
    ] = False,
    frame_time: Annotated[Number, option("Time between frames; overrides the file's.")] = None,
    length_scale: Annotated[Number, option("Your length unit per unit of the file.")] = None,
    columns: Annotated[
        list[str] | None,
        typer.Option(
            metavar="<str>",
            help="By name, as x=xHead,y=yHead, or by position, as frame,_,x,y; _ means none.",
        ),
    ] = None,
    angle_unit: Annotated[str | None, option("deg or rad, where the file leaves it open.")] = None,
    angle_is_axis: Annotated[
        bool, typer.Option("--angle-is-axis", help="The angle is known only up to half a turn.")
    ] = False,
    sheet: Annotated[
        list[str] | None,
        typer.Option(
            metavar="<str>",
            help="A workbook's sheet, or a .mat's or .npz's variable; may be repeated.",
        ),
    ] = None,
    fix: Annotated[
        list[str] | None,
        typer.Option(
            metavar="<str>", help="Hold a parameter, as translation_time=0; may be repeated."
        ),
    ] = None,
    exposure: Annotated[
        Number, option("The shutter time; by default, anything up to a frame.")
    ] = None,
    clean: Annotated[
        bool, typer.Option(help="Set aside lost and misplaced points, leaps, rests and walls.")
    ] = True,
    wall_margin: Annotated[
        Number,
        option("Leave out points this close to the outline of all tracks; by default it is found."),
    ] = None,
    confidence: Annotated[
        float, typer.Option(help="The intervals' confidence level.")
    ] = defaults.CONFIDENCE,
    tolerance: Annotated[
        float, typer.Option(help="A theory's allowed relative error.")
    ] = defaults.TOLERANCE,
    until: Annotated[Number, option("The latest time of interest; by default, all times.")] = None,
    each: Annotated[
        bool, typer.Option("--each", help="Fit each file or sheet by itself, instead of pooling.")
    ] = False,
    csv: Annotated[Path | None, option("Write the parameters to this file.")] = None,
    plot: Annotated[Path | None, option("Draw the fit in this .pdf, .png or .svg file.")] = None,
) -> None:
    """Fit the model to measured tracks, and say whether inertia matters."""
    # Here, so that `iabp run` does not wait for pandas and numba
    from ..api.fit import checked_options as checked_fit
    from ..api.tracks import checked_options
    from . import fit_runs

    try:
        check_range("confidence", confidence, *limits.CONFIDENCE)
        check_range("tolerance", tolerance, *limits.TOLERANCE)
        if until is not None:
            check_range("until", until, *limits.TIME)
        fitting = checked_fit(_fixed(fix or []), confidence, exposure, clean, wall_margin)
        request = fit_runs.Request(fitting, tolerance, until, csv, plot)
        scale = 1 if length_scale is None else length_scale
        reading = checked_options(
            frame_time, scale, _columns(columns), angle_unit, angle_is_axis, sheet or None
        )
        if example:
            if files or each or reading != type(reading)():
                raise ValueError("--example takes no files, and no options for reading them")
            fit_runs.example(request)
        elif not files:
            raise ValueError("name a file of tracks, or try --example")
        else:
            (fit_runs.each if each else fit_runs.pooled)(files, reading, request)
    except (ValueError, OSError) as error:
        sys.exit(f"Error: {error}")


def _pairs(name: str, entries: list[str], sample: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for entry in entries:
        key, _, value = (part.strip() for part in entry.partition("="))
        if not key or not value:
            raise ValueError(f"--{name} takes pairs like {sample}, got {entry!r}")
        if key in pairs:
            raise ValueError(f"--{name} gives {key} twice")
        pairs[key] = value
    return pairs


def _split(typed: list[str]) -> list[str]:
    return [entry.strip() for text in typed for entry in text.split(",")]


def _columns(typed: list[str] | None) -> dict[str, str] | list[str] | None:
    if not typed:
        return None
    entries = _split(typed)
    return _pairs("columns", entries, "x=xHead") if "=" in "".join(typed) else entries


def _fixed(typed: list[str]) -> dict[str, float]:
    fixed = {}
    for name, value in _pairs("fix", _split(typed), "d_trans=0.5").items():
        try:
            fixed[name.replace("-", "_")] = float(value)
        except ValueError:
            raise ValueError(f"--fix {name} must be a number, got {value!r}") from None
    return fixed
