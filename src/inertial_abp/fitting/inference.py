"""From the minima to values and intervals, and to what has been detected at all."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from .descent import descend
from .model import D_ROT, MASS_TIME, SPIN_TIME
from .objective import Objective, Point
from .profiles import Profiles, value_at
from .quantities import Quantity, quantities
from .search import INERTIA, Minima

_WITH_EACH_INERTIA = {SPIN_TIME: ("rotation_time", "beta"), MASS_TIME: ("translation_time", "mass")}
_OF_HEADING = ("d_rot", "rotation_time", "angular_velocity", "beta", "speed", "mass", "chirality")
_NO_BETTER = 0.3  # standard errors; closer than this, a simpler case gives the values


@dataclass(frozen=True)
class Inference:
    p: Floats
    rivals: list[Floats]  # parameters as far from p as the data allow
    rows: dict[str, list[float]]  # value, low and high
    constant: set[str]  # those that follow from fixed values
    swims: bool
    inertia: set[int]  # the relaxation times that are surely not 0
    some_inertia: bool


def infer(objective: Objective, minima: Minima, confidence: float, frames: float) -> Inference:
    """A profile may come upon a deeper minimum than the search did, and then all is done again."""
    for _ in range(3):
        inference, lowest = _infer(objective, minima, confidence, frames)
        if lowest is None:
            break
        swimming = minima.swimming | {frozenset(): descend(objective, lowest)}
        minima = replace(minima, swimming=swimming, others=[*minima.others, minima.best])
    return inference


def _infer(
    objective: Objective, minima: Minima, confidence: float, frames: float
) -> tuple[Inference, Point | None]:
    risk, best, blind = 1 - confidence, minima.best, objective.angles is None

    def rules_out(simpler: Point, tail: float, against: Point = best) -> bool:
        return objective.distance(against, simpler) > objective.critical(tail)

    # A swimmer's unknown turning gives chance many tries, and without angles more still.
    swims = not minima.passive or rules_out(minima.passive, risk / (500 if blind else 20))
    cases, others = minima.swimming, [*minima.others, *minima.swimming.values()]
    if blind and not swims:
        assert minima.passive and minima.passive_massless
        best, massless, others = minima.passive, minima.passive_massless, []
        rival = cases[frozenset({MASS_TIME})]
        # Were the mass plain only if there is no swimming, then either might be the truth.
        if rules_out(massless, risk / 4, best) and not rules_out(rival, risk / 4, best):
            others, massless = [rival], rival
        cases = {INERTIA: massless, frozenset({MASS_TIME}): massless, frozenset({SPIN_TIME}): best}

    # The tests for inertia share the risk, with room to spare for the search along their ridges.
    unknown = INERTIA & objective.space.free
    inertia = {i for i in unknown if rules_out(cases[frozenset({i})], risk / 4, best)}
    some_inertia = bool(inertia) or rules_out(cases[INERTIA], risk / 10, best)
    if blind and not some_inertia and (swims or not others):
        chosen = cases[INERTIA]  # without angles, a needless inertia would cost much accuracy
    else:
        simpler = (cases[without] for without in sorted(cases, key=len, reverse=True))
        close = (point for point in simpler if objective.distance(best, point) < _NO_BETTER)
        chosen = best if blind and not swims else next(close, best)

    wanted = quantities(objective.space, best.p, frames)
    if blind:
        del wanted["angle_noise"]
    rows = {name: [quantity.value(chosen.p)] * 3 for name, quantity in wanted.items()}
    constant = _constant(objective, wanted)
    idle = {*_OF_HEADING, "velocity", "d_eff"} - constant if blind and not swims else set()
    profiles = Profiles(objective, best, risk / 2)
    profiles.admit(others)
    varying = {name: wanted[name] for name in wanted if name not in constant | idle}
    _widen(rows, profiles.intervals(varying))
    # Where the truth is on a bound, what chance gains by leaving it pushes the other intervals all
    # one way. So they take in those of the case without, whose other side can hardly miss.
    without = cases[unknown - inertia]
    if objective.distance(best, without) > _NO_BETTER and (inertia or not some_inertia):
        held = {name for index in unknown - inertia for name in _WITH_EACH_INERTIA[index]}
        moving = {name: varying[name] for name in varying if name not in held}
        _widen(rows, Profiles(objective, without, 0.75 * risk).intervals(moving))
    deeper = profiles.lowest if profiles.lowest.deviance < best.deviance - 0.2 else None

    if objective.space.endless(chosen.x):  # then an unbounded value only shows the search's limit
        for row in rows.values():
            row[0] = row[0] if row[2] < math.inf else math.nan
    for index in unknown - inertia:
        for name in _WITH_EACH_INERTIA[index]:
            rows[name][1] = 0
    if not swims:
        for name in {"velocity", "speed"} - constant:
            rows[name][1] = 0
    if idle:
        _leave_open(rows, idle, objective, profiles, minima, wanted)
        deeper = None
    rivals = [point.p for index in sorted(unknown) for point in profiles.extremes(index)]
    return Inference(chosen.p, rivals, rows, constant, swims, inertia, some_inertia), deeper


def _widen(rows: dict[str, list[float]], intervals: dict[str, list[float]]) -> None:
    for name, (low, high) in intervals.items():
        rows[name][1:] = min(low, rows[name][1]), max(high, rows[name][2])


def _leave_open(
    rows: dict[str, list[float]],
    idle: set[str],
    objective: Objective,
    profiles: Profiles,
    minima: Minima,
    wanted: dict[str, Quantity],
) -> None:
    """Positions that show no swimming bound its velocity, and say nothing of the heading."""
    assert minima.passive
    for name in idle & set(_OF_HEADING):
        rows[name] = [math.nan, -math.inf if wanted[name].signed else 0, math.inf]
    if "d_eff" in idle:
        # A slow swimmer that hardly turns would spread without limit, later on.
        rows["d_eff"][1:] = (
            rows["d_trans"][1],
            math.inf if "velocity" in idle else rows["d_trans"][2],
        )
    if "velocity" in idle:
        # Swimming hides best in diffusion if it turns as fast as it may.
        x, space = minima.passive.x.copy(), objective.space
        x[D_ROT] = space.high[D_ROT]
        hidden = objective.at(x, space.free - {SPIN_TIME, D_ROT})
        starts = hidden, minima.swimming[frozenset({SPIN_TIME})]
        level = max(profiles.walk(wanted["velocity"], 1, start) for start in starts)
        rows["velocity"] = [0, 0, value_at(wanted["velocity"], 1, level)]


def _constant(objective: Objective, wanted: dict[str, Quantity]) -> set[str]:
    space = objective.space
    x = np.tile(space.coordinates(np.zeros(len(space.low))), (2, 1))
    x[:, sorted(space.free)] = np.outer([1, 2], np.linspace(0.5, 1, len(space.free)))
    sets = space.parameters(x)
    same = {name for name, q in wanted.items() if np.ptp(q.raised(sets)) == 0}
    return same | set(space.fixed)
