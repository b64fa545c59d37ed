"""What a simulation yields. Importing this does not import numba."""

from dataclasses import dataclass

from ..base.arrays import Floats, Integers


@dataclass(frozen=True)
class Sample:
    """Sums of the observables over independent blocks of trajectories."""

    times: Floats
    counts: Integers
    """Trajectories in each block; none is empty."""
    sums: dict[str, Floats]
    """For each observable, [time, block]."""
    dt: float
    """The longest step allowed."""
    steps: Integers
    """Steps in the gap before each time. Those of a run-in count towards the first."""
    bias: Floats
    """Relative step-size bias of the MSD at each time."""
    correlation_bias: Floats
    """Absolute step-size bias of the orientation correlation."""
    tracks: dict[str, Floats]
    """x, y, theta and omega of the kept trajectories, [time, trajectory]."""
