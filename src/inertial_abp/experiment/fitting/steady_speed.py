"""What second moments cannot see: a swimmer's steps are of more even length than Gaussian ones.

A light swimmer and a heavy, noisy one can have much the same MSD. But thermal noise and mass both
make steps uneven, so the measured evenness, 2 − ⟨r⁴⟩/⟨r²⟩², limits them. Only a model that falls
short of it pays: real swimmers differ in speed, and that must not pass for mass.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from . import moments
from .averages import lags_up_to, mean_square, peakedness
from .innovations import Innovations
from .kernels import jitable, kernel
from .model import D_ROT, D_TRANS, MASS_TIME, POSITION_NOISE, SPIN_TIME, TURN, VELOCITY
from .recording import Recording

_SURE, _MARGIN = 5, 1.5  # standard errors
_DURING = np.linspace(0, 1, 6)  # edges of the quadrature's bins, back from a step's end
_BEFORE = 7 * np.linspace(0, 1, 12) ** 1.7  # and on from its start, in translation times


@dataclass(frozen=True)
class SteadySpeed:
    nodes: Floats  # up to the lag at which the steps are most even
    least: float
    stderr: float

    @classmethod
    def seen_in(cls, recording: Recording) -> "SteadySpeed | None":
        found, most = None, 0.05
        for lag in lags_up_to(min(recording.longest / 2, 512), growth=2):
            steps, longer = recording.steps(lag), recording.steps(2 * lag)
            shape, msd, later = (
                peakedness(steps, lag),
                mean_square(steps, lag),
                mean_square(longer, lag),
            )
            # Walls even out the steps too, but they slow the MSD down.
            if shape and msd and later and later.value > 2 * msd.value:
                # A small sample that happens to be even also understates its own error.
                chance = 2 * (shape.value - 1) * math.sqrt(min(lag, 4) / len(steps))
                stderr, even = max(shape.stderr, chance, 2e-3), 2 - shape.value
                if even - _SURE * stderr > most:
                    most = even - _SURE * stderr
                    nodes = moments.nodes_through(np.array([lag]))
                    found = cls(nodes, even - _MARGIN * stderr, stderr)
        return found

    def shortfall(self, sets: Floats) -> Floats:
        """In standard errors; negative if there is none."""
        return (self.least - evenness(sets, self.nodes)) / self.stderr

    def innovations(self, sets: Floats) -> Innovations | None:
        if self.shortfall(sets[:1])[0] <= 0:
            return None
        return Innovations(self.shortfall(sets)[None], np.ones((1, len(sets))), np.zeros(1))


@kernel
def evenness(sets: Floats, nodes: Floats) -> Floats:
    """Of steps over the last node's lag. Its error is on the high side."""
    table, result = np.empty((5, len(nodes)), np.complex128), np.empty(len(sets))
    swimming = math.nan
    for k in range(len(sets)):
        p = sets[k]
        if moments.needs_new_table(sets, k):
            moments.fill_table(p, nodes, table)
            swimming = _evenness_of_swimming(p, nodes[-1])
        active = p[VELOCITY] ** 2 * table[moments.ACTIVE, -1].real
        gaussian = p[D_TRANS] * table[moments.THERMAL, -1].real + 2 * p[POSITION_NOISE] ** 2
        result[k] = swimming * (active / (active + gaussian)) ** 2
    return result


@jitable
def _evenness_of_swimming(p: Floats, lag: float) -> float:
    """A step is a weighted sum of past headings, and θ is Gaussian: so ⟨r⁴⟩ is a fourfold sum."""
    tau, mu = max(p[SPIN_TIME], moments.INSTANT), max(p[MASS_TIME], moments.INSTANT)
    count = len(_DURING) + len(_BEFORE) - 2
    ago, weight = np.empty(count), np.empty(count, np.complex128)
    for i in range(count):
        j = i + 1 - len(_DURING)
        if j < 0:
            near, far = lag * _DURING[i], lag * _DURING[i + 1]
            share = moments.ramp(far / mu) - moments.ramp(near / mu)
        else:
            near, far = lag + mu * _BEFORE[j], lag + mu * _BEFORE[j + 1]
            share = math.expm1(-lag / mu) * (math.exp(-_BEFORE[j + 1]) - math.exp(-_BEFORE[j]))
        ago[i] = (near + far) / 2
        weight[i] = mu * share * np.exp(1j * p[TURN] * ago[i])
    strength = min(p[D_ROT] * tau, 150 / moments.ramp(ago[-1] / tau))  # keeps products in range
    c = np.empty((count, count))
    for i in range(count):
        for j in range(i + 1):
            c[i, j] = c[j, i] = math.exp(-strength * moments.ramp(abs(ago[i] - ago[j]) / tau))
    pair, second, fourth = np.empty((count, count), np.complex128), 0.0, 0.0
    for i in range(count):
        for j in range(count):
            second += (weight[i] * weight[j].conjugate()).real * c[i, j]
            pair[i, j] = weight[i] * weight[j] * ((1 + (i != j)) / c[i, j])
    for i in range(count):
        for j in range(i + 1):
            real = imaginary = 0.0
            for k in range(count):
                for m in range(k + 1):
                    across = c[i, k] * c[j, k] * c[i, m] * c[j, m]
                    real += pair[k, m].real * across
                    imaginary += pair[k, m].imag * across
            fourth += pair[i, j].real * real + pair[i, j].imag * imaginary
    # The bins cannot follow fast circling, so there nothing is claimed.
    trust = 0.85 * math.exp(-((p[TURN] * (mu + lag / 3) / 3) ** 4))
    return 1 - trust * min(fourth / second**2 - 1, 1)
