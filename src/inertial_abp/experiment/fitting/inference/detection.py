"""What the tracks show at all, and the simplest case of the model that they allow.

One rule decides both: an effect is detected if the best fit without it is worse than chance
explains. All else stays free in that fit, so whatever the camera or a drift can mimic is not
detected. An effect that lasts only as long as the camera's memory counts as absent.

The likelihood is overruled only where the steps plainly keep their direction. No nuisance may stand
for such motion. If that is steady, one may only correct its speed, and not if the speed wanders;
otherwise the result is that of a plain swimmer, whose mass is unknown.
"""

import math
from dataclasses import dataclass

from ..likelihood.objective import Point
from ..model.parameters import CAMERA_MEMORY, DRIFT, LEVER, drift
from ..search.minima import Held, Minima
from .steadiness import plain_motion

INERTIAS = {"rotational": "rotation_time", "translational": "translation_time"}
# Shares of the intervals' risk. Several tests divide it, and an absent swimmer's unknown turning
# gives chance many tries. Few cameras have all of the memory that is allowed for.
_SHARE, _SHARE_OF_SWIMMING, _SHARE_OF_MEMORY = 1 / 10, 1 / 1000, 1
_SLIGHTLY = 1.25  # the factor by which a nuisance may lower the speed of a single track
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
    chances = risk * _SHARE_OF_SWIMMING, risk * _SHARE
    motion = plain_motion(objective, *chances) if case.best.varies("velocity") else None
    found = _by_likelihood(case, minima.passive, bool(motion))
    if not (motion and (nuisance := motion.nuisance or "drift" * (found.rival == "drift"))):
        return found
    absent = [*DRIFT * (nuisance == "drift"), *LEVER, "translation_time"]
    plain, p = case.without(dict.fromkeys(absent, 0.0)), found.simplest.named
    # Beside angles, noise with a long memory could stand for the motion too.
    seen = (plain if case.is_blind else plain.without({"noise_time": 0.0})).best.named
    if not seen.velocity:  # Steps can also resemble each other by going back and forth.
        return found
    speed = p.velocity / math.hypot(1, p.angular_velocity * p.translation_time)
    # A power that wanders lowers it. That leaves noise with a memory, which one track may hide.
    wanders = found.simplest.varies("noise_time") or found.full.named.wanders
    is_slowed = _SLIGHTLY * speed < seen.velocity and not objective.recording.particle.std()
    others = ({"velocity": times * p.velocity} for times in _OTHER_SPEEDS)
    if "swimming" in found.detected and not (wanders or is_slowed) and case.needs(*others):
        return found
    swimmer = plain.without({"velocity": seen.velocity, "marker_offset": seen.marker_offset})
    detected = found.detected & {"rotational", "inertia"} | {"swimming"}
    return Detection(detected, swimmer.best, _simplest(swimmer, detected), nuisance, motion.stderr)


def _by_likelihood(case: "_Case", still: Held, moves: bool) -> Detection:
    detected = case.effects()
    if case.swims():
        return Detection(detected | {"swimming"}, case.best, _simplest(case, detected))
    # Mass that a passive particle needs, and a swimmer does not, is a rival to swimming.
    passive = case.without(still)
    coasts = "translational" not in detected and passive.lasts("translation_time")
    simplest = _simplest(passive, detected)
    if not (coasts or (moves and "lever" not in detected)):
        return Detection(detected, passive.best, simplest)
    # Few steps rule out little. Unless a drift is the likelier cause of them, they are not passive.
    inertias = [INERTIAS[kind] for kind in INERTIAS if kind not in detected]
    light = case.without(dict.fromkeys([*DRIFT * case.is_blind, *inertias], 0.0))
    if not (coasts or light.beats(passive.without({"translation_time": 0.0}))):
        return Detection(detected, passive.best, simplest)
    is_carried = not coasts and case.hides_drift and drift(simplest.p)
    likelier = _simplest(case, detected) if light.beats(passive) else simplest
    return Detection(detected, case.best, likelier, "drift" if is_carried else "translational")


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
        self.hides_drift = self.is_blind and self._objective.recording.is_few

    def without(self, held: Held) -> "_Case":
        return _Case(self._minima, self._risk, {**self._held, **held})

    def rules_out(self, simpler: "_Case", share: float = _SHARE) -> bool:
        distance = self._objective.distance(self.best, simpler.best)
        return distance > self._objective.critical(self._risk * share)

    def beats(self, other: "_Case") -> bool:
        penalty = _LIKELIER * (1 + len(self.best.free) - len(other.best.free))
        return self.best.deviance + penalty < other.best.deviance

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
        # A passive particle's steps are Gaussian, so a small scatter of the rise is only luck.
        rise = passive.best.deviance - self.best.deviance
        is_large = rise > -2 * math.log(self._risk * _SHARE_OF_SWIMMING)
        return is_large and self.rules_out(passive, _SHARE_OF_SWIMMING) and self.needs(*brief)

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
