"""Second moments of the heading u and the position z, as the camera sees them.

The tracked point is at z = (swimming) + (noise with a memory) + ℓ·u, where ℓ is its offset from the
centre. The exposure averages all three, and then the camera adds white noise. A drift is left to
the caller, since it moves the mean.
"""

import cmath
import math

import numpy as np

from ....base.arrays import Complexes, Floats, Integers
from ..kernels import jitable, kernel
from . import swimming
from .parameters import (
    ANGLE_NOISE,
    D_ROT,
    D_TRANS,
    EXPOSURE,
    MARKER_OFFSET,
    MASS_TIME,
    NOISE_TIME,
    POINT_OFFSET_X,
    POINT_OFFSET_Y,
    POSITION_NOISE,
    VELOCITY,
)
from .swimming import ACTIVE, AHEAD, BEHIND, HEADING

UU, ZU, ZZ = range(3)
_NUGGET = 1e-11  # keeps the covariance of noiseless, smooth data positive


class Lags:
    """Some lags, in frames and of either sign, made ready for many sets of parameters."""

    def __init__(self, t: Floats) -> None:
        self.t = t
        around = np.append(t, 0) + np.array([[0], [-0.5], [0.5]])
        self._nodes = swimming.nodes_through(np.abs(around))
        # In the tables, the negative lags follow the positive ones.
        self._around = np.searchsorted(self._nodes, np.abs(around))
        self._around[around < 0] += len(self._nodes)

    def products(self, sets: Floats) -> Complexes:
        """⟨uu*⟩, ⟨zu*⟩ and ⟨zz*⟩ by lag and set, without the terms that cancel in a step.

        After the last lag come those of a point with itself.
        """
        return _products(sets, self._nodes, self._around)

    def msd(self, sets: Floats) -> Floats:
        zz = self.products(sets)[ZZ].real
        return 2 * (zz[-1] - zz[:-1])

    def correlation(self, sets: Floats) -> Floats:
        return self.products(sets)[UU, :-1].real


@kernel
def _products(sets: Floats, nodes: Floats, around: Integers) -> Complexes:
    seen = np.empty((3, around.shape[1], len(sets)), np.complex128)
    table = np.ones((4, len(nodes)), np.complex128)
    sharp = np.empty((3, 2 * len(nodes)), np.complex128)
    for k in range(len(sets)):
        p = sets[k]
        if p[D_ROT] and (k == 0 or (p[MASS_TIME:] != sets[k - 1, MASS_TIME:]).any()):
            swimming.fill_table(p, nodes, table)
        _fill_sharp(p, nodes, table, sharp)
        # Blur is an average over three lags. Its weights give the exact mean time between two
        # instants of an exposure, so the result is exact for diffusion.
        beside = p[EXPOSURE] / 3
        for kind in range(3):
            for i in range(around.shape[1]):
                centre = sharp[kind, around[0, i]]
                sides = sharp[kind, around[1, i]] + sharp[kind, around[2, i]]
                seen[kind, i, k] = centre + beside * (sides - 2 * centre)
        # A measured heading has unit length, and noise in its angle makes it count for less.
        faded = math.exp(-(p[ANGLE_NOISE] ** 2) / 2) / math.sqrt(seen[UU, -1, k].real)
        for i in range(around.shape[1]):
            seen[UU, i, k] *= faded * faded
            seen[ZU, i, k] *= faded
        seen[UU, -1, k] = 1 + _NUGGET
        seen[ZZ, -1, k] += 2 * p[POSITION_NOISE] ** 2 + _NUGGET
    return seen


@jitable
def _fill_sharp(p: Floats, nodes: Floats, table: Complexes, sharp: Complexes) -> None:
    """For a perfect camera, at the nodes and then at their negatives."""
    drive = cmath.rect(p[VELOCITY], p[MARKER_OFFSET])
    offset = complex(p[POINT_OFFSET_X], p[POINT_OFFSET_Y])
    count, memory = len(nodes), max(p[NOISE_TIME], swimming.INSTANT)
    for i in range(count):
        uu, ahead, behind = table[HEADING, i], drive * table[AHEAD, i], drive * table[BEHIND, i]
        zz = -(p[VELOCITY] ** 2) * table[ACTIVE, i]
        zz -= 2 * p[D_TRANS] * memory * swimming.ramp(nodes[i] / memory)
        zz += offset.conjugate() * (ahead + offset * uu) + offset * behind.conjugate()
        sharp[UU, i], sharp[UU, count + i] = uu, uu.conjugate()
        sharp[ZU, i], sharp[ZU, count + i] = ahead + offset * uu, behind + offset * uu.conjugate()
        sharp[ZZ, i], sharp[ZZ, count + i] = zz, zz.conjugate()
