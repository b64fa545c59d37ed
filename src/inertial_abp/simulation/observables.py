"""What is measured on every trajectory at every output time."""

import math
from collections.abc import Sequence

from ..base.arrays import Floats
from .simd.elementary import cos_sin_64
from .simd.lanes import Lanes, inlined, store


def observable_names(wavenumbers: Sequence[float]) -> list[str]:
    """One name for each row that `observe` fills."""
    return ["r2", "r4", "cos_turned", *(f"wave_{index}" for index in range(len(wavenumbers)))]


@inlined
def observe(x: Lanes, y: Lanes, turned: Lanes, wavenumbers: Floats, values: Floats) -> None:
    """`turned` is θ(t) − θ(0). It is in turns, as the argument of `cos_sin_64` is."""
    r2 = x * x + y * y
    store(values, 0, r2)
    store(values, 1, r2 * r2)
    store(values, 2, cos_sin_64(turned)[0])
    for index, wavenumber in enumerate(wavenumbers):
        k = wavenumber / math.tau
        # The model is isotropic, so both axes estimate ⟨exp(−ik·r)⟩.
        store(values, 3 + index, 0.5 * (cos_sin_64(k * x)[0] + cos_sin_64(k * y)[0]))
