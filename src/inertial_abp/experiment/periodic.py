"""Positions that a simulator wrapped into a periodic box, whose side is then their extent."""

import numpy as np
import pandas as pd

from ..base.arrays import Flags, Floats
from .placeholders import are_placeholders

_FEWEST_PLACES = 5  # in each half of the box, so that a few stray points do not make a box
# Steps may be mistaken for their images if these quantiles of them pass these shares of the side.
_QUANTILES, _TOO_LONG = (0.5, 0.99), (0.1, 0.4)


def unwrapped(points: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """The unwrapped points and a note for the user, which is "" if there is no box.

    `points` is sorted, and may have the image flags `ix` and `iy`.
    """
    track, moved, sides = pd.factorize(points["track"])[0], {}, []
    # The jumps to a placeholder would look like crossings, and would stretch the box.
    is_seen = ~are_placeholders(track, (points["x"] + 1j * points["y"]).to_numpy())
    seen, track = points[is_seen], track[is_seen]
    within = np.diff(track) == 0
    for axis in "xy":
        x = seen[axis].to_numpy()
        crossings = np.diff(seen.get(f"i{axis}", 0 * x)) * within
        # Image flags are used only if they undo jumps, which they do not for unwrapped positions.
        if not crossings @ np.diff(x) < 0 or (crossings % 1).any():
            crossings = _crossings(seen, x, within)
        if crossings.any():
            images = pd.Series(np.append(0, crossings)).groupby(track).cumsum().to_numpy()
            moved[axis] = points[axis].to_numpy(copy=True)
            moved[axis][is_seen] += np.ptp(x) * images
            sides.append(f"{np.ptp(x):.3g} in {axis}")
    note = f"The tracks were in a periodic box, of side {' and '.join(sides)}, and are unwrapped."
    return points.assign(**moved), note if sides else ""


def _crossings(points: pd.DataFrame, x: Floats, within: Flags) -> Floats:
    """±1 for each jump from side to side, if those would be ordinary steps in a box, or else 0."""
    steps = np.diff(x) * within / (np.ptp(x) or 1)
    jumps, lower = -np.round(steps), x < (x.min() + x.max()) / 2
    sure = within & (np.minimum(x[1:], x[:-1]) > x.min())  # The lowest x may be a placeholder.
    if not jumps[sure].any() or min(len(np.unique(x[h])) for h in (lower, ~lower)) < _FEWEST_PLACES:
        return 0 * jumps
    lengths = np.abs(steps + jumps)[sure]
    if (np.quantile(lengths, _QUANTILES) < _TOO_LONG).any():
        are_ordinary = np.median(lengths[jumps[sure] != 0]) <= 2 * np.quantile(lengths, 0.8)
        return jumps if are_ordinary else 0 * jumps
    cells = np.histogram2d(points["x"], points["y"], 3)[0]
    if cells.min() > cells.mean() / 2:  # unlike a trap or a circle, a box is filled evenly
        raise ValueError(
            "the particles cross much of their range in one frame, as in a periodic box that is "
            "too small to unwrap; save unwrapped positions (xu, yu) or image flags (ix, iy)"
        )
    return 0 * jumps
