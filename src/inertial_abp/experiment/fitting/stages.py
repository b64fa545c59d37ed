"""The whole fit, stage by stage."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import pandas as pd

from ..periodic import unwrapped
from . import notes
from .cleaning.pieces import Pieces
from .headings.markers import orient
from .inference.detection import detect
from .inference.intervals import tabulate
from .judging.verdict import Verdict, judge
from .recording import Recording
from .search.frame_rate import search


@dataclass(frozen=True)
class Options:
    fixed: Mapping[str, float]
    confidence: float
    exposure: float | None
    clean: bool
    wall_margin: float | None


@dataclass(frozen=True, eq=False)
class Findings:
    """All that a fit finds, in the user's units."""

    parameters: pd.DataFrame  # by name: value, ci_low, ci_high, status
    confidence: float
    swims: bool
    points: pd.DataFrame  # the tracks, with `set_aside`
    notes: tuple[str, ...]  # what was done to the tracks, and what they cannot tell
    verdict: Verdict


def estimate(
    tracks: pd.DataFrame, options: Options, on_evaluation: Callable[[], object]
) -> Findings:
    """`tracks` are sorted by track and time, and have a column `video` of numbers."""
    videos = tracks["video"].to_numpy()
    tracks, box = unwrapped(tracks.drop(columns="video"))
    film, risk = Recording.of(tracks), 1 - options.confidence
    pieces = Pieces.of(film, options.clean, options.wall_margin)
    oriented, marker = orient(pieces.kept)
    sampled = search(oriented, _held(options, oriented), on_evaluation)
    found = detect(sampled.minima, risk)
    swims = "swimming" in found.detected
    knows_sense = not marker or (swims and marker.mirrored is not None)
    parameters = tabulate(sampled.minima, found, risk, knows_sense, options.fixed, film.has_angles)
    verdict = judge(sampled, found, parameters, tracks["t"].to_numpy(), videos)

    remarks = (
        *filter(None, [box]),
        *notes.of_cleaning(pieces, sampled),
        *([] if options.clean else notes.of_kept_placeholders(pieces.kept)),
        *notes.of_angles(film, marker, found),
        *notes.of_motion(sampled.recording, found, options.fixed, verdict.quality),
        *notes.of_doubtful_speed(found, parameters, verdict),
    )
    points = tracks.assign(set_aside=pieces.reasons.astype(str))
    return Findings(parameters, options.confidence, swims, points, remarks, verdict)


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
