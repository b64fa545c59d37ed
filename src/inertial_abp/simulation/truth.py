"""The exact solution, against which a scheme's bias is measured."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.particle import Particle
from ..theory.formulas import exact


class Truth(NamedTuple):
    active: Floats
    """The part of the MSD that is due to swimming, at unit speed."""
    msd: Floats
    correlation: Floats
    """Without the factor cos Ωt."""


def truth(times: Floats, particle: Particle) -> Truth:
    beta, mass, chirality = (
        np.full_like(times, value) for value in (particle.beta, particle.mass, particle.chirality)
    )
    if particle.extras:
        # Imported here, because they import SciPy, which takes long.
        from ..theory.formulas.mass_and_chirality import exact_modes, from_modes

        active = exact_modes.general_msd(times, beta, mass, chirality)
        passive = from_modes.passive_msd(times, mass)
    else:
        active, passive = exact.active_msd(times, beta), 4 * times
    return Truth(active, passive + particle.speed**2 * active, exact.correlation(times, beta))
