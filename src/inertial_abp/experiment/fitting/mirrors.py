"""Build the objective for a recording and search it, with the angles both as given and mirrored."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from .angle_likelihood import AngleLikelihood
from .headings import Headings
from .markers import Markers, align
from .model import VELOCITY
from .objective import Objective
from .position_likelihood import PositionLikelihood
from .recording import Recording
from .scatter import Scatter
from .search import Minima, Search
from .space import Space
from .steady_speed import SteadySpeed

_DECISIVE = 12  # a difference in deviance


@dataclass(frozen=True)
class Searched:
    objective: Objective
    minima: Minima
    markers: Markers | None = None
    mirrored: bool | None = None  # None if the data cannot tell


def search(
    recording: Recording,
    headings: Headings | None,
    fixed: Mapping[str, float],
    on_evaluation: Callable[[], object],
) -> Searched:
    def searched(markers: Markers | None) -> Searched:
        angles = AngleLikelihood(markers.headings) if markers else None
        theta = markers.theta if markers else np.full(len(recording.t), np.nan)
        positions = PositionLikelihood(recording, theta)
        space = Space(recording, fixed, angles.turns if angles else None, positions.uses_angles)
        steady = SteadySpeed.seen_in(recording) if not angles and VELOCITY in space.free else None
        scatter = Scatter.along(recording.track)
        objective = Objective(space, angles, positions, steady, scatter, on_evaluation)
        finder = Search(objective, recording)
        minima = finder.with_angles(markers.drive) if markers else finder.without_angles()
        return Searched(objective, minima, markers)

    if headings is None:
        return searched(None)
    markers = [align(recording, sense) for sense in (headings, headings.mirrored())]
    likely = int(markers[1].evidence > markers[0].evidence)
    if markers[likely].evidence > 200 + 3 * max(markers[1 - likely].evidence, 0):
        return replace(searched(markers[likely]), mirrored=bool(likely))
    # Deviances compare only if both predict from the same points.
    unused = np.isnan(markers[0].theta + markers[1].theta)
    given, mirrored = (
        searched(replace(marked, theta=np.where(unused, np.nan, marked.theta)))
        for marked in markers
    )
    gain = given.minima.best.deviance - mirrored.minima.best.deviance
    if abs(gain) > _DECISIVE:
        return replace(mirrored if gain > 0 else given, mirrored=gain > 0)
    return given
