"""From the minima to values and intervals, and to what has been detected at all."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ...base.arrays import Floats
from .descent import descend
from .model import D_ROT, MASS_TIME, SPIN_TIME, VELOCITY
from .objective import Objective, Point
from .profiles import Profiles, value_at
from .quantities import Quantity, quantities
from .recording import Recording
from .search import INERTIA, MASSLESS, SPINLESS, Minima
from .step_length import corrected

_OF_INERTIA = {SPIN_TIME: ("rotation_time", "beta"), MASS_TIME: ("translation_time", "mass")}
_OF_HEADING = {"d_rot", "rotation_time", "angular_velocity", "beta", "speed", "mass", "chirality"}
_NO_BETTER = 0.3  # standard errors; closer than this, a simpler case gives the values

_Rows = dict[str, list[float]]  # value, low and high


@dataclass(frozen=True)
class Detection:
    best: Point  # what the profiles start from
    chosen: Point  # what gives the values
    undetected: Point  # the best without the inertias that are not detected
    others: list[Point]
    swims: bool
    swims_or_coasts: bool  # the motion is persistent, but that may be mass alone
    inertia: frozenset[int]  # the relaxation times that are surely not 0
    some_inertia: bool


@dataclass(frozen=True)
class Inference:
    detection: Detection
    rows: _Rows
    constant: set[str]  # the quantities that follow from fixed values
    rivals: list[Floats]  # parameters as far from the chosen as the data allow


def infer(
    objective: Objective, minima: Minima, confidence: float, recording: Recording
) -> Inference:
    """A profile may come upon a deeper minimum than the search did, and then all is done again."""
    risk, frames = 1 - confidence, np.diff(recording.t).clip(min=0).sum()
    for _ in range(3):
        detection = _detect(objective, minima, risk)
        if detection.swims and objective.angles is None:
            detection = replace(detection, chosen=corrected(objective, recording, detection.chosen))
        profiles = Profiles(objective, detection.best, risk / 2)
        inference = _profile(objective, minima, detection, profiles, risk, frames)
        if (
            detection.best is not minima.best
            or profiles.lowest.deviance > minima.best.deviance - 0.2
        ):
            break
        deeper = descend(objective, objective.at(profiles.lowest.x, minima.best.free))
        swimming = minima.swimming | {frozenset[int](): deeper}
        minima = replace(minima, swimming=swimming, others=[*minima.others, minima.best])
    return inference


def _detect(objective: Objective, minima: Minima, risk: float) -> Detection:
    blind, cases = objective.angles is None, minima.swimming
    best, others = minima.best, [*minima.others, *cases.values()]

    def rules_out(simpler: Point, tail: float) -> bool:
        return objective.distance(best, simpler) > objective.critical(tail)

    # Several tests share the risk, and each searches along a ridge. Without angles, a false inertia
    # would also spoil the other values.
    tail = risk / (40 if blind else 10)
    swims, either = _swims(objective, minima, risk), False
    if blind and not swims:
        assert minima.passive
        best, massless, others = minima.passive.best, minima.passive.massless, []
        either = rules_out(massless, tail) and not rules_out(cases[MASSLESS], tail)
        if either:
            massless, others = cases[MASSLESS], [cases[MASSLESS]]
        cases = {INERTIA: massless, MASSLESS: massless, SPINLESS: best, frozenset(): best}

    unknown = INERTIA & objective.space.free
    inertia = frozenset(i for i in unknown if rules_out(cases[frozenset({i})], tail))
    some_inertia = bool(inertia) or rules_out(cases[INERTIA], tail / 2)
    if either:
        swimmer = minima.swimming[INERTIA]
        chosen = swimmer if swimmer.deviance < best.deviance - 2 else best
    elif blind and not some_inertia:
        chosen = cases[INERTIA]  # without angles, a needless inertia would cost much accuracy
    else:
        simpler = (cases[without] for without in sorted(cases, key=len, reverse=True))
        chosen = next(case for case in simpler if objective.distance(best, case) < _NO_BETTER)
    undetected = best if either or (some_inertia and not inertia) else cases[unknown - inertia]
    return Detection(best, chosen, undetected, others, swims, either, inertia, some_inertia)


def _swims(objective: Objective, minima: Minima, risk: float) -> bool:
    """A swimmer's unknown direction gives chance many tries, and its unknown turning more still."""
    if not minima.passive:
        return True
    tries = 20 if objective.angles else 1000
    # A passive particle's steps are Gaussian, so the deviance counts at most as it stands.
    plain = math.sqrt(max(minima.passive.best.deviance - minima.best.deviance, 0))
    distance = min(plain, objective.distance(minima.best, minima.passive.best))
    return distance > -float(special.ndtri(risk / tries))


def _profile(
    objective: Objective,
    minima: Minima,
    found: Detection,
    profiles: Profiles,
    risk: float,
    frames: float,
) -> Inference:
    blind = objective.angles is None
    wanted = quantities(objective.space, found.best.p, frames)
    if blind:
        del wanted["angle_noise"]
    rows = {name: [quantity.value(found.chosen.p)] * 3 for name, quantity in wanted.items()}
    constant = _constant(objective, wanted)
    idle = {*_OF_HEADING, "velocity", "d_eff"} - constant if blind and not found.swims else set()
    varying = {name: wanted[name] for name in wanted if name not in constant | idle}
    profiles.admit(found.others)
    _widen(rows, profiles.intervals(varying))

    # Where the truth is on a bound, what chance gains by leaving it pushes the other intervals all
    # one way. So they take in those of the case without, whose other side can then hardly miss.
    unsure = (INERTIA & objective.space.free) - found.inertia
    may_vanish = {name for index in unsure for name in _OF_INERTIA[index]}
    if objective.distance(found.best, found.undetected) > _NO_BETTER:
        rest = {name: varying[name] for name in varying if name not in may_vanish}
        _widen(rows, Profiles(objective, found.undetected, 0.75 * risk).intervals(rest))

    for name in (may_vanish | (set() if found.swims else {"velocity", "speed"})) - constant:
        rows[name][1] = 0
    if "velocity" in idle:
        rows["velocity"][2] = _hidden_velocity(objective, minima, profiles, wanted["velocity"])
    if "d_eff" in idle:
        low, high = rows["d_trans"][1:]
        if found.swims_or_coasts:
            starts = found.best, *found.others
            level = max(profiles.walk(wanted["d_eff"], -1, start) for start in starts)
            low = min(value_at(wanted["d_eff"], -1, level), rows["d_eff"][0])
        # A slow swimmer that hardly turns would spread without limit, later on.
        rows["d_eff"][1:] = low, math.inf if "velocity" in idle else high
    for name in idle & _OF_HEADING:
        value = rows[name][0] if found.chosen.p[VELOCITY] else math.nan
        rows[name] = [value, -math.inf if wanted[name].signed else 0, math.inf]
    if objective.space.endless(found.chosen.x):  # an unbounded value would show the search's limit
        for row in rows.values():
            row[0] = row[0] if row[2] < math.inf else math.nan
    unsettled = sorted({MASS_TIME, SPIN_TIME, VELOCITY, D_ROT} & objective.space.free)
    rivals = [point.p for index in unsettled for point in profiles.extremes(index)]
    return Inference(found, rows, constant, rivals)


def _widen(rows: _Rows, intervals: _Rows) -> None:
    for name, (low, high) in intervals.items():
        rows[name][1:] = min(low, rows[name][1]), max(high, rows[name][2])


def _hidden_velocity(
    objective: Objective, minima: Minima, profiles: Profiles, velocity: Quantity
) -> float:
    """The most that can hide in diffusion, which is when the swimmer turns as fast as it may."""
    assert minima.passive
    x, space = minima.passive.best.x.copy(), objective.space
    x[D_ROT] = space.high[D_ROT]
    starts = objective.at(x, space.free - {SPIN_TIME, D_ROT}), minima.swimming[SPINLESS]
    level = max(profiles.walk(velocity, 1, start) for start in starts)
    return max(value_at(velocity, 1, level), velocity.value(minima.swimming[INERTIA].p))


def _constant(objective: Objective, wanted: dict[str, Quantity]) -> set[str]:
    space = objective.space
    x = np.tile(space.coordinates(np.zeros(len(space.low))), (2, 1))
    x[:, sorted(space.free)] = np.outer([1, 2], np.linspace(0.5, 1, len(space.free)))
    sets = space.parameters(x)
    same = {name for name, quantity in wanted.items() if np.ptp(quantity.raised(sets)) == 0}
    return same | set(space.fixed)
