"""One function for each observable, which turns a sample's block sums into a table with errors."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...base.arrays import Floats
from ...base.particle import Particle
from ...theory import catalogue
from ..sample import Sample
from .bootstrap import Bootstrap, Estimate

_TRANSIENT_ALLOWED = 0.01


def _columns(name: str, estimate: Estimate, least: float, most: float) -> dict[str, Floats]:
    return {
        name: estimate.mean,
        "stderr": estimate.stderr,
        "ci_low": np.clip(estimate.ci_low, least, most),
        "ci_high": np.clip(estimate.ci_high, least, most),
    }


def msd(sample: Sample, bootstrap: Bootstrap) -> pd.DataFrame:
    """The ensemble mean of r²."""
    estimate = bootstrap.mean(sample.sums["r2"], sample.counts)
    return pd.DataFrame(
        {
            "t": sample.times,
            **_columns("msd", estimate, 0, np.inf),
            "band_low": np.maximum(estimate.band_low, 0),
            "band_high": estimate.band_high,
            "trajectories": sample.counts.sum(),
            "blocks": len(sample.counts),
            "dt": sample.dt,
            "steps": sample.steps.cumsum(),
            "bias": sample.bias,
        }
    )


def orientation(sample: Sample, bootstrap: Bootstrap) -> pd.DataFrame:
    """The ensemble mean of cos(θ(t) − θ(0))."""
    estimate = bootstrap.mean(sample.sums["cos_turned"], sample.counts)
    columns = _columns("correlation", estimate, -1, 1)
    return pd.DataFrame({"t": sample.times, **columns, "bias": sample.correlation_bias})


def non_gaussian(sample: Sample, bootstrap: Bootstrap) -> pd.DataFrame:
    """⟨r⁴⟩/(2⟨r²⟩²) − 1. Its errors come from the delta method: it is linearised in the sums."""
    counts, started = sample.counts, sample.times > 0
    r2, r4 = sample.sums["r2"][started], sample.sums["r4"][started]
    mean_r2, mean_r4 = (sums.sum(axis=1, keepdims=True) / counts.sum() for sums in (r2, r4))
    ratio = mean_r4 / (2 * mean_r2**2)
    effects = np.zeros_like(sample.sums["r2"])
    effects[started] = ratio * (r4 / mean_r4 - 2 * r2 / mean_r2 + 2 * counts) - counts
    columns = _columns("non_gaussian", bootstrap.mean(effects, counts), -0.5, np.inf)
    return pd.DataFrame({"t": sample.times, **columns})


def scattering(sample: Sample, bootstrap: Bootstrap, wavenumbers: Sequence[float]) -> pd.DataFrame:
    """The ensemble mean of (cos kx + cos ky)/2."""
    waves = [sample.sums[f"wave_{index}"] for index in range(len(wavenumbers))]
    tables = [
        pd.DataFrame(
            {
                "k": k,
                "t": sample.times,
                **_columns("scattering", bootstrap.mean(sums, sample.counts), -1, 1),
            }
        )
        for k, sums in zip(wavenumbers, waves, strict=True)
    ]
    return pd.concat(tables, ignore_index=True)


def diffusion(sample: Sample, bootstrap: Bootstrap, particle: Particle) -> pd.DataFrame:
    """D_eff: a quarter of the MSD's slope, from about a quarter of the last time to the last time.

    `transient` is the same estimate from the exact MSD, divided by the true D_eff, minus one.
    """
    times = np.insert(sample.times, 0, 0)
    r2 = np.insert(sample.sums["r2"], 0, 0, axis=0)
    window = [int(np.searchsorted(times, times[-1] / 4, side="right")) - 1, -1]
    span = 4 * np.diff(times[window])
    estimate = bootstrap.mean(np.diff(r2[window], axis=0) / span, sample.counts)
    exact = catalogue.msd(times[window], particle, "exact")
    transient = np.diff(exact) / span / catalogue.effective_diffusion(particle, "exact") - 1
    return pd.DataFrame(
        {
            "t_from": times[window[0]],
            "t_to": times[-1],
            # While a swimmer circles, its MSD may fall.
            **_columns("diffusion", estimate, -np.inf if particle.chirality else 0, np.inf),
            "bias": np.diff(exact * np.insert(sample.bias, 0, 0)[window]) / np.diff(exact),
            "transient": transient,
            "too_short": np.abs(transient) > _TRANSIENT_ALLOWED,
        }
    )
