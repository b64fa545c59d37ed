"""Pool the samples of one cell's seeds."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...simulation.sample import Sample

_SLOTS = 16  # Further seeds are added into these, so that memory does not grow with their number.


def pool(samples: Iterable[Sample]) -> Sample:
    """Blocks of different seeds are independent, and so are sums of them. Tracks are dropped."""
    slots: list[Sample] = []
    for index, sample in enumerate(samples):
        if index < _SLOTS:
            slots.append(replace(sample, tracks={}))
        else:
            held = slots[index % _SLOTS]
            sums = {name: held.sums[name] + sample.sums[name] for name in held.sums}
            slots[index % _SLOTS] = replace(held, counts=held.counts + sample.counts, sums=sums)
        if not np.array_equal(sample.steps, slots[0].steps):
            raise ValueError(
                f"seeds of one cell took different steps (dt = {sample.dt:g} and {slots[0].dt:g}), "
                "so they cannot be pooled. Change max_bias slightly, or give dt, to simulate anew."
            )
    return replace(
        slots[0],
        counts=np.concatenate([slot.counts for slot in slots]),
        sums={name: np.hstack([slot.sums[name] for slot in slots]) for name in slots[0].sums},
    )
