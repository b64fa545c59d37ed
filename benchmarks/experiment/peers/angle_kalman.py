"""The exact likelihood of the angles alone, by a textbook Kalman filter on θ and ω."""

import numba
import numpy as np
import pandas as pd
from scipy import optimize


@numba.njit
def deviance(track, t, theta, d_rot, tau, turn, noise):
    total = angle = omega = aa = ao = oo = 0.0
    for n in range(len(t)):
        if n == 0 or track[n] != track[n - 1]:
            angle, omega, aa, ao, oo = theta[n], 0.0, noise**2, 0.0, d_rot / tau
            continue
        gap = t[n] - t[n - 1]
        decay = np.exp(-gap / tau)
        coasting = tau * (1 - decay)
        angle, omega = angle + turn * gap + coasting * omega, decay * omega
        aa += (
            2 * coasting * ao
            + coasting**2 * oo
            + d_rot * (2 * gap - tau * (3 - 4 * decay + decay**2))
        )
        ao = decay * (ao + coasting * oo) + d_rot * (1 - decay) ** 2
        oo = decay**2 * oo + d_rot / tau * (1 - decay**2)
        error, variance = (theta[n] - angle + np.pi) % (2 * np.pi) - np.pi, aa + noise**2
        total += error**2 / variance + np.log(variance)
        angle, omega = angle + aa / variance * error, omega + ao / variance * error
        aa, ao, oo = aa - aa**2 / variance, ao - aa * ao / variance, oo - ao**2 / variance
    return total


def fit(tracks: pd.DataFrame, truth: pd.Series) -> pd.DataFrame:
    names = ["d_rot", "rotation_time", "angular_velocity", "angle_noise"]
    columns = [tracks[name].to_numpy() for name in ("track", "t", "theta")]
    found = optimize.minimize(
        lambda logarithms: deviance(*columns, *np.exp(logarithms)),
        np.log(truth[names]),
        method="Nelder-Mead",
    )
    value = pd.Series(np.exp(found.x), names)
    value["beta"] = value["d_rot"] * value["rotation_time"]
    return value.to_frame("value")
