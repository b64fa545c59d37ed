"""How much a sum over the recording would scatter from one experiment to the next.

Tracks may be few, so it is read from the slowest waves along the recording. Cutting it into blocks
would overstate it: much of a swimmer's sum cancels from one frame to the next, but not at a cut.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from ...base.arrays import Floats, Integers

_SLICES_A_WAVE = 256


@dataclass(frozen=True)
class Scatter:
    slice_of: Integers  # each point of the recording
    slices: int
    waves: int  # also the degrees of freedom of a variance

    @classmethod
    def along(cls, track: Integers) -> "Scatter":
        steps = np.cumsum(np.diff(track, prepend=-1) == 0)
        waves = int(np.clip(np.sqrt(steps[-1]) / 3, 8, 64))
        slices = min(int(steps[-1]), _SLICES_A_WAVE * waves)
        slices = fft.prev_fast_len(slices, real=True)
        return cls(np.maximum(steps - 1, 0) * slices // steps[-1], slices, waves)

    def amplitudes(self, sums: np.ndarray, terms: np.ndarray) -> Floats:
        """From the sum and the number of terms in each slice. Their squares give the variance."""
        centred = sums - sums.sum() * terms / terms.sum()
        slowest = fft.dct(centred, norm="ortho")[1 : self.waves + 1]
        return slowest * np.sqrt(self.slices / self.waves)
