"""Decide which effects the tracks show, and find the simplest model that they allow.

An effect is detected by a likelihood-ratio test: the best fit without the effect must be worse than
chance can explain. All other parameters stay free in that fit, so anything that the camera or a
drift can mimic is not detected. An effect that lasts no longer than the camera's memory counts as
absent.

There is one exception. If the steps clearly keep their direction (see `steadiness.py`), a nuisance
parameter, such as a drift, must not explain the motion away. For steady motion the result is then a
simple swimmer: its U is the speed at which the tracked point moves, and its mass is unknown.
"""

import math
from dataclasses import dataclass

from ..likelihood.objective import Point
from ..model.parameters import CAMERA_MEMORY, DRIFT, POINT_OFFSET, drift
from ..search.minima import Held, Minima
from .steadiness import persistent_motion

INERTIAS = {"rotational": "rotation_time", "translational": "translation_time"}

# The significance level of each test, as a share of `risk`, which is 1 − confidence
_SHARE = 1 / 10  # Several effects are tested.
_SHARE_OF_SWIMMING = 1 / 1000  # A free D_r and turning rate give noise many ways to mimic swimming.
_SHARE_OF_MEMORY = 1  # Few cameras have as much memory as is allowed for, which is margin enough.

_SLIGHTLY = 1.25  # A nuisance parameter may lower a single track's speed by at most this factor.
_OTHER_SPEEDS = (0.5, 2, 30)  # U is well determined if these multiples of it are ruled out.
_LIKELIER = 2  # Akaike's penalty in deviance for each free parameter


@dataclass(frozen=True)
class Detection:
    # Any of "swimming", "point_offset", "rotational", "translational", and "inertia" of either kind
    detected: set[str]
    full: Point  # The best fit with all effects. It is passive if nothing suggests swimming.
    simplest: Point  # The best fit without the effects that the tracks do not need.
    # "drift", "point_offset" or "translational", if that explains the tracks as well as swimming
    alternative: str = ""
    speed_stderr: float = 0.0  # It is 0 unless the result is a simple swimmer.

    @property
    def is_passive(self) -> bool:
        return "swimming" not in self.detected and not self.alternative


def detect(minima: Minima, risk: float) -> Detection:
    model, objective = _Model(minima, risk, {}), minima.objective
    chances = risk * _SHARE_OF_SWIMMING, risk * _SHARE
    motion = persistent_motion(objective, *chances) if model.best.varies("velocity") else None
    found = _by_likelihood(model, minima.passive, bool(motion))
    if not (motion and (motion.nuisance or found.alternative == "drift")):
        return found

    # The motion is steady. Fit it without the parameters that could mimic it.
    nuisance = motion.nuisance or "drift"
    absent = [*(DRIFT if nuisance == "drift" else ()), *POINT_OFFSET, "translation_time"]
    simple = model.holding(dict.fromkeys(absent, 0.0))
    # With angles, noise that has a long memory could mimic the motion too.
    seen = (simple if model.positions_only else simple.holding({"noise_time": 0.0})).best.named
    if not seen.velocity:  # Steps can also resemble each other by going back and forth.
        return found
    if _speed_is_reliable(model, found, seen.velocity):
        return found
    swimmer = simple.holding({"velocity": seen.velocity, "marker_offset": seen.marker_offset})
    detected = found.detected & {"rotational", "inertia"} | {"swimming"}
    return Detection(detected, swimmer.best, _simplest(swimmer, detected), nuisance, motion.stderr)


def _speed_is_reliable(model: "_Model", found: Detection, seen_speed: float) -> bool:
    """Whether the full fit's U can be kept although the motion is steady.

    If the motor's power varies, the full fit underestimates the speed. That shows as noise with a
    long memory. A single track may hide that sign, so its speed is also compared with `seen_speed`.
    """
    p = found.simplest.named
    speed = p.velocity / math.hypot(1, p.angular_velocity * p.translation_time)
    wanders = found.simplest.varies("noise_time") or found.full.named.wanders
    is_slowed = _SLIGHTLY * speed < seen_speed and model.is_one_particle
    others = ({"velocity": times * p.velocity} for times in _OTHER_SPEEDS)
    return "swimming" in found.detected and not (wanders or is_slowed) and model.excludes(*others)


def _by_likelihood(model: "_Model", no_swimming: Held, is_persistent: bool) -> Detection:
    detected = model.effects()
    if model.swims():
        return Detection(detected | {"swimming"}, model.best, _simplest(model, detected))
    # If a passive particle would need mass and a swimmer would not, either may be the truth.
    passive = model.holding(no_swimming)
    coasts = "translational" not in detected and passive.outlasts_camera("translation_time")
    simplest = _simplest(passive, detected)
    if not (coasts or (is_persistent and "point_offset" not in detected)):
        return Detection(detected, passive.best, simplest)
    # A short track rules out little, so swimming may be undetected and yet be there. The particle
    # is called passive only if a drift explains its steps better than a light swimmer does.
    inertias = [INERTIAS[kind] for kind in INERTIAS if kind not in detected]
    drifts = DRIFT if model.positions_only else ()
    light = model.holding(dict.fromkeys([*drifts, *inertias], 0.0))
    if not (coasts or light.is_likelier_than(passive.holding({"translation_time": 0.0}))):
        return Detection(detected, passive.best, simplest)
    is_carried = not coasts and model.drift_mimics_swimming and drift(simplest.p)
    likelier = _simplest(model, detected) if light.is_likelier_than(passive) else simplest
    return Detection(detected, model.best, likelier, "drift" if is_carried else "translational")


def _simplest(model: "_Model", detected: set[str]) -> Point:
    """The best fit after dropping, one by one, each effect that the tracks do not need.

    The reported values come from this fit, because a needless parameter makes them less accurate.
    """
    inertias = [[INERTIAS[kind]] for kind in INERTIAS if kind not in detected]
    if model.positions_only:  # The two inertias then mimic each other, so both stay or both go.
        inertias = [] if "inertia" in detected else [list(INERTIAS.values())]
    for effect in [*inertias, DRIFT, POINT_OFFSET, ("noise_time",), ("exposure",)]:
        if model.best.varies(*effect):
            simpler = model.holding(dict.fromkeys(effect, 0.0))
            model = model if model.rules_out(simpler) else simpler
    return model.best


class _Model:
    """The model with some parameters held at given values, and its best fit."""

    def __init__(self, minima: Minima, risk: float, held: Held) -> None:
        self._minima, self._objective, self._risk, self._held = minima, minima.objective, risk, held
        self.best, self.positions_only = minima.best(held), minima.objective.space.positions_only
        self.drift_mimics_swimming = self.positions_only and self._objective.recording.is_few

    @property
    def is_one_particle(self) -> bool:
        return not self._objective.recording.particle.std()

    def holding(self, held: Held) -> "_Model":
        """This model with further parameters held."""
        return _Model(self._minima, self._risk, {**self._held, **held})

    def rules_out(self, simpler: "_Model", share: float = _SHARE) -> bool:
        """Whether `simpler` fits significantly worse, at a level of `share` times the risk."""
        distance = self._objective.distance(self.best, simpler.best)
        return distance > self._objective.critical(self._risk * share)

    def excludes(self, *cases: Held) -> bool:
        """Whether each of these sets of values is ruled out."""
        return all(self.rules_out(self.holding(held)) for held in cases)

    def is_likelier_than(self, other: "_Model") -> bool:
        """By Akaike's criterion, with a margin of one parameter. Neither need be ruled out."""
        penalty = _LIKELIER * (1 + len(self.best.free) - len(other.best.free))
        return self.best.deviance + penalty < other.best.deviance

    def effects(self) -> set[str]:
        """The effects that are detected, other than swimming."""
        found = {kind for kind, time in INERTIAS.items() if self.outlasts_camera(time)}
        if found or (self.positions_only and self.outlasts_camera(*INERTIAS.values())):
            found.add("inertia")
        if self.best.varies(*POINT_OFFSET) and self.excludes(dict.fromkeys(POINT_OFFSET, 0.0)):
            found.add("point_offset")
        return found

    def swims(self) -> bool:
        if not self.best.varies("velocity"):
            return bool(self.best.named.velocity)
        # A camera's memory looks like swimming that turns within a frame or two, so that must be
        # ruled out. But no camera makes steps follow the heading, or evens out their lengths.
        is_beyond_camera = self._objective.angles or self._objective.steady_speed
        frames = () if is_beyond_camera or not self.best.varies("d_rot") else (1, 2)
        brief = [{"d_rot": 1 / n, "rotation_time": 0.0, "angular_velocity": 0.0} for n in frames]
        passive = self.holding(self._minima.passive)
        # A passive particle's steps are Gaussian. So the rise in deviance must also pass the usual
        # χ² test, without the sandwich correction, which chance can make too favourable.
        rise = passive.best.deviance - self.best.deviance
        is_large = rise > -2 * math.log(self._risk * _SHARE_OF_SWIMMING)
        return is_large and self.rules_out(passive, _SHARE_OF_SWIMMING) and self.excludes(*brief)

    def outlasts_camera(self, *times: str) -> bool:
        """Whether one of these relaxation times is significantly above the camera's memory."""
        is_long = any(
            self.best.varies(t) and getattr(self.best.named, t) > CAMERA_MEMORY for t in times
        )
        return (
            is_long
            and self.excludes(dict.fromkeys(times, 0.0))
            and self.rules_out(self.holding(dict.fromkeys(times, CAMERA_MEMORY)), _SHARE_OF_MEMORY)
        )
