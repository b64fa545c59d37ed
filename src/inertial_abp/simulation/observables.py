"""What is measured on every trajectory at every output time."""

import math
from collections.abc import Sequence

from ..base.arrays import Floats
from .simd.elementary import cos_sin_64
from .simd.lanes import Lanes, inlined, load, store

_NAMES = ("r2", "r4", "cos_turned")  # in the order of their rows in `observe`
_FIRST_WAVE = len(_NAMES)


def observable_names(wavenumbers: Sequence[float]) -> list[str]:
    """One name for each row that `observe` adds to."""
    return [*_NAMES, *(f"wave_{index}" for index in range(len(wavenumbers)))]


@inlined
def observe(
    x: Lanes, y: Lanes, turned: Lanes, wavenumbers: Floats, in_use: Lanes, sums: Floats
) -> None:
    """Add to `sums` where `in_use` is 1. `turned` is θ(t) − θ(0), in turns."""
    r2 = x * x + y * y
    _add(sums, 0, in_use, r2)
    _add(sums, 1, in_use, r2 * r2)
    _add(sums, 2, in_use, cos_sin_64(turned)[0])
    for index, wavenumber in enumerate(wavenumbers):
        k = wavenumber / math.tau
        # The model is isotropic, so both axes estimate ⟨exp(−ik·r)⟩.
        _add(sums, _FIRST_WAVE + index, 0.5 * in_use, cos_sin_64(k * x)[0] + cos_sin_64(k * y)[0])


@inlined
def _add(sums: Floats, row: int, weight: Lanes, value: Lanes) -> None:
    store(sums, row, load(sums, row) + weight * value)
