"""Errors of ensemble means, by resampling independent blocks of whole trajectories.

The bootstrap is studentised, which allows for the skew of r² and for there being few blocks.
SciPy's bootstrap offers neither that method nor a band that holds at all times at once.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Floats, Integers
from ...base.limits import check_resamples

_DRAWS_AT_ONCE, _FIT_IN_CACHE = 1000, 200


class Estimate(NamedTuple):
    mean: Floats
    stderr: Floats
    ci_low: Floats
    ci_high: Floats
    band_low: Floats
    """With `band_high`, a band that holds for all rows at once."""
    band_high: Floats


@dataclass(frozen=True)
class Bootstrap:
    resamples: int
    confidence: float

    def __post_init__(self) -> None:
        check_resamples(self.resamples, self.confidence)

    def mean(self, sums: Floats, counts: Integers) -> Estimate:
        """From sums[row, block] over counts[block] trajectories. One block gives NaN errors."""
        mean = sums.sum(axis=1) / counts.sum()
        if len(counts) < 2:
            return Estimate(mean, *np.full((5, len(mean)), np.nan))
        residuals = sums - mean[:, None] * counts
        spread = np.sqrt((residuals**2).sum(axis=1)) / counts.sum()
        pivots = self._pivots(residuals, counts)
        # Ranks are rounded outwards, so that few resamples widen an interval and never narrow it.
        outside = int((self.resamples + 1) * (1 - self.confidence) + 1e-6)
        low, high = spread * np.sort(pivots, axis=0)[[outside // 2 - 1, -(outside // 2)]]
        widest = np.sort(np.abs(pivots).max(axis=1))[-outside]
        half_width = np.multiply(widest, spread, out=np.zeros_like(spread), where=spread != 0)
        return Estimate(
            mean,
            stderr=spread * np.sqrt(len(counts) / (len(counts) - 1)),
            ci_low=mean - high,
            ci_high=mean - low,
            band_low=mean - half_width,
            band_high=mean + half_width,
        )

    def _pivots(self, residuals: Floats, counts: Integers) -> Floats:
        """As [resample, row]: a resample's mean minus the sample's, over its own standard error."""
        sizes = counts.astype(float)
        draws = _draws(self.resamples, len(counts))
        pivots = np.zeros((self.resamples, len(residuals)))
        squared, equal = (residuals**2).T, np.ptp(counts) == 0
        for start in range(0, self.resamples, _FIT_IN_CACHE):
            chunk = pivots[start : start + _FIT_IN_CACHE]
            weights = draws[start : start + _FIT_IN_CACHE].astype(float)
            total = weights @ residuals.T
            shift = total / (weights @ sizes)[:, None]
            sized = total * sizes[0] if equal else weights @ (residuals * sizes).T
            squares = (
                weights @ squared - 2 * shift * sized + shift**2 * (weights @ sizes**2)[:, None]
            )
            # A resample of one repeated block has no spread. So very few blocks give infinite
            # intervals.
            squares[squares <= 1e-12 * total**2] = 0
            with np.errstate(divide="ignore"):
                np.divide(total, np.sqrt(squares), out=chunk, where=total != 0)
        return pivots


@lru_cache(maxsize=1)  # every cell and observable of a sweep uses the same draws
def _draws(resamples: int, blocks: int) -> NDArray[np.uint8]:
    """As [resample, block]: how often a block is drawn. A fixed seed makes errors repeatable."""
    random, draws = np.random.default_rng(0), np.empty((resamples, blocks), np.uint8)
    for start in range(0, resamples, _DRAWS_AT_ONCE):
        chunk = draws[start : start + _DRAWS_AT_ONCE]
        picks = random.integers(blocks, size=chunk.shape) + blocks * np.arange(len(chunk))[:, None]
        chunk[:] = np.bincount(picks.ravel(), minlength=picks.size).reshape(picks.shape)
    return draws
