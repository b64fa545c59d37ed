"""The report's notes: what was done to the tracks, what was found, and what they cannot tell."""

import cmath
import math
from collections import Counter
from collections.abc import Iterator, Mapping

import pandas as pd

from ..placeholders import are_placeholders
from .cleaning.pieces import Pieces
from .headings.markers import Marker
from .inference.detection import INERTIAS, Detection
from .judging.verdict import Verdict
from .model.parameters import drift
from .recording import Recording
from .search.frame_rate import Sampled

_FAR_ABOVE = 3  # times the measured speed


def of_cleaning(pieces: Pieces, sampled: Sampled) -> Iterator[str]:
    counts = Counter(filter(None, pieces.reasons))
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in counts.most_common())
    share = f"{100 * counts.total() / len(pieces.reasons):.2g} % of the points ({reasons})"
    yield f"Set aside: {share if counts else 'no points'}."
    if pieces.wall_margin:
        yield f"The walls' margin is {pieces.wall_margin:.3g}, from the outline of all tracks."
    if sampled.stride > 1:
        is_coarse = sampled.stride == sampled.for_pixels
        why = "the steps are under a pixel" if is_coarse else "the tracks look smoothed"
        yield f"Only one frame in {sampled.stride} is used, since {why}."


def of_kept_placeholders(kept: Recording) -> Iterator[str]:
    if count := are_placeholders(kept.track, kept.z).sum():
        yield (
            f"{count:,} points look like lost frames: the tracks keep jumping to one exact "
            "position and back. They are kept because cleaning is off, so do not trust the values."
        )


def of_angles(film: Recording, marker: Marker | None, found: Detection) -> Iterator[str]:
    if not marker:
        if film.has_angles:
            yield (
                "The angles are too few, constant, or too noisy to follow from frame to frame; "
                "the fit uses positions alone."
            )
        return
    swims = "swimming" in found.detected
    if marker.is_axis:
        yield "The angle was taken as an axis, known up to half a turn."
    if marker.discarded:
        yield f"Angles discarded, since they jump away and back: {marker.discarded:,}."
    if marker.flips:
        yield f"Angles repaired, as head–tail flips: {marker.flips:,}."
    if swims and found.simplest.named.marker_offset:
        degrees = round(math.degrees(math.remainder(found.simplest.named.marker_offset, math.tau)))
        mirrored = ", once its sense is reversed" if marker.mirrored else ""
        yield f"The particle swims at {degrees}° to the measured angle{mirrored}."
    if not swims or marker.mirrored is None:
        yield (
            "The motion does not show whether the angles are mirrored, so the sense of turning "
            "is unknown."
        )
    if marker.realigned:
        yield (
            f"In {marker.realigned:,} steps the marker sits at another angle to the motion than "
            "in the rest; their tracks were given offsets of their own."
        )


def of_motion(
    recording: Recording, found: Detection, fixed: Mapping[str, float], quality: str
) -> Iterator[str]:
    p, flow = found.simplest.named, drift(found.simplest.p)
    if found.alternative == "translational":
        yield (
            "The motion is persistent, but these tracks do not tell a swimmer from a passive "
            "particle with mass. If you know which it is, fix translation_time or velocity "
            "at 0."
        )
    elif found.alternative:
        other = "a spinner whose tracked point is U/⟨ω⟩ off its axis"
        if found.alternative == "drift":
            other = f"a passive one in a drift of {_vector(recording.mean_velocity, recording)}"
        yield (
            "The values are a swimmer's, at the speed of the tracked point. The motion is too "
            f"steady to show its mass, and the tracks cannot tell it from {other}; for that "
            "reading, fix velocity at 0."
        )
    if flow:
        yield f"A steady drift of {_vector(flow, recording)} is allowed for, and is not in the MSD."
    if flow and found.is_passive and recording.is_few and not recording.has_angles:
        yield "In so few tracks, that drift may also be slow and straight swimming."
    if quality == "poor":
        return
    if found.is_passive and fixed.get("velocity") != 0:
        if recording.has_angles and p.wanders:
            yield (
                "The motion is persistent but does not follow the angle, so it is fitted as "
                "passive. If the particle swims, fit it without the angle."
            )
        else:
            note = "No swimming shows, so d_trans and d_eff are those of a passive particle."
            if not recording.has_angles:
                note += (
                    " They include any swimming that the tracks do not resolve: in a short track, "
                    "a swimmer that tumbles every few frames often looks passive."
                )
            yield note
    if "point_offset" in found.detected and p.velocity:
        offset = complex(p.point_offset_x, p.point_offset_y) * recording.length_unit
        ahead = (offset * cmath.rect(1, -p.marker_offset)).real
        yield (
            f"The tracked point acts as if it were {abs(offset):.2g} from the centre of rotation, "
            f"{'ahead of' if ahead > 0 else 'behind'} it; that is allowed for."
        )
    if recording.has_angles and p.velocity and p.wanders:
        yield (
            "Part of the motion neither follows the heading nor is thermal, as when the speed "
            "wanders. d_trans includes it."
        )
    unproven = [time for kind, time in INERTIAS.items() if kind not in found.detected]
    has_some_inertia = "inertia" in found.detected and not recording.has_angles
    if has_some_inertia and len(unproven) > 1:
        yield "The velocity or the turning rate has a memory, as inertia or steering would give."
    if not has_some_inertia and any(getattr(p, t) and found.simplest.varies(t) for t in unproven):
        yield "The motion has a brief or faint memory, which a camera can give as well as inertia."


def of_doubtful_speed(
    found: Detection, parameters: pd.DataFrame, verdict: Verdict
) -> Iterator[str]:
    """Warn of a fitted U that may be wrong although no check fails."""
    velocity = parameters.loc["velocity"]
    if found.is_passive or velocity["status"] == "fixed" or verdict.quality == "poor":
        return
    if 0 < found.simplest.named.velocity < abs(drift(found.simplest.p)):
        yield (
            "The fitted U is below the drift's speed. Passive beads whose drifts differ, as in an "
            "uneven flow, also pass for such slow swimmers."
        )
    measured = verdict.checks["measured"]["speed"]
    if velocity["value"] > _FAR_ABOVE * measured:
        yield (
            f"The fitted U is over {_FAR_ABOVE} times the measured mean speed of {measured:.3g}, "
            "so it rests on the model, and so does any mass. Do not trust them without a look at "
            "the tracks: a robot that rattles in a corner can give such values."
        )


def _vector(velocity: complex, recording: Recording) -> str:
    velocity *= recording.unit("velocity")
    return f"({velocity.real:.3g}, {velocity.imag:.3g})"
