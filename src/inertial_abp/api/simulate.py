"""`simulate` and the run that it returns."""

import itertools
from typing import Literal

import pandas as pd
from numpy.typing import ArrayLike
from tqdm.auto import tqdm

from ..base import defaults, limits
from ..base.arrays import Floats
from ..base.particle import Particle
from ..simulation.ensemble import run_job
from ..simulation.job import Job
from ..simulation.sample import Sample
from ..simulation.schemes import SCHEMES
from ..simulation.statistics import estimates
from ..simulation.statistics.bootstrap import Bootstrap
from .arguments import number, sequence, whole_number

_INTERVAL = ["stderr", "ci_low", "ci_high"]


class Run:
    """A finished simulation. Its tables hold a standard error and a bootstrap interval."""

    def __init__(self, job: Job, sample: Sample) -> None:
        self._job, self._sample = job, sample

    def __repr__(self) -> str:
        job = self._job
        return (
            f"<Run of {job.trajectories} trajectories at {str(job.particle).replace(' = ', '=')}: "
            f"{job.scheme}, dt={self.dt:g}>"
        )

    @property
    def dt(self) -> float:
        """No step was longer than this."""
        return self._sample.dt

    @property
    def steps(self) -> int:
        """The steps of one trajectory. With mass, this includes the run-in before t = 0."""
        return int(self._sample.steps.sum())

    @property
    def bias(self) -> Floats:
        """The computed relative step-size bias of the MSD at each time. It is not subtracted."""
        return self._sample.bias

    def msd(
        self, resamples: int = defaults.RESAMPLES, confidence: float = defaults.CONFIDENCE
    ) -> pd.DataFrame:
        """Columns t, msd, stderr, ci_low, ci_high."""
        table = estimates.msd(self._sample, self._bootstrap(resamples, confidence))
        return table[["t", "msd", *_INTERVAL]]

    def orientation_correlation(
        self, resamples: int = defaults.RESAMPLES, confidence: float = defaults.CONFIDENCE
    ) -> pd.DataFrame:
        """Columns t, correlation, stderr, ci_low, ci_high, bias."""
        return estimates.orientation(self._sample, self._bootstrap(resamples, confidence))

    def non_gaussian(
        self, resamples: int = defaults.RESAMPLES, confidence: float = defaults.CONFIDENCE
    ) -> pd.DataFrame:
        """Columns t, non_gaussian, stderr, ci_low, ci_high."""
        return estimates.non_gaussian(self._sample, self._bootstrap(resamples, confidence))

    def scattering(
        self, resamples: int = defaults.RESAMPLES, confidence: float = defaults.CONFIDENCE
    ) -> pd.DataFrame:
        """Columns k, t, scattering, stderr, ci_low, ci_high."""
        if not self._job.wavenumbers:
            raise ValueError("no wavenumbers were measured: pass wavenumbers=[…] to simulate")
        bootstrap = self._bootstrap(resamples, confidence)
        return estimates.scattering(self._sample, bootstrap, self._job.wavenumbers)

    def tracks(self) -> pd.DataFrame:
        """Columns trajectory, t, x, y, theta, omega. θ is not wrapped; ω is NaN at β = 0."""
        tracks = self._sample.tracks
        index = [range(tracks["x"].shape[1]), self._sample.times]
        return pd.DataFrame(
            {name: values.T.ravel() for name, values in tracks.items()},
            index=pd.MultiIndex.from_product(index, names=["trajectory", "t"]),
        ).reset_index()

    def _bootstrap(self, resamples: int, confidence: float) -> Bootstrap:
        most = min(limits.RESAMPLES, limits.RESAMPLED_POINTS // len(self._job.times))
        return Bootstrap(
            whole_number("resamples", resamples, 1, most),
            number("confidence", confidence, *limits.CONFIDENCE),
        )


def simulate(
    times: ArrayLike,
    beta: float,
    speed: float,
    trajectories: int = 2000,
    seed: int = 1,
    scheme: str = defaults.SCHEME,
    dt: float | Literal["auto"] = "auto",
    threads: int = 1,
    *,
    mass: float = 0,
    chirality: float = 0,
    max_bias: float = defaults.MAX_BIAS,
    wavenumbers: ArrayLike = (),
    keep_trajectories: int = 0,
    progress: bool = False,
) -> Run:
    """Simulate an ensemble from t = 0 and measure it at the increasing `times`.

    With `mass` the velocity is stationary at t = 0. A positive `chirality` turns from x towards y.
    `scheme` is "euler-maruyama" or "exact-rotation". `dt` is the longest step. "auto" keeps the
    computed bias of the MSD within `max_bias`. A number that gives more bias causes a warning.
    F(k, t) is measured at the `wavenumbers`, and the first `keep_trajectories` tracks are kept.
    `progress` shows a bar. The result does not depend on `threads`.
    """
    if not isinstance(scheme, str) or scheme not in SCHEMES:
        raise ValueError(f"scheme must be {' or '.join(SCHEMES)}, got {scheme!r}")
    checked_times = _output_times(times)
    count = whole_number("trajectories", trajectories, 1, limits.TRAJECTORIES)
    kept = min(whole_number("keep_trajectories", keep_trajectories, 0, limits.TRAJECTORIES), count)
    job = Job(
        particle=Particle(
            beta=number("beta", beta, most=limits.BETA),
            speed=number("speed", speed, most=limits.SPEED),
            mass=number("mass", mass, most=limits.MASS),
            chirality=number("chirality", chirality, -limits.CHIRALITY, limits.CHIRALITY),
        ),
        seed=whole_number("seed", seed, 0, limits.SEED),
        trajectories=count,
        times=checked_times,
        scheme=scheme,
        dt="auto" if isinstance(dt, str) and dt == "auto" else number("dt", dt, *limits.DT),
        max_bias=number("max_bias", max_bias, *limits.BIAS),
        wavenumbers=sequence("wavenumbers", wavenumbers, limits.WAVENUMBER, limits.WAVENUMBERS),
        keep_trajectories=whole_number(
            "keep_trajectories", kept, 0, limits.KEPT_POINTS // len(checked_times)
        ),
    )
    threads = whole_number("threads", threads, 1, limits.THREADS)
    with tqdm(unit=" steps", unit_scale=True, disable=not progress) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        return Run(job, run_job(job, threads, show))


def _output_times(times: ArrayLike) -> tuple[float, ...]:
    checked = sequence("times", times, limits.TIME[1], limits.TIMES)
    for earlier, later in itertools.pairwise(checked):
        if later <= earlier:
            raise ValueError(f"times must increase, but {later:g} follows {earlier:g}")
    if next((t for t in checked if t > 0), 0) < limits.TIME[0]:
        raise ValueError(f"times needs a positive value, and none between 0 and {limits.TIME[0]:g}")
    return checked
