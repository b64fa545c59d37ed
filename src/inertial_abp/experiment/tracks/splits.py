"""Tracks that have two points at one time: those that split or merge, and mistakes."""

import numpy as np
import pandas as pd

from .account import Account
from .choice import how_to_choose
from .columns import Column
from .names import abridged


def by_video(
    points: pd.DataFrame, clock: str, columns: dict[str, Column], account: Account
) -> pd.DataFrame:
    """Rename tracks like `video 2: 7`, if the user asks or the numbers restart in each video."""
    video = columns["video"]
    repeats = [points.duplicated([*keys, "track", clock]).sum() for keys in (["video"], [])]
    if not video.is_chosen and repeats[0] == repeats[1]:
        del columns["video"]
        return points
    account.caution(f"Track numbers start again in each {video.name}, so each has its own tracks.")
    names = f"{video.name} " + points.video.fillna("") + ": " + points.track.astype("str")
    return points.assign(track=names.astype("str"))


def without_branches(
    points: pd.DataFrame, clock: str, columns: dict[str, Column], account: Account
) -> pd.DataFrame:
    """`points` is sorted. What follows the branches may be another particle, so is a new track."""
    is_branched = points.duplicated(["track", clock], keep=False).to_numpy()
    if not is_branched.any():
        return points
    if "track" not in columns or not _are_branches(points, clock, is_branched):
        raise ValueError(_complaint(points, clock, columns))
    names = list(map(str, points.track[is_branched].unique()))
    account.caution(
        f"Tracks that split or merge: {abridged(names, 5)}. The {is_branched.sum():,} points "
        "where they have several branches are left out, and what follows is a new track."
    )
    stretches = pd.Series(is_branched.cumsum()[~is_branched])
    points = points[~is_branched]
    track = points.track.reset_index(drop=True)
    pieces = stretches.groupby(track).rank(method="dense").astype(int)
    if track.dtype.kind == "i":
        renamed = track.max() + ((pieces > 1) & (stretches.diff() != 0)).cumsum()
    else:
        renamed = track + " (" + pieces.astype("str") + ")"
    points = points.assign(track=track.where(pieces == 1, renamed).array)
    return points.sort_values(["track", clock])


def _are_branches(points: pd.DataFrame, clock: str, is_branched: np.ndarray) -> bool:
    """Whether the repeated times are due to tracks that split or merge.

    The other causes are a copied row, one number for several particles, and coarse time stamps.
    """
    is_first = ~points.track.duplicated().to_numpy()
    if points.duplicated(["track", clock, "x", "y"]).any() or is_branched[is_first].mean() > 0.5:
        return False
    if clock == "frame":
        return True
    instants = is_branched[~points.duplicated(["track", clock]).to_numpy()]
    stretches = np.count_nonzero(np.diff(instants.astype(int), prepend=0) == 1)
    return bool(instants.sum() >= 3 * stretches and instants.mean() < 0.5)


def _complaint(points: pd.DataFrame, clock: str, columns: dict[str, Column]) -> str:
    is_copy = points.duplicated(["track", clock, "x", "y"]).to_numpy()
    at = int((is_copy if is_copy.any() else points.duplicated(["track", clock])).argmax())
    where = f" in track {points.track.iloc[at]}" if "track" in columns else ""
    first, second = sorted(points.index[at - 1 : at + 1])
    return (
        f"{columns[clock].name} {points[clock].iloc[at]:.12g} is repeated{where} "
        f"({points.index.name}s {first} and {second}); name the column that tells particles "
        f"apart with {how_to_choose('track')}, or remove one of the rows. If track numbers start "
        f"again in each video, name the videos' column with {how_to_choose('video')}, or pool a "
        "file for each"
    )
