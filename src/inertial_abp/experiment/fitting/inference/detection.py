"""What the tracks show at all, and the simplest case of the model that they allow.

One rule decides both: an effect is detected if the best fit without it is worse than chance
explains. All else stays free in that fit, so whatever the camera or a drift can mimic is not
detected. An effect that lasts only as long as the camera's memory counts as absent.
"""

import itertools
from dataclasses import dataclass

from ..likelihood.objective import Point
from ..model.parameters import (
    CAMERA_MEMORY,
    D_ROT,
    DRIFT,
    EXPOSURE,
    LEVER,
    MASS_TIME,
    NOISE_TIME,
    SPIN_TIME,
    TURN,
    VELOCITY,
)
from ..search.minima import Held, Minima

INERTIAS = {"rotational": SPIN_TIME, "translational": MASS_TIME}
# Shares of the intervals' risk. Several tests divide it, and an absent swimmer's unknown turning
# gives chance many tries. Few cameras have all of the memory that is allowed for.
_SHARE, _SHARE_OF_SWIMMING, _SHARE_OF_MEMORY = 1 / 10, 1 / 1000, 1
_FEWEST_DRIFTING = 3  # particles; fewer may just be swimming straight, and the same way
_LIKELIER = 2  # in deviance, as in Akaike's criterion; it picks between readings that both hold
_BRIEF_SWIMMERS = [{D_ROT: 1 / frames, SPIN_TIME: 0.0, TURN: 0.0} for frames in (1, 2)]
_STEADY = {"drift": DRIFT, "lever": LEVER}


@dataclass(frozen=True)
class Detection:
    detected: set[str]  # of swimming, drift, lever, the INERTIAS, and inertia of either kind
    rivals: set[str]  # of drift, lever and translational: either that or swimming is there
    full: Point  # the best fit, but of a passive particle if nothing suggests swimming
    simplest: Point

    @property
    def is_passive(self) -> bool:
        return "swimming" not in self.detected and not self.rivals


def detect(minima: Minima, risk: float) -> Detection:
    case = _Case(minima, risk, {})
    detected = case.effects()
    if case.swims():
        return Detection(detected | {"swimming"}, set(), case.best, _simplest(case, detected))

    # What a passive particle needs, and a swimmer does not, is a rival to swimming.
    passive = case.without(minima.passive)
    rivals = passive.effects() - detected - {"rotational", "inertia"}
    if "drift" in (rivals | detected if case.is_blind else rivals):
        rivals -= {"drift"}
        straight = case.without(dict.fromkeys(DRIFT, 0.0))
        is_few = len(set(minima.objective.recording.particle)) < _FEWEST_DRIFTING
        if is_few and straight.best.p[D_ROT] < _BRIEF_SWIMMERS[-1][D_ROT]:
            case, detected, rivals = straight, detected - {"drift"}, rivals | {"drift"}
    if not rivals:
        return Detection(detected, rivals, passive.best, _simplest(passive, detected))
    coasts = "translational" in rivals and not case.plain_swimmer().is_likelier_than(passive)
    return Detection(detected, rivals, case.best, _simplest(passive if coasts else case, detected))


def _simplest(case: "_Case", detected: set[str]) -> Point:
    """It gives the values, since a needless effect costs accuracy."""
    inertias: list[tuple[int, ...]] = [
        (INERTIAS[kind],) for kind in INERTIAS if kind not in detected
    ]
    if case.is_blind:  # then the two mimic each other, and go together or not at all
        inertias = [] if "inertia" in detected else [tuple(INERTIAS.values())]
    faults = [DRIFT, LEVER, (NOISE_TIME,), (EXPOSURE,)]
    simplest = case.pruned([*inertias, *faults])
    # Several faults may stand in for one inertia that is real, although not detected.
    if inertias and simplest.best.free.intersection(itertools.chain(*faults)):
        other = case.pruned([*faults, *inertias])
        simplest = other if other.is_likelier_than(simplest) else simplest
    return simplest.best


class _Case:
    """The model with some parameters held, and its best fit."""

    def __init__(self, minima: Minima, risk: float, held: Held) -> None:
        self._minima, self._objective, self._risk, self._held = minima, minima.objective, risk, held
        self.best, self.is_blind = minima.best(held), minima.objective.space.blind

    def without(self, held: Held) -> "_Case":
        return _Case(self._minima, self._risk, {**self._held, **held})

    def plain_swimmer(self) -> "_Case":
        return self.without(dict.fromkeys([*DRIFT, *INERTIAS.values()], 0.0))

    def pruned(self, effects: list[tuple[int, ...]]) -> "_Case":
        """Without each of them in turn, unless that is ruled out."""
        case = self
        for effect in effects:
            if case.best.free.intersection(effect):
                simpler = case.without(dict.fromkeys(effect, 0.0))
                case = case if case.rules_out(simpler) else simpler
        return case

    def is_likelier_than(self, other: "_Case") -> bool:
        more = len(self.best.free) - len(other.best.free)
        return self.best.deviance + _LIKELIER * (1 + more) < other.best.deviance

    def rules_out(self, simpler: "_Case", share: float = _SHARE) -> bool:
        distance = self._objective.distance(self.best, simpler.best)
        return distance > self._objective.critical(self._risk * share)

    def effects(self) -> set[str]:
        """Those that are detected, swimming apart."""
        found = {kind for kind, time in INERTIAS.items() if self._lasts(time)}
        if found or (self.is_blind and self._lasts(*INERTIAS.values())):
            found.add("inertia")
        return found | {
            name
            for name, its in _STEADY.items()
            if its[0] in self.best.free and self._needs(dict.fromkeys(its, 0.0))
        }

    def swims(self) -> bool:
        if VELOCITY not in self.best.free:
            return bool(self.best.p[VELOCITY])
        # No camera makes steps follow the heading, or evens out their lengths.
        is_plain = (
            self._objective.angles or self._objective.steady_speed or D_ROT not in self.best.free
        )
        passive = self.without(self._minima.passive)
        return self.rules_out(passive, _SHARE_OF_SWIMMING) and (
            bool(is_plain) or self._needs(*_BRIEF_SWIMMERS)
        )

    def _lasts(self, *times: int) -> bool:
        is_long = any(self.best.p[i] > CAMERA_MEMORY for i in self.best.free.intersection(times))
        return (
            is_long
            and self._needs(dict.fromkeys(times, 0.0))
            and self.rules_out(self.without(dict.fromkeys(times, CAMERA_MEMORY)), _SHARE_OF_MEMORY)
        )

    def _needs(self, *absences: Held) -> bool:
        return all(self.rules_out(self.without(held)) for held in absences)
