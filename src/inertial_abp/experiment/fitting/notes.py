"""In words: what was done to the tracks, what else was found, and what they cannot tell."""

import cmath
import math
from collections import Counter
from collections.abc import Iterator, Mapping

from .cleaning.pieces import Pieces
from .headings.markers import Marker
from .inference.detection import INERTIAS, Detection
from .model.parameters import LEVER_X, LEVER_Y, MASS_TIME, NOISE_TIME, OFFSET, VELOCITY, drift
from .recording import Recording
from .search.frame_rate import Sampled

_NOTABLE = 0.3  # of the swimming speed, for a drift that chance could explain


def of_cleaning(pieces: Pieces, sampled: Sampled) -> Iterator[str]:
    counts = Counter(filter(None, pieces.reasons))
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in counts.most_common())
    share = f"{100 * counts.total() / len(pieces.reasons):.2g} % of the points ({reasons})"
    yield f"Set aside: {share if counts else 'no points'}."
    if pieces.wall_margin:
        yield f"The walls' margin is {pieces.wall_margin:.3g}, from the outline of all tracks."
    if sampled.stride > 1:
        why = (
            "the steps are under a pixel"
            if sampled.stride == sampled.for_pixels
            else "the tracks look smoothed"
        )
        yield f"Only one frame in {sampled.stride} is used, since {why}."


def of_angles(film: Recording, marker: Marker | None, found: Detection) -> Iterator[str]:
    if not marker:
        if film.has_angles:
            yield (
                "The angles are too few, constant, or too wild from frame to frame to be followed; "
                "the fit uses positions alone."
            )
        return
    swims = "swimming" in found.detected
    if marker.is_axis:
        yield "The angle was taken as an axis, known up to half a turn."
    if marker.flips:
        yield f"Angles set aside as wild, or turned back as head–tail flips: {marker.flips:,}."
    if swims and OFFSET in found.simplest.free:
        degrees = round(math.degrees(math.remainder(found.simplest.p[OFFSET], math.tau)))
        mirrored = ", once its sense is reversed" * bool(marker.mirrored)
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
    p = found.simplest.p
    flow = (drift(p) or recording.mean_velocity) * recording.unit("velocity")
    vector = f"({flow.real:.3g}, {flow.imag:.3g})"
    if "drift" in found.rivals:
        yield (
            f"The tracks cannot tell swimming from a steady drift of about {vector}, since they "
            "hardly change direction. Longer tracks, or more particles, would."
        )
    elif drift(p):
        yield f"A steady drift of {vector} is allowed for, and is not in the MSD."
    elif (
        p[VELOCITY]
        and min(abs(drift(found.full.p)), abs(recording.mean_velocity)) > _NOTABLE * p[VELOCITY]
    ):
        yield (
            f"The tracks cannot tell whether their mean motion is a drift of {vector} or chance. "
            "The values assume no drift, and the intervals allow for one."
        )
    if "translational" in found.rivals:
        yield (
            "The motion is persistent, but positions alone do not tell a swimmer from a passive "
            "particle with mass here. If you know which it is, fix translation_time or velocity "
            "at 0."
        )
    if "lever" in found.rivals:
        yield (
            "The turning is too even to tell swimming in circles from spinning about another point "
            "than the tracked one."
        )
    if found.is_passive and fixed.get("velocity") != 0:
        yield (
            "No swimming shows, so d_trans and d_eff are those of a passive particle."
            + " They would include any swimming that turns within a frame or two."
            * (not recording.has_angles)
        )
    if quality == "poor":
        return
    if "lever" in found.detected and p[VELOCITY]:
        lever = complex(p[LEVER_X], p[LEVER_Y]) * recording.length_unit
        ahead = (lever * cmath.rect(1, -p[OFFSET])).real
        yield (
            f"The tracked point acts as if it were {abs(lever):.2g} from the centre of rotation, "
            f"{'ahead of' if ahead > 0 else 'behind'} it; that is allowed for."
        )
    if recording.has_angles and p[VELOCITY] and p[NOISE_TIME] > 2 * p[MASS_TIME] + 2:
        yield (
            "Part of the motion neither follows the heading nor is thermal, as when the speed "
            "wanders. d_trans includes it."
        )
    if "inertia" in found.detected and not found.detected & INERTIAS.keys():
        yield "There is inertia of one kind or the other, but the data cannot tell which."
    elif any(
        p[time] and time in found.simplest.free and kind not in found.detected
        for kind, time in INERTIAS.items()
    ):
        yield "The motion has a brief or faint memory, which a camera can give as well as inertia."
