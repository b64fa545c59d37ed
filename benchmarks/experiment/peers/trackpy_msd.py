"""The usual fit: trackpy's ensemble MSD, and `curve_fit` on its logarithm."""

import numpy as np
import pandas as pd
import trackpy
from scipy.optimize import curve_fit

from .msd_models import msd, table


def fit(
    tracks: pd.DataFrame, frame_time: float, start: pd.Series, ranges: tuple[int, ...]
) -> pd.DataFrame:
    """One fit for each of the `ranges` of lags, in frames, which the column `setup` tells apart."""
    frames = (tracks["t"] / frame_time).round().astype(int)
    linked = tracks.assign(particle=tracks["track"], frame=frames)
    measured = trackpy.emsd(linked, 1, 1 / frame_time, max_lagtime=max(ranges))
    guess, tables = np.log(start.to_numpy()), []
    for longest in ranges:
        # Lags evenly spaced in the logarithm, so that the noisy long ones do not swamp the rest.
        used = measured.iloc[np.unique(np.geomspace(1, longest, 30).round().astype(int)) - 1]
        logarithms, covariance = curve_fit(
            lambda t, *logarithms: np.log(msd(t, logarithms)),
            used.index.to_numpy(),
            np.log(used.to_numpy()),
            guess,
            bounds=(guess - 7, guess + 7),
            ftol=1e-5,
            max_nfev=5000,
        )
        tables.append(table(list(start.index), logarithms, covariance).assign(setup=longest))
    return pd.concat(tables)
