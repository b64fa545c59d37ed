"""Set aside every kind of bad stretch, and keep the pieces between them."""

from dataclasses import dataclass, replace

import numpy as np

from ....base.arrays import Flags
from ...placeholders import are_placeholders
from ..headings.markers import orient
from ..recording import FEWEST_STEPS, Recording
from . import leaps, rests, walls

LOST = "lost at"  # The reason goes on with the position, as in "lost at (0, 0)".
_PASSES = 3  # A misplaced point can hide its neighbour, so the search is repeated.


@dataclass(frozen=True)
class Pieces:
    kept: Recording
    reasons: np.ndarray  # for each row of the user's table, why it was set aside, or ""
    wall_margin: float = 0.0

    @classmethod
    def of(cls, film: Recording, clean: bool, wall_margin: float | None) -> "Pieces":
        """If `clean` is false, points are set aside only if a `wall_margin` is given."""
        whole = cls(film, np.full(len(film.t), "", object))
        if clean:
            return whole._without_faults()._without_walls(wall_margin)
        return whole._without_walls(wall_margin or 0)

    def _without_faults(self) -> "Pieces":
        pieces = self._without_lost_frames()
        track = pieces.kept.track
        pieces = pieces._without(np.bincount(track)[track] == 1, "alone", cut=False)
        for _ in range(_PASSES):
            if not (misplaced := leaps.misplaced(pieces.kept)).any():
                break
            pieces = pieces._without(misplaced, "misplaced", cut=False)
        pieces = pieces._without(leaps.landings(pieces.kept), "leap", cut=True)
        return pieces._without(rests.resting(pieces.kept), "at rest", cut=True)

    def _without_lost_frames(self) -> "Pieces":
        pieces, film = self, self.kept
        is_lost = are_placeholders(film.track, film.z) | leaps.lost_at_origin(film)
        for place in np.unique(film.z[is_lost]):
            x, y = place.real * film.length_unit, place.imag * film.length_unit
            points = is_lost[pieces.kept.row] & (pieces.kept.z == place)
            pieces = pieces._without(points, f"{LOST} ({x:zg}, {y:zg})", cut=False)
        return pieces

    def _without_walls(self, margin: float | None) -> "Pieces":
        """The margin is in the user's units. If it is None, it is found from the tracks."""
        if margin == 0:
            return self
        outline = walls.Outline.of(self.kept)
        unit = self.kept.length_unit
        margin = margin or unit * walls.margin(orient(self.kept)[0], outline)
        # A step counts if it starts clear of the wall. Choosing by its end would bias the fit.
        near = outline.depth < margin / unit
        came_from = np.where(self.kept.t > 0, np.roll(near, 1), near)
        return replace(self._without(came_from, "at a wall", cut=True), wall_margin=margin)

    def _without(self, points: Flags, reason: str, cut: bool) -> "Pieces":
        kept, reasons = self.kept.only(~points, points & cut), self.reasons.copy()
        if np.count_nonzero(kept.linked) < FEWEST_STEPS:
            raise ValueError(
                f"under {FEWEST_STEPS} steps are left once the points marked {reason!r} are set "
                "aside; clean=False (--no-clean) with no wall_margin keeps every point"
            )
        reasons[self.kept.row[points]] = reason
        return Pieces(kept, reasons)
