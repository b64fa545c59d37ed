"""Whether the tracks are so steady that a nuisance could stand for the whole motion.

A straight runner is also a passive particle in a drift, and a steady circler is a spinner whose
tracked point is off its axis. The likelihood cannot be left to choose: it goes by the small
departures from steadiness, and a motor whose power wanders makes those favour the nuisance.
"""

from typing import NamedTuple

import numpy as np

from ..averages import likenesses
from ..likelihood.objective import Objective

_VARIED = 0.5  # the share of the heading's mean square that must vary, to show a drift
_ONE_WAY = 0.95  # the net turn over the whole turn, above which it never really turns back
_STRETCHES = 8  # of a track, over each of which a slow turn is taken


class Steady(NamedTuple):
    nuisance: str  # drift or lever
    varying: float  # the share of the heading or the turning that tells it from swimming
    stderr: float  # of the mean velocity as seen from the heading


def steadiness(objective: Objective) -> Steady | None:
    """Without angles the steps give the heading, and many particles can show a drift."""
    recording, shares = objective.recording, {}

    def radian(rate: complex) -> int:
        return max(round(1 / (abs(rate) + _STRETCHES / recording.longest)), 1)

    if recording.guides.any():
        at = 1 + np.flatnonzero(recording.linked & recording.guides[1:])
        steps, lag = (recording.z[at] - recording.z[at - 1]), np.diff(recording.t)[at - 1].mean()
        headings = np.exp(1j * recording.theta[at])
        turns = recording.angles.steps(radian(recording.angles.mean_velocity)).real
    elif alike := likenesses(recording):
        lag, product, _, _ = max(alike, key=lambda likeness: likeness.share * likeness.sureness)
        before, steps, at = recording.successive_steps(lag)
        headings = np.exp(1j * np.angle(before))
        before, after, _ = recording.successive_steps(radian(np.angle(product) / lag))
        turns = np.angle(after * before.conj())
    else:
        return None
    if recording.is_few or recording.guides.any():
        shares["drift"] = 1 - abs(headings.mean()) ** 2
    if abs(turns.sum()) > _ONE_WAY * np.abs(turns).sum():
        shares["lever"] = turns.var() / np.mean(turns**2)
    if not (steady := [name for name in shares if shares[name] < _VARIED]):
        return None
    along = steps * headings.conj() / (lag * len(at))
    rows = recording.row[at]
    waves = [objective.scatter.amplitudes(own, rows) for own in (along.real, along.imag)]
    return Steady(steady[0], min(shares.values()), float(np.linalg.norm(waves)))
