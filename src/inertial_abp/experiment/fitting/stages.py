"""The whole fit, stage by stage."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from . import notes
from .cleaning.pieces import Pieces
from .findings import Findings
from .headings.markers import orient
from .inference.detection import detect
from .inference.intervals import tabulate
from .judging import verdict
from .judging.checks import compare
from .recording import Recording
from .search.frame_rate import search


@dataclass(frozen=True)
class Options:
    fixed: Mapping[str, float]
    confidence: float
    exposure: float | None
    clean: bool
    wall_margin: float | None


def estimate(
    tracks: pd.DataFrame, options: Options, on_evaluation: Callable[[], object]
) -> Findings:
    """`tracks` are sorted by track and time."""
    film, risk = Recording.of(tracks), 1 - options.confidence
    pieces = Pieces.whole(film).without_faults() if options.clean else Pieces.whole(film)
    oriented, marker = orient(pieces.kept)
    margin = options.wall_margin if options.clean else options.wall_margin or 0
    pieces = replace(pieces, kept=oriented).without_walls(margin)

    sampled = search(pieces.kept, _held(options, pieces.kept), on_evaluation)
    found = detect(sampled.minima, risk)
    swims = "swimming" in found.detected
    sense_is_known = not marker or (swims and marker.mirrored is not None)
    parameters = tabulate(
        sampled.minima, found, risk, sense_is_known, options.fixed, film.has_angles
    )

    curves, comparisons, both_senses = compare(sampled, found.simplest.p)
    comparisons = verdict.graded(comparisons, sampled.recording.time_unit)
    checks = verdict.worst(comparisons)
    quality = verdict.quality(checks)
    return Findings(
        parameters=parameters,
        confidence=options.confidence,
        quality=quality,
        swims=swims,
        inertia=verdict.inertia(found, parameters, quality, sampled.recording.time_unit),
        curves=curves,
        comparisons=comparisons,
        checks=checks,
        points=tracks.assign(set_aside=pieces.reasons.astype(str)),
        notes=(
            *notes.of_cleaning(pieces, sampled),
            *notes.of_angles(film, marker, found),
            *notes.of_motion(sampled.recording, found, options.fixed, quality),
        ),
        causes=tuple(
            verdict.causes(
                comparisons, swims, both_senses, bool(options.fixed), sampled.recording.time_unit
            )
        ),
    )


def _held(options: Options, recording: Recording) -> dict[str, float]:
    held = {n: v for n, v in options.fixed.items() if recording.has_angles or n != "angle_noise"}
    if options.exposure is not None:
        if options.exposure > 1.02 * recording.time_unit:
            raise ValueError(
                f"exposure = {options.exposure:g} is longer than the {recording.time_unit:g} "
                "between frames; give it in the unit of the tracks' times"
            )
        held["exposure"] = min(options.exposure, recording.time_unit)
    return held
