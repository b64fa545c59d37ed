"""Theory on a β × Ū × t grid, as tables."""

import itertools
import warnings
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..particle import Particle
from ..theory import catalogue, moments
from ..theory.scattering import ConvergenceError, scattering

_SCATTERING_TOLERANCE = 1e-5  # below the error of 1e9 trajectories


def grid(**axes: ArrayLike) -> pd.DataFrame:
    """Every combination of the axes, the last varying fastest."""
    return pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)


def few(values: Sequence[float], most: int) -> list[float]:
    """At most `most` of them, evenly spread and including both ends."""
    picks = np.linspace(0, len(values) - 1, most).round().astype(int)
    return [values[index] for index in np.unique(picks)]


def with_exact(theories: Sequence[str]) -> list[str]:
    return list(dict.fromkeys([*theories, "exact"]))


def theory_table(
    betas: Sequence[float], speeds: Sequence[float], times: ArrayLike, theories: Sequence[str]
) -> pd.DataFrame:
    points = grid(beta=betas, speed=speeds, t=times)
    beta, speed, t = points.to_numpy().T
    tables = [
        points.assign(
            theory=theory,
            msd=catalogue.msd(t, Particle(beta, speed), theory),
            correlation=catalogue.correlation(t, Particle(beta, speed), theory),
            diffusion=catalogue.effective_diffusion(Particle(beta, speed), theory),
        )
        for theory in theories
    ]
    return pd.concat(tables, ignore_index=True)


def non_gaussian_table(
    betas: Sequence[float], speeds: Sequence[float], times: Floats
) -> pd.DataFrame:
    column = np.array(speeds)[:, None]
    values = [
        _or_missing(
            partial(moments.non_gaussian, times, Particle(beta, column)), (len(speeds), len(times))
        )
        for beta in betas
    ]
    return grid(beta=betas, speed=speeds, t=times).assign(non_gaussian=np.ravel(values))


def scattering_table(
    betas: Sequence[float], speeds: Sequence[float], wavenumbers: Sequence[float], times: Floats
) -> pd.DataFrame:
    values = [
        _or_missing(
            partial(scattering, times, k, Particle(beta, speed), _SCATTERING_TOLERANCE), times.shape
        )
        for beta, speed, k in itertools.product(betas, speeds, wavenumbers)
    ]
    return grid(beta=betas, speed=speeds, k=wavenumbers, t=times).assign(
        scattering=np.ravel(values)
    )


def _or_missing(curve: Callable[[], Floats], shape: tuple[int, ...]) -> Floats:
    """One curve beyond the hierarchy's reach must not cost the user the rest of the sweep."""
    try:
        return curve()
    except ConvergenceError as error:
        warnings.warn(f"this theory curve is left empty: {error}", stacklevel=2)
        return np.full(shape, np.nan)
