"""Measured against fitted curves, and by how many percent they part.

Run-and-tumble swimmers and mixed populations can have exactly the model's MSD, so the spread of
steps and turns is checked as well. How far chance alone would part them is read from a replica of
the fitted model: data that do not fit scatter more, and would excuse themselves.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from ...base.arrays import Floats
from . import moments
from .headings import Headings
from .observed import Observations, Observed, observe
from .recording import Recording
from .replica import replica

POOR = 0.05  # beyond what chance explains
_CHANCE = 5e-4  # at each lag, on each side
_REPLICA_POINTS = (24_000, 72_000)  # fewest and most
_CHECKS = {
    "msd": "MSD",
    "correlation": "orientation correlation",
    "steps": "spread of step lengths",
    "bends": "spread of turns",
    "turns": "spread of turns",
}
_BETWEEN_TRACKS = "size of moves from track to track"


class _Departure(NamedTuple):
    quantity: str
    size: float  # as a fraction
    stderr: float
    beyond_chance: float

    @property
    def prominence(self) -> tuple[float, float]:
        return max(self.beyond_chance, 0), abs(self.size) / max(self.stderr, 1e-12)


@dataclass(frozen=True)
class Misfit:
    quantity: str
    percent: float  # measured against fitted, where that stands out most beyond its error
    stderr: float  # in percent too
    t: float
    poor: bool


def compare(
    recording: Recording, headings: Headings | None, p: Floats, rivals: list[Floats]
) -> tuple[pd.DataFrame, tuple[Misfit, ...]]:
    """The curves and the misfits, in the user's units.

    The fit is not poor if one of the `rivals`, which it allows as well, passes every check.
    """
    observed = observe(recording, headings, recording.longest)
    candidates = {tuple(candidate): candidate for candidate in (p, *rivals)}.values()
    tried = []
    for candidate in candidates:
        tried.append(_misfits(observed, recording, headings is not None, candidate))
        if not any(misfit.poor for misfit in tried[-1]):
            return _curves(observed, recording, p), tried[-1]
    return _curves(observed, recording, p), tried[0]


def _curves(observed: Observations, recording: Recording, p: Floats) -> pd.DataFrame:
    rows: dict[float, dict[str, float]] = {}
    for (kind, lag), fitted in _fitted(observed, p).items():
        (value, stderr, _), _, lags, _ = observed[kind, lag]
        unit = recording.length_unit**2 if kind == "msd" else 1
        row = rows.setdefault(lag, {"t": lags.mean() * recording.time_unit})
        row |= {kind: value * unit, f"{kind}_stderr": stderr * unit, f"{kind}_fit": fitted * unit}
    kinds = [
        "msd",
        *(["correlation"] if any(kind == "correlation" for kind, _ in observed) else []),
    ]
    columns = ["t", *(kind + suffix for kind in kinds for suffix in ("", "_stderr", "_fit"))]
    return pd.DataFrame(list(rows.values()), columns=columns, dtype=float)


def _fitted(observed: Observations, p: Floats) -> dict[tuple[str, float], float]:
    keys = [key for key in observed if key[0] in ("msd", "correlation")]
    lags = np.array([observed[key].lags for key in keys]).reshape(-1, 2)
    curves = dict(zip(("msd", "correlation"), moments.curves(p, lags), strict=True))
    return {key: float(curves[key[0]][i].mean()) for i, key in enumerate(keys)}


def _misfits(
    observed: Observations, recording: Recording, has_angles: bool, p: Floats
) -> tuple[Misfit, ...]:
    points = int(np.clip(4 * len(recording.t), *_REPLICA_POINTS))
    frames = int(np.clip(recording.longest + 1, 100, points / 6))
    model = replica(p, points // frames, frames, recording.pixel)
    its_headings = Headings(np.arange(len(model.t)), model.track, model.t, model.theta)
    simulated = observe(model, its_headings if has_angles else None, min(recording.longest, 1000))
    exact = _fitted(observed, p)
    departures = []
    for key, seen in observed.items():
        twin, t = simulated.get(key), float(seen.lags.mean()) * recording.time_unit
        if key in exact or (twin and key[0] in _CHECKS):
            departures.append((_departure(key[0], seen, twin, exact.get(key)), t))
        if twin and (spread := _between_tracks(seen, twin)):
            departures.append((spread, t))
    misfits = []
    for quantity in dict.fromkeys([*_CHECKS.values(), _BETWEEN_TRACKS]):
        if own := [entry for entry in departures if entry[0].quantity == quantity]:
            (_, size, stderr, beyond), t = max(own, key=lambda entry: entry[0].prominence)
            misfits.append(Misfit(quantity, 100 * size, 100 * stderr, t, beyond > POOR))
    return tuple(misfits)


def _departure(kind: str, seen: Observed, twin: Observed | None, exact: float | None) -> _Departure:
    value, stderr, _ = seen.measured
    typical, chance, freedom = (twin or seen).measured
    if twin:
        chance *= math.sqrt(twin.terms / seen.terms + (exact is None))
    expected = typical if exact is None else exact
    chance *= -float(special.stdtrit(freedom, _CHANCE))
    if kind == "correlation":
        return _Departure(_CHECKS[kind], value - expected, stderr, abs(value - expected) - chance)
    beyond = abs(math.log(value / expected)) - chance / typical
    return _Departure(_CHECKS[kind], value / expected - 1, stderr / expected, beyond)


def _between_tracks(seen: Observed, twin: Observed) -> _Departure | None:
    """The scatter of the tracks' root mean squares beyond chance, as in a meta-analysis."""
    if not seen.by_track:
        return None
    sums, terms = seen.by_track
    # The inverse variance of the logarithm of a track's root mean square.
    weights = 4 * terms / twin.terms * (twin.measured.value / twin.measured.stderr) ** 2
    precise = (weights > 100) & (sums > 0)
    if (freedom := np.count_nonzero(precise) - 1) < 1:
        return None
    sizes, weights = np.log(sums[precise] / terms[precise]) / 2, weights[precise]
    squares = weights @ (sizes - np.average(sizes, weights=weights)) ** 2
    unit = weights.sum() - weights @ weights / weights.sum()
    by_chance = freedom * special.fdtri(freedom, twin.measured.freedom, 1 - _CHANCE)
    size, beyond = (math.sqrt(max(squares - less, 0) / unit) for less in (freedom, by_chance))
    stderr = math.sqrt((size**2 + freedom / unit) / (2 * freedom))
    return _Departure(_BETWEEN_TRACKS, size, stderr, beyond)
