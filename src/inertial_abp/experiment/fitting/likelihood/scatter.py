"""How much a sum over the recording would scatter from one experiment to the next.

There may be only one track, so the variance is estimated from the slowest cosine modes of the terms
along the recording. Block averaging would overestimate it: much of a swimmer's sum cancels from one
frame to the next, and that cancellation is lost at the edge of each block.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from ....base.arrays import Floats, Integers
from ..recording import Recording

_SLICES_A_WAVE = 256


@dataclass(frozen=True)
class Scatter:
    slice_of: Integers  # for each row of the user's table
    slices: int
    waves: int  # also the degrees of freedom of a variance

    @classmethod
    def along(cls, recording: Recording) -> "Scatter":
        steps = np.cumsum(np.append(False, recording.linked))
        waves = int(np.clip(np.sqrt(steps[-1]) / 3, 8, 64))
        slices = fft.prev_fast_len(min(int(steps[-1]), _SLICES_A_WAVE * waves), real=True)
        slice_of = np.zeros(recording.row[-1] + 1, int)
        slice_of[recording.row] = np.maximum(steps - 1, 0) * slices // steps[-1]
        return cls(slice_of, slices, waves)

    def amplitudes(self, terms: Floats, rows: Integers) -> Floats:
        """The slow modes, scaled so that their squares add up to the variance of Σ `terms`."""
        sums = np.bincount(self.slice_of[rows], terms - terms.mean(), self.slices)
        return fft.dct(sums, norm="ortho")[1 : self.waves + 1] * np.sqrt(self.slices / self.waves)
