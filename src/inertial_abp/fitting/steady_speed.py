"""What second moments cannot see: a swimmer's steps are of more even length than Gaussian ones.

A swimmer and a massive passive particle can have the same MSD. But only swimming adds to the
fourth cumulant of a step, ⟨r⁴⟩ − 2⟨r²⟩², and mass blurs what it adds. So a clearly negative
cumulant demands enough swimming with little enough mass. The true parameters meet that demand
with room to spare, so it only rules out rivals.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from . import moments
from .curves import lags_up_to, mean_square, peakedness, steps_over
from .innovations import Innovations
from .model import D_ROT, MASS_TIME, SPIN_TIME, VELOCITY
from .recording import Recording

_MARGIN = 4  # standard errors
_SOFTNESS = 0.02  # the shortfall that costs as much as one standard error


@dataclass(frozen=True)
class SteadySpeed:
    nodes: Floats  # up to the lag at which the steps are most even
    demand: float  # on `evenness`

    @classmethod
    def seen_in(cls, recording: Recording) -> "SteadySpeed | None":
        found, most = None, 0.05
        for lag in lags_up_to(min(recording.longest / 2, 512), growth=2):
            steps, longer = steps_over(recording, lag), steps_over(recording, 2 * lag)
            shape, msd, later = (
                peakedness(steps, lag),
                mean_square(steps, lag),
                mean_square(longer, lag),
            )
            # Walls even out the steps too, but they slow the MSD down.
            if shape and msd and later and later.value > 2 * msd.value:
                even = 2 - shape.value - _MARGIN * shape.stderr
                if even > most:
                    demand = np.sqrt(even) * (msd.value - 3 * msd.stderr)
                    found, most = cls(moments.nodes_through(np.array([lag])), demand), even
        return found if found and found.demand > 0 else None

    def innovations(self, sets: Floats) -> Innovations | None:
        """The shortfall as an error of unit variance, if the first set has one."""
        if evenness(sets[0], self.nodes) >= self.demand:
            return None
        shortfall = [[(1 - evenness(p, self.nodes) / self.demand) / _SOFTNESS for p in sets]]
        return Innovations(np.array(shortfall), np.ones((1, len(sets))), np.zeros(1))


def evenness(p: Floats, nodes: Floats) -> float:
    """An upper bound on √(2⟨r²⟩² − ⟨r⁴⟩) at the last node."""
    table = moments.tabulate(p, nodes)
    # ⟨v⁴⟩/⟨v²⟩² of the swimming velocity. It is exact at β = 0, and inertia only slows the turning.
    mass = p[MASS_TIME] * p[D_ROT] / (1 + p[SPIN_TIME] * p[D_ROT])
    blurred = (1 + mass) * (3 + 4 * mass) / ((1 + 2 * mass) * (3 + mass))
    return 2 * p[VELOCITY] ** 2 * table[moments.ACTIVE, -1].real * np.sqrt(2 - blurred)
