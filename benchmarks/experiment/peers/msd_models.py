"""The MSDs that the peers of the fit are given, as functions of the logarithms of their parameters.

Every peer starts from the truth and is told which effects are absent. The fit is told nothing.
"""

from functools import cache

import numpy as np
import pandas as pd

from inertial_abp.experiment.fitting.model.moments import Lags
from inertial_abp.experiment.fitting.model.parameters import values

OVERDAMPED = ["velocity", "d_trans", "d_rot", "position_noise"]
INERTIAL = [*OVERDAMPED, "rotation_time", "translation_time", "angular_velocity"]


def msd(t: np.ndarray, logarithms) -> np.ndarray:
    if len(logarithms) == len(OVERDAMPED):
        velocity, d_trans, d_rot, noise = np.exp(logarithms)
        active = 2 * (velocity / d_rot) ** 2 * (d_rot * t + np.expm1(-d_rot * t))
        return 4 * d_trans * t + active + 4 * noise**2
    # The fit's own compiled form, which is far quicker than the public one.
    named = dict(zip(INERTIAL, np.exp(logarithms), strict=True))
    p = values(**named, noise_time=named["translation_time"])
    return _lags(np.asarray(t, float).tobytes()).msd(p[None]).reshape(np.shape(t))


@cache
def _lags(times: bytes) -> Lags:
    return Lags(np.frombuffer(times))


def table(names: list[str], logarithms: np.ndarray, covariance: np.ndarray) -> pd.DataFrame:
    """With 95 % intervals, and beta if there is inertia."""
    weights = pd.DataFrame(np.eye(len(names)), names, names)
    if "rotation_time" in names:
        weights.loc["beta"] = weights.loc["d_rot"] + weights.loc["rotation_time"]
    centre = weights @ logarithms
    half = 1.96 * np.sqrt(np.abs(np.diag(weights.to_numpy() @ covariance @ weights.to_numpy().T)))
    with np.errstate(over="ignore"):
        return np.exp(
            pd.DataFrame({"value": centre, "ci_low": centre - half, "ci_high": centre + half})
        )
