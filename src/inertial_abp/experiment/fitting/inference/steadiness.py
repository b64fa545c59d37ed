"""Whether the tracks plainly move, and so steadily that a nuisance could stand for the motion.

A straight runner is also a passive particle in a drift, and a steady circler is a spinner whose
tracked point is off its axis. The likelihood cannot be left to choose: it goes by the small
departures from steadiness, and a motor whose power wanders makes those favour the nuisance.
"""

from typing import NamedTuple

import numpy as np

from ..averages import lags_up_to, likenesses
from ..likelihood.objective import Objective
from ..recording import Recording

_MOST_PAIRS = 100  # that count; more would show the faint persistence that a camera leaves
_VARIED = 0.5  # the share of the heading's or the turning's mean square that varies, if unsteady
_ONE_WAY = 0.95  # the net turn over the whole turn, above which it never really turns back
_STRETCHES = 8  # of a track, over each of which a slow turn is taken
_AS_FAST = 0.9  # as the mean motion, or else that does not follow the angle and is a drift


class Motion(NamedTuple):
    nuisance: str  # drift or lever; "" if the motion is not steady
    stderr: float  # of the mean velocity as seen from the heading


def plain_motion(objective: Objective, chance: float, chance_along: float) -> Motion | None:
    """None unless the steps persist beyond `chance`, and follow any angle beyond `chance_along`."""
    recording = objective.recording
    is_guided, mean = recording.guides.any(), recording.mean_velocity

    def radian(rate: complex) -> int:
        return max(round(1 / (abs(rate) + _STRETCHES / recording.longest)), 1)

    if is_guided:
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
    along, rows = steps * headings.conj() / (lag * len(at)), recording.row[at]
    waves = [objective.scatter.amplitudes(own, rows) for own in (along.real, along.imag)]
    speed, stderr = abs(along.sum()), float(np.linalg.norm(waves))
    runs = 1 - abs(headings.mean()) ** 2 < _VARIED
    runs &= speed > _AS_FAST * abs(mean) if is_guided else recording.is_few
    follows = not is_guided or speed > objective.critical(chance_along) * stderr
    if not (follows and _persists(recording, chance)):
        return None
    circles = abs(turns.sum()) > _ONE_WAY * np.abs(turns).sum()
    circles = circles and turns.var() < _VARIED * np.mean(turns**2)
    return Motion("drift" if runs else "lever" if circles else "", stderr)


def _persists(recording: Recording, chance: float) -> bool:
    """Whether steps keep their direction, as a passive particle's do at a lag by that `chance`.

    Its steps are independent unless they overlap or touch. So the sum of n products of a direction
    with an earlier one's conjugate scatters by √(n/2) in each part.
    """
    for lag in lags_up_to(recording.longest / 3, growth=2):
        first, second = recording.pairs(lag, within=0.5)
        third = recording.after(second, max(lag, 2), within=0.5)  # a camera smooths over two frames
        points = np.array([first, second, third, recording.after(third, lag, within=0.5)])
        before, _, after = np.diff(recording.z[points[:, points.min(axis=0) >= 0]], axis=0)
        if len(products := after * before.conj()):
            likeness = abs(np.mean(products / (np.abs(products) + 1e-300)))
            overlap = max(lag / recording.stride(lag), 1)
            independent = len(products) * 3 * overlap / (2 * overlap**2 + 1)
            if likeness**2 * min(independent, _MOST_PAIRS) > -np.log(chance):
                return True
    return False
