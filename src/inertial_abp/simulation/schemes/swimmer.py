"""The state that a scheme's step advances, and how the step moves it along one axis."""

from typing import Any, NamedTuple

from ...base.arrays import Floats
from ..simd.lanes import Lanes, inlined


class Swimmer(NamedTuple):
    """The units are Ū·dt for lengths, Ū for v, turns for θ, and 1/√β for ω.

    Chirality and translational noise are left out. The kernel adds Ωt to θ, and adds the noise to
    the position once in each gap. Ω is added to ω when tracks are stored.
    """

    x: Lanes
    y: Lanes
    vx: Lanes
    vy: Lanes
    theta: Lanes
    omega: Lanes


class Translation(NamedTuple):
    """A step along one axis, in a `Swimmer`'s units, while the heading goes from u to u′:

    Δx = coast·v + old_push·u + new_push·u′        Δv = old_drive·u + new_drive·u′ − drag·v
    """

    coast: Floats
    old_push: Floats
    new_push: Floats
    old_drive: Floats
    new_drive: Floats
    drag: Floats


@inlined
def massless_move(x: Lanes, v: Lanes, heading: Lanes, c: Any) -> tuple[Lanes, Lanes]:
    """dx = Ū u dt."""
    return x + heading, v
