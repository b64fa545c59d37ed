"""The whole fit: scale the tracks, follow the angles, search, profile, and check the model."""

import math
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from .findings import Findings
from .headings import Headings, follow
from .inference import Inference, infer
from .mirrors import Searched, search
from .misfit import compare
from .model import DIMENSIONS, MASS_TIME, OFFSET, SIGNED, SPIN_TIME
from .recording import Recording

NEGLIGIBLE = 0.1  # beta or mass that is surely below this counts as none
_LEAP = 8  # times the length that nine steps in ten stay under


def estimate(
    tracks: pd.DataFrame,
    fixed: Mapping[str, float],
    confidence: float,
    on_evaluation: Callable[[], object],
) -> Findings:
    """`tracks` are sorted, and each has at least two points."""
    has_angles = "theta" in tracks
    recording = Recording.scaled(
        pd.factorize(tracks["track"])[0].astype(np.int64),
        tracks["t"].to_numpy(),
        tracks["x"].to_numpy() + 1j * tracks["y"].to_numpy(),
        tracks["theta"].to_numpy() if has_angles else np.full(len(tracks), np.nan),
    )
    units = {
        name: recording.length_unit**length * recording.time_unit**time
        for name, (length, time) in DIMENSIONS.items()
    }
    headings = follow(recording)
    held = {name: value / units[name] for name, value in fixed.items()}
    if not headings:
        held.pop("angle_noise", None)
    searched = search(recording, headings, held, on_evaluation)
    if searched.minima.best.deviance == math.inf:
        raise ValueError("the model cannot describe these tracks with those values fixed")
    headings = searched.markers.headings if searched.markers else None
    inference = infer(searched.objective, searched.minima, confidence, recording)
    swims, p = inference.detection.swims, inference.detection.chosen.p
    mirrored = searched.mirrored if swims else None
    table = _table(inference, units, fixed, has_angles, headings is not None and mirrored is None)
    curves, misfits = compare(recording, headings, p, inference.rivals)
    shows_offset = swims and OFFSET in searched.objective.space.free
    return Findings(
        parameters=table,
        curves=curves,
        tracks=tracks[["track", "t", "x", "y"]],
        confidence=confidence,
        swims=swims,
        inertia=_inertia(inference, table),
        misfits=misfits,
        marker_offset=math.remainder(p[OFFSET], math.tau) if shows_offset else None,
        mirrored=mirrored,
        angle_is_axis=bool(headings and headings.is_axis),
        flips=headings.flips if headings else 0,
        notes=_notes(recording, has_angles, headings, searched, inference),
    )


def _table(
    inference: Inference,
    units: Mapping[str, float],
    fixed: Mapping[str, float],
    has_angles: bool,
    sense_unknown: bool,
) -> pd.DataFrame:
    rows = {}
    for name in [name for name in DIMENSIONS if has_angles or name != "angle_noise"]:
        unknown = [math.nan, 0, math.inf]
        value, low, high = (units[name] * number for number in inference.rows.get(name, unknown))
        if name in fixed or name in inference.constant:
            value = low = high = fixed.get(name, value)
            status = "fixed"
        elif name in SIGNED:
            status = "measured" if math.isfinite(high - low) else "undetermined"
            if sense_unknown:
                status = "undetermined" if low * high > 0 else status
                low, high = -max(-low, high), max(-low, high)
        else:
            either_way = name == "d_trans" and inference.detection.swims_or_coasts
            status = "measured" if low else "upper bound"
            status = "undetermined" if high == math.inf or either_way else status
        rows[name] = float(value), float(low), float(high), status
    columns = ["value", "ci_low", "ci_high", "status"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("name")


def _inertia(inference: Inference, table: pd.DataFrame) -> dict[str, str]:
    def verdict(index: int, time: str, number: str) -> str:
        if "fixed" in (table.loc[time, "status"], table.loc[number, "status"]):
            return "fixed"
        if index in inference.detection.inertia:
            return "yes"
        return "no" if table.loc[number, "ci_high"] < NEGLIGIBLE else "undetermined"

    kinds = {
        "rotational": verdict(SPIN_TIME, "rotation_time", "beta"),
        "translational": verdict(MASS_TIME, "translation_time", "mass"),
    }
    either = min(kinds.values(), key=["yes", "undetermined", "no", "fixed"].index)
    return kinds | {"any": "yes" if inference.detection.some_inertia else either}


def _notes(
    recording: Recording,
    has_angles: bool,
    headings: Headings | None,
    searched: Searched,
    inference: Inference,
) -> tuple[str, ...]:
    notes = []
    speeds = np.abs(np.diff(recording.z) / np.diff(recording.t).clip(min=1))
    speeds = speeds[np.diff(recording.track) == 0]
    if leaps := np.count_nonzero(speeds > _LEAP * max(np.quantile(speeds, 0.9), recording.pixel)):
        notes.append(
            f"Leaps of over {_LEAP} times a long step's length: {leaps:,}. They weigh heavily on "
            "the fit, so remove them if the tracker linked the wrong spots."
        )
    if has_angles and not headings:
        notes.append(
            "The angles are too few, constant, or too wild from frame to frame to be followed; "
            "the fit uses positions alone."
        )
    if headings and not (inference.detection.swims and searched.mirrored is not None):
        notes.append(
            "The motion does not show whether the angles are mirrored, so the sense of turning "
            "is unknown."
        )
    if searched.markers and searched.markers.realigned:
        notes.append(
            f"In {searched.markers.realigned:,} steps the marker sits at another angle to the "
            "motion than in the rest; their tracks were given offsets of their own."
        )
    if any(inference.detection.chosen.p[index] < 1 for index in inference.detection.inertia):
        notes.append(
            "The inertia found lasts less than a frame, which is also how motion blur looks. "
            "A shorter exposure would tell them apart."
        )
    if inference.detection.swims_or_coasts:
        notes.append(
            "The motion is persistent, but positions alone do not tell a swimmer from a passive "
            "particle with mass here. If you know which it is, fix translation_time or velocity "
            "at 0."
        )
    elif not headings and not inference.detection.swims and "velocity" not in inference.constant:
        notes.append(
            "No swimming is detected, so d_trans is that of a passive particle. It would include "
            "any swimming that turns within about a frame."
        )
    return tuple(notes)
