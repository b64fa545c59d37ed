"""Starting values read off the data, and the minima of the model and of its simpler cases."""

from dataclasses import dataclass, replace
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from .averages import lags_up_to
from .descent import descend
from .model import (
    ANGLE_NOISE,
    D_ROT,
    D_TRANS,
    MASS_TIME,
    NAMES,
    OF_ANGLES,
    OF_ROTATION,
    OFFSET,
    SPIN_TIME,
    VELOCITY,
    values,
)
from .objective import Objective, Point
from .recording import Recording

SPINLESS, MASSLESS = frozenset({SPIN_TIME}), frozenset({MASS_TIME})
INERTIA = SPINLESS | MASSLESS
_HOPELESS = 300  # a rise in deviance that no polish will make up for


class Passive(NamedTuple):
    best: Point
    massless: Point


@dataclass(frozen=True)
class Minima:
    swimming: dict[frozenset[int], Point]  # the best for each choice of the inertias that are 0
    passive: Passive | None  # None if the velocity is fixed above 0
    others: list[Point]

    @property
    def best(self) -> Point:
        return self.swimming[frozenset()]


def _best(points: list[Point]) -> Point:
    """The first of those that are as good as any, so that rounding cannot choose."""
    least = min(point.deviance for point in points)
    return next(point for point in points if point.deviance <= least + 1e-3)


def _changed(p: Floats, **named: float) -> Floats:
    return values(**dict(zip(NAMES, p, strict=True)) | named)


class Search:
    def __init__(self, objective: Objective, recording: Recording) -> None:
        self._objective, self._recording, self._free = objective, recording, objective.space.free
        self._seen: list[Point] = []

    def with_angles(self, drive: complex) -> Minima:
        """The angles are fitted first, then the positions given those, then both together."""
        of_angles = self._free & set(OF_ANGLES)
        thermal = self._thermal_start()
        guided = OFFSET in self._free
        velocity = abs(drive) if guided else 0.7
        swimming = {}
        for without, angles in self._angles_alone().items():
            start = _changed(thermal, velocity=velocity, marker_offset=float(np.angle(drive)))
            start[OF_ANGLES] = angles.p[OF_ANGLES]
            frozen = replace(self._objective, angles=None)
            massless = self._minimum([start], of_angles | {MASS_TIME}, frozen)
            heavy = [_changed(massless.p, translation_time=time) for time in (1.5, 20)]
            swimming[without | {MASS_TIME}] = massless.x
            swimming[without] = self._minimum(heavy, of_angles, frozen).x
        self._seen.clear()
        joint = {none: self._objective.at(x, self._free - none) for none, x in swimming.items()}
        limit = min(point.deviance for point in joint.values()) + _HOPELESS
        for without, point in joint.items():
            if point.deviance < limit:
                joint[without] = descend(self._objective, point)
        start = _changed(joint[frozenset()].p, d_trans=thermal[D_TRANS])
        return self._completed(joint, start, {VELOCITY, OFFSET})

    def without_angles(self) -> Minima:
        thermal = self._thermal_start()
        if self._objective.space.fixed.get("velocity") == 0:
            return self._completed({}, thermal, {VELOCITY, *OF_ROTATION})
        plain = self._minimum(self._swimmer_starts(thermal), INERTIA)
        time = float(np.clip(1 / plain.p[D_ROT], 2, self._recording.longest))
        spun = [_changed(plain.p, rotation_time=share * time) for share in (0.05, 0.4)]
        spun.append(_changed(plain.p, rotation_time=3 * time, d_rot=4 / time))
        heavy = [_changed(plain.p, translation_time=t) for t in (1, 0.3 * time)]
        # Mass and turning can change places.
        faster = 2 * plain.p[VELOCITY]
        heavy.append(_changed(plain.p, translation_time=time, d_rot=4 / time, velocity=faster))
        with_spin, with_mass = self._minimum(spun, {MASS_TIME}), self._minimum(heavy, {SPIN_TIME})
        spin, mass = max(with_spin.p[SPIN_TIME], 1), max(with_mass.p[MASS_TIME], 1)
        both = [
            _changed(with_spin.p, translation_time=spin / 3),
            _changed(with_mass.p, rotation_time=mass / 3),
            _changed(with_mass.p, rotation_time=2 * mass),
        ]
        swimming = {
            INERTIA: plain,
            MASSLESS: with_spin,
            SPINLESS: with_mass,
            frozenset(): self._minimum(both, set()),
        }
        return self._completed(swimming, thermal, {VELOCITY, *OF_ROTATION})

    def _completed(
        self, swimming: dict[frozenset[int], Point], start: Floats, idle: set[int]
    ) -> Minima:
        """Add the passive cases, and let no model fit worse than a simpler case of it."""
        others = list(self._seen)
        passive = None
        if VELOCITY in self._free or self._objective.space.fixed.get("velocity") == 0:
            start = _changed(start, velocity=0, translation_time=0)
            massless = self._minimum([start], idle | {MASS_TIME})
            heavy = [_changed(massless.p, translation_time=time) for time in (0, 1.5, 20)]
            passive = Passive(self._minimum(heavy, idle), massless)
            if not swimming:
                swimming = {INERTIA: massless, MASSLESS: massless}
                swimming |= {SPINLESS: passive.best, frozenset(): passive.best}
        for without in sorted(swimming, key=len, reverse=True):
            simpler = [swimming[fewer] for fewer in swimming if fewer > without]
            if simpler and _best(simpler).deviance < swimming[without].deviance + 1e-3:
                widened = self._objective.at(_best(simpler).x, swimming[without].free)
                swimming[without] = descend(self._objective, widened)
        return Minima(swimming, passive, others)

    def _minimum(
        self, starts: list[Floats], held: set[int] | frozenset[int], part: Objective | None = None
    ) -> Point:
        objective = part or self._objective
        free, space = self._free - held, objective.space
        distinct = {tuple(space.coordinates(p)): None for p in starts}
        found = [descend(objective, objective.at(np.array(x), free)) for x in distinct]
        self._seen += found
        return _best(found)

    def _angles_alone(self) -> dict[frozenset[int], Point]:
        angles = self._objective.angles
        assert angles
        alone = replace(self._objective, positions=None, steady_speed=None)
        rate = angles.turns.sum() / angles.gaps.sum()
        variance = np.mean((angles.turns - rate * angles.gaps) ** 2) + 1e-12
        noise = np.sqrt(variance) / 2
        start = values(d_rot=variance / 4, angle_noise=noise, angular_velocity=rate)
        held = self._free - set(OF_ANGLES)
        plain = self._minimum([start], held | {SPIN_TIME}, alone)
        noise = max(plain.p[ANGLE_NOISE], noise / 4)
        spun = [_changed(plain.p, rotation_time=time, angle_noise=noise) for time in (1, 10, 100)]
        return {SPINLESS: plain, frozenset(): self._minimum(spun, held, alone)}

    def _thermal_start(self) -> Floats:
        """Diffusion and noise share what changes from one step to the next."""
        bend = self._objective.space.jitter / 2
        return values(d_trans=bend / 4, position_noise=np.sqrt(bend / 8), d_rot=0.1)

    def _swimmer_starts(self, thermal: Floats) -> list[Floats]:
        """From the lags at which a step resembles the one before most surely, and most."""
        recording, alike = self._recording, []
        for lag in lags_up_to(recording.longest / 2, growth=2):
            before, after, _ = recording.successive_steps(lag)
            if np.any(before):
                product = complex(np.mean(after * before.conj()))
                # Noise makes steps undo each other.
                strength = abs(complex(max(product.real, 0.0), product.imag))
                share = strength / np.mean(np.abs(before) ** 2)
                independent = len(before) / min(lag, 4)
                sure = share * np.sqrt(independent)
                alike.append((sure, share * (independent > 30), lag, product))
        starts = [_changed(thermal, velocity=0.5, d_rot=0.2)]
        for _, _, lag, product in (max(alike, key=itemgetter(i)) for i in (0, 1) if alike):
            turn = np.angle(complex(abs(product.real), product.imag)) / lag
            moving = _changed(thermal, velocity=np.sqrt(abs(product)) / lag, angular_velocity=turn)
            starts += [_changed(moving, d_rot=share / lag) for share in (0.02, 0.4)]
        return starts
