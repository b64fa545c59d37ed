"""What the tracks show at all, and the simplest case of the model that they allow.

One rule decides both: an effect is detected if the best fit without it is worse than chance
explains. All else stays free in that fit, so whatever the camera or a drift can mimic is not
detected. An effect that lasts only as long as the camera's memory counts as absent.

A nuisance that could stand for the swimming may only correct the speed, and hardly that if the
speed wanders. If it would do more, the result is that of a plain swimmer, whose mass is unknown.
"""

import math
from dataclasses import dataclass

from ..likelihood.objective import Point
from ..model.parameters import CAMERA_MEMORY, DRIFT, LEVER
from ..search.minima import Held, Minima
from .steadiness import steadiness

INERTIAS = {"rotational": "rotation_time", "translational": "translation_time"}
# Shares of the intervals' risk. Several tests divide it, and an absent swimmer's unknown turning
# gives chance many tries. Few cameras have all of the memory that is allowed for.
_SHARE, _SHARE_OF_SWIMMING, _SHARE_OF_MEMORY = 1 / 10, 1 / 1000, 1
_AS_FAST = 0.9  # as the mean motion, or else that does not follow the heading and is a drift
_SLIGHTLY, _AT_MOST = 0.25, 2.5  # may a nuisance correct the speed: by that share, by that factor
_OTHER_SPEEDS = (0.5, 2, 30)  # times the fitted one, which the tracks must rule out
_LIKELIER = 2  # in deviance, as in Akaike's criterion; it picks between readings that both hold


@dataclass(frozen=True)
class Detection:
    detected: set[str]  # of swimming, lever, the INERTIAS, and inertia of either kind
    full: Point  # the best fit, but of a passive particle if nothing suggests swimming
    simplest: Point
    rival: str = ""  # drift, lever or translational, if that would do in place of swimming
    speed_stderr: float = 0.0  # only where the velocity is held at the speed that is seen

    @property
    def is_passive(self) -> bool:
        return "swimming" not in self.detected and not self.rival


def detect(minima: Minima, risk: float) -> Detection:
    case, objective = _Case(minima, risk, {}), minima.objective
    found = _by_likelihood(case, minima.passive)
    if not case.best.varies("velocity") or not (steady := steadiness(objective)):
        return found
    runs = steady.nuisance == "drift"
    plain = case.without(dict.fromkeys([*DRIFT * runs, *LEVER, "translation_time"], 0.0))
    # Noise with a long memory could stand for the motion too.
    seen = plain.without({"noise_time": 0.0}).best.named
    least = _AS_FAST * abs(objective.recording.mean_velocity) * runs
    if seen.velocity < max(least, objective.critical(risk * _SHARE) * steady.stderr):
        return found
    p = found.simplest.named
    ratio = p.velocity / math.hypot(1, p.angular_velocity * p.translation_time) / seen.velocity
    # A power that wanders lowers it. That leaves noise with a memory, which one track may hide.
    most = _AT_MOST if ratio > 1 or objective.recording.particle.std() else 1 + _SLIGHTLY
    if found.simplest.varies("noise_time") or found.full.named.wanders:
        most = 1 + min(2 * steady.varying, _SLIGHTLY)
    agrees = "swimming" in found.detected and 1 / most < ratio < most
    if agrees and case.needs(*({"velocity": times * p.velocity} for times in _OTHER_SPEEDS)):
        return found
    swimmer = plain.without({"velocity": seen.velocity, "marker_offset": seen.marker_offset})
    detected = found.detected & {"rotational", "inertia"} | {"swimming"}
    simplest = _simplest(swimmer, detected)
    return Detection(detected, swimmer.best, simplest, steady.nuisance, steady.stderr)


def _by_likelihood(case: "_Case", still: Held) -> Detection:
    detected = case.effects()
    if case.swims():
        return Detection(detected | {"swimming"}, case.best, _simplest(case, detected))
    # Mass that a passive particle needs, and a swimmer does not, is a rival to swimming.
    passive = case.without(still)
    if "translational" in detected or not passive.lasts("translation_time"):
        return Detection(detected, passive.best, _simplest(passive, detected))
    light = case.without(dict.fromkeys([*DRIFT, *INERTIAS.values()], 0.0))
    penalty = _LIKELIER * (1 + len(light.best.free) - len(passive.best.free))
    likelier = case if light.best.deviance + penalty < passive.best.deviance else passive
    return Detection(detected, case.best, _simplest(likelier, detected), "translational")


def _simplest(case: "_Case", detected: set[str]) -> Point:
    """It gives the values, since a needless effect costs accuracy."""
    inertias = [[INERTIAS[kind]] for kind in INERTIAS if kind not in detected]
    if case.is_blind:  # then the two mimic each other, and go together or not at all
        inertias = [] if "inertia" in detected else [list(INERTIAS.values())]
    for effect in [*inertias, DRIFT, LEVER, ("noise_time",), ("exposure",)]:
        if case.best.varies(*effect):
            simpler = case.without(dict.fromkeys(effect, 0.0))
            case = case if case.rules_out(simpler) else simpler
    return case.best


class _Case:
    """The model with some parameters held, and its best fit."""

    def __init__(self, minima: Minima, risk: float, held: Held) -> None:
        self._minima, self._objective, self._risk, self._held = minima, minima.objective, risk, held
        self.best, self.is_blind = minima.best(held), minima.objective.space.blind

    def without(self, held: Held) -> "_Case":
        return _Case(self._minima, self._risk, {**self._held, **held})

    def rules_out(self, simpler: "_Case", share: float = _SHARE) -> bool:
        distance = self._objective.distance(self.best, simpler.best)
        return distance > self._objective.critical(self._risk * share)

    def effects(self) -> set[str]:
        """Those that are detected, swimming apart."""
        found = {kind for kind, time in INERTIAS.items() if self.lasts(time)}
        if found or (self.is_blind and self.lasts(*INERTIAS.values())):
            found.add("inertia")
        is_off_centre = self.best.varies(*LEVER) and self.needs(dict.fromkeys(LEVER, 0.0))
        return found | ({"lever"} if is_off_centre else set())

    def swims(self) -> bool:
        if not self.best.varies("velocity"):
            return bool(self.best.named.velocity)
        # No camera makes steps follow the heading, or evens out their lengths.
        is_plain = self._objective.angles or self._objective.steady_speed
        frames = () if is_plain or not self.best.varies("d_rot") else (1, 2)
        brief = [{"d_rot": 1 / n, "rotation_time": 0.0, "angular_velocity": 0.0} for n in frames]
        passive = self.without(self._minima.passive)
        return self.rules_out(passive, _SHARE_OF_SWIMMING) and self.needs(*brief)

    def lasts(self, *times: str) -> bool:
        is_long = any(
            self.best.varies(t) and getattr(self.best.named, t) > CAMERA_MEMORY for t in times
        )
        return (
            is_long
            and self.needs(dict.fromkeys(times, 0.0))
            and self.rules_out(self.without(dict.fromkeys(times, CAMERA_MEMORY)), _SHARE_OF_MEMORY)
        )

    def needs(self, *absences: Held) -> bool:
        return all(self.rules_out(self.without(held)) for held in absences)
