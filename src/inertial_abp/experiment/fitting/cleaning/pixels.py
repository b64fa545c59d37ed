"""Positions in whole pixels. Rounding is white noise only if a step may end anywhere in a pixel."""

import numpy as np

from ..recording import Recording

# The mean square of the step, or of its change, must pass these values, in pixels² a coordinate.
# Rounding alone gives the change a mean square of ½.
_CHANGE_OF_STEP, _STEP = 0.75, 1


def least_stride(recording: Recording, strides: list[int]) -> int | None:
    """The first of the `strides`, in frames, whose steps are long enough for white noise."""
    for stride in strides:
        before, after, _ = recording.successive_steps(stride)
        if not (recording.pixel and len(before)):
            return stride
        change, step = (
            np.mean(np.abs(move / recording.pixel) ** 2) / 2 for move in (after - before, after)
        )
        if change > _CHANGE_OF_STEP or step > _STEP:
            return stride
    return None
