"""Several points on one body: noticing that they keep their distance, and their heading."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...base.arrays import Complexes, Floats, Integers
from .account import Account
from .choice import how_to_choose
from .columns import Column
from .names import abridged
from .points import positions

_FEWEST_POINTS, _MOST_POINTS = 20, 200  # on which a pair is judged
_NEIGHBOURS = 6
_TRIED_FIRST = 30  # tracks; if none of the longest has a partner, the search ends
_AS_ONE = "so they are taken as markers on one body, with its centre midway between them."


def with_heads(points: pd.DataFrame, columns: dict[str, Column], account: Account) -> pd.DataFrame:
    """Adds `heading`, from (x, y) towards (x_head, y_head)."""
    z, head = positions(points), (points.x_head + 1j * points.y_head).to_numpy()
    tail_name, head_name = (
        f"({columns[f'x{n}'].name}, {columns[f'y{n}'].name})" for n in ("", "_head")
    )
    if not (is_seen := np.abs(head - z) > 0).any():
        raise ValueError(f"{head_name} is empty or the same as {tail_name}, so gives no heading")
    account.took("theta", f"from {tail_name} towards {head_name}")
    if not columns["x_head"].is_chosen:
        if not keep_their_distance(z[is_seen], head[is_seen]):
            raise ValueError(
                f"the columns {columns['x'].name} and {columns['x_head'].name} could each be x, "
                "and their points do not keep their distance as markers would; choose one, "
                f"as in {how_to_choose('x', columns['x'].name)}, and likewise y"
            )
        account.caution(f"{tail_name} and {head_name} keep their distance, {_AS_ONE}")
        middle = (z + head) / 2
        return points.assign(x=middle.real, y=middle.imag, heading=np.angle(head - z))[is_seen]
    return points.assign(heading=np.where(is_seen, np.angle(head - z), np.nan))


def as_bodies(points: pd.DataFrame, clock: str, account: Account) -> pd.DataFrame:
    """If most tracks are markers on bodies, a track for each body, with a `heading`."""
    tracks = _Tracks.of(points, clock)
    bodies = _bodies(tracks)
    if not bodies:
        return points
    labels = points.track.iloc[tracks.starts[:-1]].astype("str").tolist()
    named = abridged([" + ".join(labels[n] for n in body) for body in bodies], 4)
    members = np.concatenate(bodies)
    if tracks.lengths[members].sum() <= len(points) / 2:
        account.caution(
            f"Some tracks keep their distance, as if on one body, but are fitted apart: {named}."
        )
        return points
    account.caution(
        f"The tracks {named} keep their distance, {_AS_ONE} "
        f"To keep them apart, give {how_to_choose('x_head', '_')}."
    )
    if alone := len(labels) - len(members):
        account.caution(f"Tracks with no second marker are left out: {alone:,}.")
    account.took("theta", "from one marker towards the other")
    return pd.concat([_body(points, tracks, body) for body in sorted(bodies)])


def keep_their_distance(a: Complexes, b: Complexes) -> bool:
    """Whether the line between two paths turns, but does not change its length."""
    if len(a) < _FEWEST_POINTS:
        return False
    line = b - a
    lengths = np.abs(line)
    length = np.median(lengths)
    wobble, swing = _reach(lengths - length), _reach(line - line.mean())
    is_pivot = min(_reach(a - a.mean()), _reach(b - b.mean())) < 0.1 * swing
    if swing <= 0.05 * length or is_pivot:  # as particles stuck to a drifting slide, or a landmark
        return False
    if swing > 0.9 * length and wobble < 0.1 * length:
        return True
    # Two free particles can keep their distance through a part of a turn, but it changes smoothly.
    is_noise = _reach(np.diff(lengths)) > 0.9 * wobble or wobble < 1e-3 * swing
    turn = swing / length * np.sqrt(len(a) / _FEWEST_POINTS)  # more points need less of one
    return bool(is_noise and wobble < 0.2 * swing * min(turn, 1))


def _reach(deviations: Floats | Complexes) -> float:
    """The 90th percentile of their sizes, which a tracker's rare mistakes do not change."""
    return float(np.sort(np.abs(deviations))[int(0.9 * len(deviations))])


@dataclass(frozen=True)
class _Tracks:
    z: Complexes
    instants: Floats
    starts: Integers  # of each track, and then the end of the last
    lengths: Integers

    @classmethod
    def of(cls, points: pd.DataFrame, clock: str) -> "_Tracks":
        lengths = np.bincount(pd.factorize(points.track)[0])
        return cls(positions(points), points[clock].to_numpy(), np.r_[0, lengths.cumsum()], lengths)

    def together(self, numbers: list[int], most: int | None = None) -> Integers:
        """For each of these tracks, its points at the instants that all of them have."""
        first = numbers[0]
        stride = 1 + self.lengths[first] // most if most else 1
        wanted = self.instants[self.starts[first] : self.starts[first + 1] : stride]
        rows = np.array([self._nearest(number, wanted) for number in numbers])
        return rows[:, (self.instants[rows] == wanted).all(axis=0)]

    def _nearest(self, number: int, wanted: Floats) -> Integers:
        start, end = self.starts[number : number + 2]
        return start + np.searchsorted(self.instants[start : end - 1], wanted)


def _bodies(tracks: _Tracks) -> list[list[int]]:
    """The numbers of the tracks on each body."""
    is_free = tracks.lengths >= _FEWEST_POINTS
    if is_free.sum() < 2:
        return []
    by_time = np.argsort(tracks.instants, kind="stable")
    instants = tracks.instants[by_time]
    bodies: list[list[int]] = []
    for tried, track in enumerate(np.argsort(-tracks.lengths, kind="stable").tolist()):
        if tried >= _TRIED_FIRST and not bodies:
            break
        if not is_free[track]:
            continue
        near: set[int] = set()
        for row in tracks.starts[track] + tracks.lengths[track] * np.arange(1, 4) // 4:
            now = tracks.instants[row]
            rows = by_time[instants.searchsorted(now) : instants.searchsorted(now, "right")]
            rows = rows[np.argsort(np.abs(tracks.z[rows] - tracks.z[row]))[: _NEIGHBOURS + 1]]
            near.update((tracks.starts.searchsorted(rows, "right") - 1).tolist())
        body = [track]
        for other in sorted(near - {track}, key=lambda number: -tracks.lengths[number]):
            if is_free[other]:
                paths = tracks.z[tracks.together([*body, other], _MOST_POINTS)]
                if keep_their_distance(paths[0], paths[-1]):
                    body.append(other)
        if len(body) > 1:
            is_free[body] = False
            bodies.append(sorted(body))
    return bodies


def _body(points: pd.DataFrame, tracks: _Tracks, numbers: list[int]) -> pd.DataFrame:
    rows = tracks.together(numbers)
    paths = tracks.z[rows]
    centre, lines = paths.mean(axis=0), paths - paths[0]
    line = lines[np.abs(lines).mean(axis=1).argmax()]
    forwards = 1 if np.vdot(line[:-1], np.diff(centre)).real >= 0 else -1
    return points.iloc[rows[0]].assign(
        x=centre.real, y=centre.imag, heading=np.angle(forwards * line)
    )
