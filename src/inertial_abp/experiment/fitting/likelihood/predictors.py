"""Choose the predictors of each step: earlier positions of its track, and the angles around it.

Lags grow geometrically, so a dozen points reach far back. Steps whose predictors have similar
lags share one linear filter.
"""

from dataclasses import dataclass

import numpy as np

from ....base.arrays import Floats, Integers
from ..kernels import jitable, kernel
from ..recording import Recording, first_of_each

_ANGLE_LAGS = np.array([0.0, 1, -1, 2, 3, -3, 5, 8, 13])  # frames before the step's end
_ANGLE_COUNTS = np.array([0, 1, 2, 5, 9])
_DEPTHS = (0, 1, 2, 4, 7, 10, 13)  # the numbers of earlier steps that a group may use, or all
_GAP_CLASSES = np.array([0.4, 0.7, 1.4, 2.5, 4.5, 9, 20, 50])
_SLOWEST, _LONGEST_STEP = 64.0, 256  # the most frames in a usual gap, and such gaps in a step
_DENSE = 20  # With `dense`, each of this many earlier frames is a predictor.
_FURTHEST = 4096  # frames
_FURTHEST_WITH_ANGLES = 64  # A longer past would only tell the heading, which the angles give.


@dataclass(frozen=True)
class Group:
    points: Integers  # [step, point]: first the angles, then positions up to the step's end
    angles: int


def group_steps(recording: Recording, dense: bool) -> list[Group]:
    t, measured = recording.t, np.flatnonzero(recording.heading_known)
    steady = np.array_equal(t, np.round(t))
    reach = min(max(len(t) / 20, 32), _FURTHEST if steady else 128, recording.longest / 2 + 4)
    is_angle = np.isrealobj(recording.z)
    if is_angle or len(measured) > len(t) / 2:
        reach = min(reach, _FURTHEST_WITH_ANGLES)
    growth = 1.25 if is_angle else 1.55  # angles can be so noisy that more of them help
    sparse = np.unique(np.round([1, 2, 3, *(4 * growth ** np.arange(20))]))
    lags = np.arange(1.0, _DENSE + 1) if dense else sparse
    lags = lags[lags <= reach]
    edges = np.append(first_of_each(recording.track), len(t))
    positions, angles = _choose(
        t, edges, _spacings(recording), lags, measured, np.searchsorted(measured, edges)
    )

    steps = np.flatnonzero(positions[:, 1] >= 0)
    depths = np.array([*(depth for depth in _DEPTHS if depth < len(lags)), len(lags)])
    depth = _round_down((positions >= 0).sum(axis=1)[steps] - 2, depths)
    count = _round_down((angles >= 0).sum(axis=1)[steps], _ANGLE_COUNTS)
    gaps = np.searchsorted(_GAP_CLASSES, t[positions[steps, :3]] - t[positions[steps, 1:4]])
    own_angles = (angles[steps, :2] == positions[steps, :2]).all(axis=1)

    def kinds() -> Integers:
        seen = gaps * (np.arange(3) <= depth[:, None])
        return (((seen @ [100, 10, 1]) * 32 + depth) * 16 + count) * 2 + own_angles

    # Every group costs a matrix factorisation, so rare ones join a group with fewer predictors.
    for level in range(len(depths) - 1, 1, -1):
        _, kind, sizes = np.unique(kinds(), return_inverse=True, return_counts=True)
        rare = (sizes[kind] < max(24, len(steps) / 300)) & (depth == depths[level])
        depth[rare] = depths[level - 1]
        if depths[level - 1] <= 2:
            count[rare] = np.minimum(count[rare], 2)

    kind, groups = kinds(), []
    order = np.argsort(kind, kind="stable")
    for members in np.split(order, first_of_each(kind[order])[1:]):
        rows, used = steps[members], int(count[members[0]])
        backwards = positions[rows, : depth[members[0]] + 2]
        groups.append(Group(np.hstack([angles[rows, :used], backwards[:, ::-1]]), used))
    return groups


def _round_down(counts: Integers, allowed: Integers) -> Integers:
    return allowed[np.searchsorted(allowed, counts, "right") - 1]


def _spacings(recording: Recording) -> Floats:
    """Each track's usual gap, as pooled recordings may differ in their frame rates."""
    gaps = np.diff(recording.t, prepend=np.inf)
    gaps[first_of_each(recording.track)] = np.inf
    order = np.lexsort((gaps, recording.track))
    sizes = np.bincount(recording.track)
    return gaps[order][first_of_each(recording.track) + np.maximum(sizes - 2, 0) // 2]


@kernel
def _choose(
    t: Floats, edges: Integers, spacings: Floats, lags: Floats, measured: Integers, spans: Integers
) -> tuple[np.ndarray, np.ndarray]:
    """For the step that ends at each point: its positions, latest first, and its angles; or −1."""
    positions = np.full((len(t), max(len(lags) + 2, 4)), -1, np.int32)
    angles = np.full((len(t), len(_ANGLE_LAGS)), -1, np.int32)
    for track in range(len(spacings)):
        first, frame = edges[track], min(spacings[track], _SLOWEST)
        own = measured[spans[track] : spans[track + 1]]
        behind, around = np.full(len(lags), first), np.zeros(len(_ANGLE_LAGS), np.int64)
        for n in range(first + 1, edges[track + 1]):
            if t[n] - t[n - 1] > _LONGEST_STEP * frame:
                continue
            positions[n, 0], positions[n, 1] = n, n - 1
            for k in range(len(lags)):
                wanted = t[n - 1] - lags[k] * frame
                while t[behind[k] + 1] <= wanted + frame / 2:
                    behind[k] += 1
                latest = positions[n, k + 1]
                j = min(behind[k], latest - 1)
                if j < first or t[j] > wanted + frame or t[j] < wanted - (lags[k] + 4) * frame:
                    break
                positions[n, k + 2] = j
            for k in range(len(_ANGLE_LAGS) if len(own) else 0):
                wanted = t[n] - _ANGLE_LAGS[k] * frame if k != 1 else t[n - 1]
                while around[k] + 1 < len(own) and t[own[around[k] + 1]] <= wanted:
                    around[k] += 1
                nearby = own[max(around[k] - 3, 0) : around[k] + 5]
                angles[n, k] = _nearest_unused(t, nearby, wanted, 5 * frame, angles[n])
                if angles[n, k] < 0:
                    break
    return positions, angles


@jitable
def _nearest_unused(
    t: Floats, nearby: Integers, wanted: float, within: float, used: Integers
) -> int:
    best = -1
    for point in nearby:
        if abs(t[point] - wanted) < within and point not in used:
            best, within = point, abs(t[point] - wanted) * (1 - 1e-6)
    return best
