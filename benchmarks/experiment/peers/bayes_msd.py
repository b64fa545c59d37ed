"""bayesmsd: the Gaussian likelihood of the steps, given an MSD.

Its cost grows with the cube of a track's length, so tracks are cut into pieces. Its intervals are
taken from the curvature, which is far quicker than its own `Profiler`.
"""

import bayesmsd
import numpy as np
import pandas as pd
from bayesmsd.parameters import Parameter

from .msd_models import msd, table

PIECE = 100  # frames
_STEP = 2e-3


class _Swimmer(bayesmsd.Fit):
    def __init__(self, tracks: pd.DataFrame, frame_time: float, start: pd.Series) -> None:
        pieces = []
        for _, track in tracks.groupby("track"):
            frames = (track["t"] / frame_time).round().astype(int)
            xy = track[["x", "y"]].set_axis(frames).reindex(range(frames.max() + 1)).to_numpy()
            pieces += [xy[first : first + PIECE + 1] for first in range(0, len(xy) - 2, PIECE)]
        super().__init__(pieces)
        self.ss_order, self.constraints, self.verbosity = 1, [], 0
        self.start, self._lags = np.log(start), frame_time * np.arange(1, PIECE + 1)
        for name, guess in self.start.items():
            self.parameters[name] = Parameter((guess - 7, guess + 7))
        self.improper_priors = list(start.index)

    def params2msdm(self, params):
        each_axis = msd(self._lags, [params[name] for name in self.start.index]) / 2
        by_lag = np.append(0, each_axis)
        return 2 * [(lambda lag: by_lag[np.abs(lag).astype(int)], 0)]

    def base_logprior(self, params):
        return 0

    def initial_params(self):
        return self.start.to_dict()

    def initial_offset(self):
        return -self.logL(self.initial_params())


def fit(tracks: pd.DataFrame, frame_time: float, start: pd.Series) -> pd.DataFrame:
    model, names = _Swimmer(tracks, frame_time, start), list(start.index)
    # Its default simplex needs several times the evaluations of this.
    descent = {"method": "L-BFGS-B", "options": {"ftol": 1e-3, "eps": 1e-6}}
    found = model.run(optimization_steps=(descent,))["params"]
    centre = np.array([found[name] for name in names])

    def cost(*moved: int, sign: int = 1) -> float:
        shift = sign * _STEP * np.bincount(np.array(moved, int), minlength=len(names))
        return -model.logL(dict(zip(names, centre + shift, strict=True)))

    middle, curvature = cost(), np.empty((len(names), len(names)))
    for i in range(len(names)):
        curvature[i, i] = cost(i) + cost(i, sign=-1) - 2 * middle
        for j in range(i):
            both = cost(i, j) + cost(i, j, sign=-1) - 2 * middle
            curvature[i, j] = curvature[j, i] = (both - curvature[i, i] - curvature[j, j]) / 2
    return table(names, centre, np.linalg.pinv(curvature / _STEP**2))
