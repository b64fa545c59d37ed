"""The state that a scheme's step advances."""

from typing import NamedTuple

from ..simd.lanes import Lanes


class Swimmer(NamedTuple):
    """Lengths are in units of Ū·dt, θ in turns, and ω in units of its stationary spread 1/√β.

    The position leaves out the translational noise, which the kernel adds once an output gap.
    """

    x: Lanes
    y: Lanes
    theta: Lanes
    omega: Lanes
