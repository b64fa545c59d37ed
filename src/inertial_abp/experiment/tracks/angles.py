"""Whether a column of angles is an orientation at all, and whether in degrees or radians."""

import numpy as np
import pandas as pd

from ...base.arrays import Floats
from .account import Account
from .choice import how_to_choose
from .columns import Column

RADIANS_IN = {"rad": 1.0, "deg": np.pi / 180}
_OPTION = 'angle_unit="deg" or "rad" (--angle-unit)'


def orientations(
    points: pd.DataFrame, column: Column, unit: str | None, is_axis: bool, account: Account
) -> Floats | None:
    """The angles in radians, or None if the column holds no orientation. `points` is sorted."""
    angles = points.theta.to_numpy()
    if points.theta.nunique() < 2:
        account.took("theta", f"none: {column.name} is empty or never changes")
        return None
    if not column.is_chosen and _equal(angles, np.arctan2(points.y, points.x).to_numpy(), 0.01):
        account.took("theta", f"none: {column.name} is the polar angle of the position")
        return None
    moves = points[["x", "y", "theta"]].groupby(points.track, sort=False).diff()
    course = np.arctan2(moves.y, moves.x).where((moves.x != 0) | (moves.y != 0)).to_numpy()
    turns = moves.theta.abs().dropna().to_numpy()
    unit, reason = (unit, "as given") if unit else _unit(angles, turns, course, column)
    if _equal(angles, course, 1e-3) or _equal(angles[:-1], course[1:], 1e-3):
        account.caution(
            f"{column.name} is just the direction of each step, not a measured orientation. "
            f"Leave it out with {how_to_choose('theta', '_')}."
        )
    radians = angles * RADIANS_IN[unit]
    kind = "an axis, as given" if is_axis else ""
    if not is_axis and _wraps(radians, turns * RADIANS_IN[unit], np.pi):
        kind = "an axis, since it wraps round at half a turn"
    account.took("theta", column.name, f"{unit}, {reason}", kind)
    # The fit takes angles that stay within half a turn as an axis, so it needs no option for that.
    return radians % np.pi if is_axis else radians


def _unit(angles: Floats, turns: Floats, course: Floats, column: Column) -> tuple[str, str]:
    """The unit of the angles, and the reason for choosing it."""
    largest = np.nanmax(np.abs(angles))
    wrapping = [
        unit
        for unit, scale in RADIANS_IN.items()
        if any(_wraps(angles * scale, turns * scale, period) for period in (np.pi, 2 * np.pi))
    ]
    if column.unit in RADIANS_IN:
        if wrapping and column.unit not in wrapping:
            raise ValueError(
                f"{column.name} is said to be in {column.unit}, but wraps round as if in "
                f"{wrapping[0]}; settle it with {_OPTION}"
            )
        return column.unit, "as the file says"
    if column.unit:
        raise ValueError(f"{column.name} is in {column.unit}; if that is wrong, give {_OPTION}")
    if largest <= 2 * np.pi + 0.02:
        return "rad", "since no value is beyond 2π"
    if wrapping:
        return "deg", "since it wraps round at 180 or 360"
    # Such values are degrees, or radians that count whole turns.
    follows = {unit: _alignment(angles * scale, course) for unit, scale in RADIANS_IN.items()}
    worse, better = sorted(follows, key=follows.__getitem__)
    if follows[better] > max(2 * follows[worse], 5):
        return better, "since only then does the motion follow it"
    raise ValueError(
        f"{column.name} runs from {np.nanmin(angles):.4g} to {np.nanmax(angles):.4g}, which may "
        f"be degrees or unwrapped radians; settle it with {_OPTION}"
    )


def _wraps(radians: Floats, turns: Floats, period: float) -> bool:
    """Whether the angles stay within one period, and jump from one end of it to the other."""
    span = np.nanmax(radians) - np.nanmin(radians)
    is_within = span <= 1.005 * period and np.nanmax(np.abs(radians)) <= 1.005 * period
    return bool(is_within and (turns > 0.8 * period).any())


def _alignment(radians: Floats, course: Floats) -> float:
    """How clearly the direction of motion follows the angles, in standard errors.

    The angles may have any fixed offset, may be mirrored, and may be a heading or an axis.
    """
    known = np.isfinite(radians + course)
    sums = [
        abs(np.exp(1j * harmonic * (course[known] - sense * radians[known])).sum())
        for harmonic in (1, 2)
        for sense in (1, -1)
    ]
    return float(max(sums) / np.sqrt(max(known.sum(), 1)))


def _equal(angles: Floats, radians: Floats, tolerance: float) -> bool:
    """Whether nearly all `angles`, in either unit and sense, are these."""
    known = np.isfinite(angles + radians)
    return bool(known.any()) and any(
        np.mean(np.cos(sense * scale * angles[known] - radians[known]) > np.cos(tolerance)) > 0.9
        for scale in RADIANS_IN.values()
        for sense in (1, -1)
    )
