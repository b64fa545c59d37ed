"""Test, without a model, whether the steps keep their direction and whether the motion is steady.

Steady motion has two explanations. A swimmer that goes straight looks like a passive particle in a
drift. A swimmer that circles looks like a particle that spins on the spot and is tracked off its
axis. The likelihood cannot be trusted to choose, because it depends on small departures from
steadiness. If the motor's power varies, those favour the explanation without swimming.
"""

from typing import NamedTuple

import numpy as np

from ..averages import lags_up_to, step_correlations
from ..likelihood.objective import Objective
from ..recording import Recording

# At most this many pairs of steps count. More would detect the faint smoothing of any camera.
_MOST_PAIRS = 100
_VARIED = 0.5  # A heading or turning rate is steady if its variance is under this share of ⟨·²⟩.
_ONE_WAY = 0.95  # A circler's net turn is at least this share of the sum of its turns' sizes.
_STRETCHES = 8  # Slow turns are measured over this many parts of a track.
_AS_FAST = 0.9  # With angles, the speed along the heading must reach this share of the drift's.


class Motion(NamedTuple):
    nuisance: str  # What could mimic it: "drift" or "point_offset", or "" if it is not steady.
    stderr: float  # of the mean velocity, in the frame that turns with the heading


def persistent_motion(objective: Objective, chance: float, chance_along: float) -> Motion | None:
    """Describe the motion, or return None if it is not clearly persistent.

    The steps must keep their direction, at the significance level `chance`. If there are angles,
    the steps must also follow them, at the level `chance_along`.
    """
    recording = objective.recording
    has_headings, mean = recording.heading_known.any(), recording.mean_velocity

    def frames_per_radian(rate: complex) -> int:
        return max(round(1 / (abs(rate) + _STRETCHES / recording.longest)), 1)

    if has_headings:
        at = 1 + np.flatnonzero(recording.linked & recording.heading_known[1:])
        steps, lag = (recording.z[at] - recording.z[at - 1]), np.diff(recording.t)[at - 1].mean()
        headings = np.exp(1j * recording.theta[at])
        turns = recording.angles.steps(frames_per_radian(recording.angles.mean_velocity)).real
    elif alike := step_correlations(recording):
        lag, product, _, _ = max(alike, key=lambda row: row.share * row.significance)
        before, steps, at = recording.successive_steps(lag)
        headings = np.exp(1j * np.angle(before))
        before, after, _ = recording.successive_steps(frames_per_radian(np.angle(product) / lag))
        turns = np.angle(after * before.conj())
    else:
        return None
    along, rows = steps * headings.conj() / (lag * len(at)), recording.row[at]
    waves = [objective.scatter.amplitudes(own, rows) for own in (along.real, along.imag)]
    speed, stderr = abs(along.sum()), float(np.linalg.norm(waves))
    runs = 1 - abs(headings.mean()) ** 2 < _VARIED
    runs &= speed > _AS_FAST * abs(mean) if has_headings else recording.is_few
    follows = not has_headings or speed > objective.critical(chance_along) * stderr
    if not (follows and _persists(recording, chance)):
        return None
    circles = abs(turns.sum()) > _ONE_WAY * np.abs(turns).sum()
    circles = circles and turns.var() < _VARIED * np.mean(turns**2)
    if runs:
        return Motion("drift", stderr)
    return Motion("point_offset" if circles else "", stderr)


def _persists(recording: Recording, chance: float) -> bool:
    """Whether steps keep their direction, by a Rayleigh test at the level `chance` for each lag.

    Let S = Σ uᵢ·conj(uᵢ₋ₖ), where uᵢ is the direction of step i as a unit complex number. A passive
    particle's steps are independent unless they overlap or touch. Then the real and imaginary parts
    of S have a standard deviation of √(n/2) for n terms, and P(|S|²/n > x) = exp(−x).
    """
    for lag in lags_up_to(recording.longest / 3, growth=2):
        first, second = recording.pairs(lag, within=0.5)
        # The two steps are at least two frames apart, because a camera smooths over that long.
        third = recording.after(second, max(lag, 2), within=0.5)
        points = np.array([first, second, third, recording.after(third, lag, within=0.5)])
        before, _, after = np.diff(recording.z[points[:, points.min(axis=0) >= 0]], axis=0)
        if len(products := after * before.conj()):
            alignment = abs(np.mean(products / (np.abs(products) + 1e-300)))
            overlap = max(lag / recording.stride(lag), 1)
            # Overlapping steps count as fewer independent ones.
            independent = len(products) * 3 * overlap / (2 * overlap**2 + 1)
            if alignment**2 * min(independent, _MOST_PAIRS) > -np.log(chance):
                return True
    return False
