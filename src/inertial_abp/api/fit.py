"""Fit the model to measured tracks."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]
from tqdm.auto import tqdm

from ..base import defaults, limits
from ..experiment.fitting.model.parameters import DIMENSIONS, SETTLES, SIGNED
from ..experiment.fitting.recording import FEWEST_STEPS
from ..experiment.fitting.stages import Findings, Options, estimate
from ..experiment.report.numbers import Units
from ..experiment.report.text import report
from ..experiment.theories import judge_theories
from ..experiment.videos import video_numbers
from .arguments import number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_QUIET_SECONDS = 3
_LARGEST = 1e100


class Fit:
    """What `fit` found, in the units of the tracks. It prints as `iabp fit` reports it."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings

    @property
    def quality(self) -> str:
        """One of "good", "approximate" (the values can still be used) and "poor" (they cannot)."""
        return self._findings.verdict.quality

    @property
    def checked_until(self) -> float:
        """The longest lag that `quality` covers. Results for longer times are extrapolated."""
        return self._findings.verdict.checked_until

    @property
    def inertia(self) -> dict[str, str]:
        """For each kind of inertia: "detected", "not detected", "undetermined" or "fixed"."""
        return dict(self._findings.verdict.inertia)

    def parameters(self) -> pd.DataFrame:
        """By name: `value`, `ci_low`, `ci_high` and `status`.

        The status is "measured", "upper bound" (the interval reaches 0), "undetermined" or "fixed".
        """
        return self._findings.parameters.copy()

    def curves(self) -> pd.DataFrame:
        """At each lag `t`: `msd`, `msd_stderr`, `msd_fit` and, with angles, those of `correlation`.

        The fitted curves include the camera's noise, as the measured ones do.
        """
        return self._findings.verdict.curves.copy()

    def checks(self) -> pd.DataFrame:
        """By name: `measured`, `stderr`, `fitted`, `t`, `misfit`, `misfit_stderr` and `verdict`.

        The rows `speed`, `turning_rate` and, with angles, `delay` are measured without the model,
        the first over the lag `t`.
        """
        return self._findings.verdict.checks.copy()

    def theories(
        self, tolerance: float = defaults.TOLERANCE, until: float | None = None
    ) -> pd.DataFrame:
        """By theory, whether its MSD "holds", "fails" or is "undetermined" across the intervals.

        Also the range of its worst error, and of the time until which it holds.
        """
        tolerance = number("tolerance", tolerance, *limits.TOLERANCE)
        until = None if until is None else number("until", until, *limits.TIME)
        return judge_theories(self._findings, tolerance, until)

    def points(self) -> pd.DataFrame:
        """The tracks, with a column `set_aside`: "" or the reason."""
        return self._findings.points.copy()

    def plot(self) -> "Figure":
        """Measured against fitted curves with their residuals, the tracks, and a failed check."""
        from ..experiment.figures.fitted_tracks import draw  # matplotlib is slow to import

        return draw(self._findings)

    def __repr__(self) -> str:
        return report(self._findings, Units())


def fit(
    tracks: pd.DataFrame,
    *,
    fixed: Mapping[str, float] | None = None,
    confidence: float = defaults.CONFIDENCE,
    progress: bool = True,
    exposure: float | None = None,
    clean: bool = True,
    wall_margin: float | None = None,
) -> Fit:
    """Estimate the model's parameters, with intervals, from tracks in any consistent units.

    `tracks` has the columns track, t, x, y and, if measured, theta in radians. If the tracks
    come from several videos, a column `video` may say which.

    fixed: holds any parameters at given values, as in {"translation_time": 0}.
    progress: a fit that lasts more than a few seconds says so on stderr.
    exposure: the shutter time, if known; otherwise anything up to a frame is allowed for.
    clean: False keeps lost and misplaced points, leaps and rests, and looks for no walls.
    wall_margin: the distance from the outline of all tracks within which points are set aside.
        By default it is found from the tracks; 0 means that there are no walls.
    """
    return Fit(
        analyse(tracks, checked_options(fixed, confidence, exposure, clean, wall_margin), progress)
    )


def checked_options(
    fixed: Mapping[str, float] | None = None,
    confidence: float = defaults.CONFIDENCE,
    exposure: float | None = None,
    clean: bool = True,
    wall_margin: float | None = None,
) -> Options:
    if clean not in (True, False):
        raise ValueError(f"clean must be True or False, got {clean!r}")
    return Options(
        _checked_fixed(fixed),
        number("confidence", confidence, *limits.CONFIDENCE),
        None if exposure is None else number("exposure", exposure, 0, _LARGEST),
        bool(clean),
        None if wall_margin is None else number("wall_margin", wall_margin, 0, _LARGEST),
    )


def analyse(tracks: pd.DataFrame, options: Options, progress: bool = True) -> Findings:
    tracks = _checked_tracks(tracks)
    if "angle_noise" in options.fixed and "theta" not in tracks:
        raise ValueError("cannot fix angle_noise, since the tracks have no angles")
    bar = tqdm(
        desc="Fitting (a first use also compiles)",
        unit=" trials",
        delay=_QUIET_SECONDS,
        leave=False,
        disable=not progress,
    )
    # The matrices are small, and on a busy machine BLAS's threads would spend their time waiting.
    with bar, threadpool_limits(1):
        return estimate(tracks, options, bar.update)


def _checked_tracks(given: pd.DataFrame) -> pd.DataFrame:
    """The tracks sorted, without lost frames, and with a column `video` of numbers."""
    if not isinstance(given, pd.DataFrame):
        raise ValueError(
            f"tracks must be a DataFrame, got {type(given).__name__}; read_tracks reads a file"
        )
    names = ["track", "t", "x", "y", *(["theta"] if "theta" in given else [])]
    for name in names:
        if (count := list(given.columns).count(name)) != 1:
            raise ValueError(
                f"tracks has {count or 'no'} columns named {name!r}; it needs one each of track, "
                f"t, x and y, and has {', '.join(map(str, given.columns))}"
            )
    tracks = given[names].reset_index(drop=True).assign(video=video_numbers(given))
    for name in names[1:]:
        tracks[name] = _real(tracks[name])
    tracks = tracks.dropna(subset=["x", "y"])
    for name in "track", "t":
        if missing := tracks[name].isna().sum():
            raise ValueError(f"{name} is missing in {missing} rows of tracks that have a position")

    label = pd.factorize(tracks["track"], sort=True)[0]
    order = np.lexsort((tracks["t"], label))
    tracks, within = tracks.iloc[order].reset_index(drop=True), np.diff(label[order]) == 0
    if (repeated := np.flatnonzero(within & (np.diff(tracks["t"]) == 0))).size:
        track, t = tracks["track"][repeated[0]], tracks["t"][repeated[0]]
        raise ValueError(f"track {track} has two points at t = {t:g}")
    if within.sum() < FEWEST_STEPS:
        raise ValueError(f"a fit needs {FEWEST_STEPS} steps within tracks, got {within.sum()}")
    velocities = np.diff(tracks[["x", "y"]], axis=0)[within] / np.diff(tracks["t"])[within, None]
    changes = np.diff(velocities, axis=0)[np.diff(label[order][1:][within]) == 0]
    if np.abs(changes if len(changes) else velocities).max() <= 1e-7 * np.abs(velocities).max():
        raise ValueError("the tracks are at rest or in uniform motion, so there is nothing to fit")
    if "theta" in tracks and tracks["theta"].isna().all():
        del tracks["theta"]
    return tracks


def _real(column: pd.Series) -> pd.Series:
    """As floats, with NaN for what is not finite."""
    try:
        if column.dtype.kind not in "iufO":
            raise TypeError
        floats = pd.to_numeric(column).astype(float)
    except (TypeError, ValueError):
        raise ValueError(f"{column.name} must hold real numbers, got {column.dtype}") from None
    return floats.where(np.isfinite(floats))


def _checked_fixed(given: Mapping[str, float] | None) -> dict[str, float]:
    if not isinstance(given, Mapping | None):
        raise ValueError(f"fixed must map names to values, as in {{'beta': 0}}, got {given!r}")
    fixed: dict[str, float] = {}
    settled: dict[str, str] = {}
    for name, value in (given or {}).items():
        if name not in DIMENSIONS:
            raise ValueError(f"cannot fix {name!r}; the parameters are {', '.join(DIMENSIONS)}")
        value = number(f"fixed {name}", value, -_LARGEST if name in SIGNED else 0, _LARGEST)
        if not value and name in ("d_rot", "d_eff"):
            raise ValueError(f"fixed {name} must be above 0")
        parameter = SETTLES.get(name, name)
        if parameter in settled:
            raise ValueError(
                f"{settled[parameter]} and {name} both settle {parameter}; fix only one"
            )
        settled[parameter] = name
        fixed[name if value else parameter] = value
    if all(fixed.get(name) == 0 for name in ("velocity", "d_trans")):
        raise ValueError("with velocity and d_trans both fixed at 0, the particle cannot move")
    return fixed
