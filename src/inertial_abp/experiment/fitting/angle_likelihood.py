"""The exact likelihood of unwrapped angles, by a Kalman filter.

The state is θ and the turn still to come from inertia, τ(ω − Ω) with τ the rotation time. Unlike ω
itself, that stays finite as τ → 0.
"""

import math

import numpy as np

from ...base.arrays import Flags, Floats
from .headings import Headings
from .innovations import Innovations
from .kernels import jitable, kernel
from .model import ANGLE_NOISE, D_ROT, SPIN_TIME, TURN
from .moments import INSTANT

_PIECE = 8192
_ONES = np.ones(_PIECE)


class AngleLikelihood:
    def __init__(self, headings: Headings) -> None:
        follows = np.diff(headings.segment) == 0
        self.points = headings.points[1:][follows]  # the point that each error belongs to
        self.turns = np.diff(headings.theta)[follows]
        self.gaps = np.diff(headings.t)[follows]
        self._restarts = np.concatenate([[True], ~follows[:-1]])[follows]

    def step_by_step(self, sets: Floats) -> tuple[Floats, Floats]:
        """The error and variance of each angle's prediction, for each set of parameters."""
        return self._filtered(sets, slice(None), np.empty((len(sets), 5)))

    def score(self, sets: Floats) -> tuple[float, Floats, Floats]:
        """As `Innovations.score`, a piece at a time so as to stay in the processor's cache."""
        states = np.empty((len(sets), 5))
        scores = []
        for start in range(0, len(self.turns), _PIECE):
            errors, variances = self._filtered(sets, slice(start, start + _PIECE), states)
            scores.append(Innovations(errors, variances, _ONES[: len(errors)]).score())
        deviance, slope, curvature = (sum(column) for column in zip(*scores, strict=True))
        return deviance, slope, curvature

    def _filtered(self, sets: Floats, piece: slice, states: Floats) -> tuple[Floats, Floats]:
        return _filter(sets, self.turns[piece], self.gaps[piece], self._restarts[piece], states)


@kernel
def _filter(
    sets: Floats, turns: Floats, gaps: Floats, restarts: Flags, states: Floats
) -> tuple[Floats, Floats]:
    errors, variances = np.empty((len(turns), len(sets))), np.empty((len(turns), len(sets)))
    # θ counts from the latest measured angle. The sets run side by side, to fill the pipeline.
    steps = np.empty((len(sets), 5))
    gap = math.nan
    for n in range(len(turns)):
        if gaps[n] != gap:
            gap = gaps[n]
            for k in range(len(sets)):
                for i, entry in enumerate(_step(sets[k], gap)):
                    steps[k, i] = entry
        for k in range(len(sets)):
            noise = sets[k, ANGLE_NOISE] ** 2
            if restarts[n]:
                angle, pending, p_aa, p_ap = 0.0, 0.0, noise, 0.0
                p_pp = sets[k, D_ROT] * max(sets[k, SPIN_TIME], INSTANT)
            else:
                angle, pending = states[k, 0], states[k, 1]
                p_aa, p_ap, p_pp = states[k, 2], states[k, 3], states[k, 4]
            spent, kept = steps[k, 0], 1 - steps[k, 0]
            error = turns[n] - (angle + spent * pending + steps[k, 1])
            p_aa += spent * (2 * p_ap + spent * p_pp) + steps[k, 2]
            p_ap = kept * (p_ap + spent * p_pp) + steps[k, 3]
            p_pp = kept * kept * p_pp + steps[k, 4]
            errors[n, k], variances[n, k] = error, p_aa + noise
            inverse = 1 / (p_aa + noise)
            states[k, 0] = -noise * inverse * error
            states[k, 1] = kept * pending + p_ap * inverse * error
            states[k, 2], states[k, 3] = p_aa * noise * inverse, p_ap * noise * inverse
            states[k, 4] = p_pp - p_ap * p_ap * inverse
    return errors, variances


@jitable
def _step(p: Floats, gap: float) -> tuple[float, float, float, float, float]:
    """Over a gap: the share of the pending turn spent, the mean turn, and three covariances."""
    tau = max(p[SPIN_TIME], INSTANT)
    x, stationary = gap / tau, p[D_ROT] * tau
    spent = -math.expm1(-x)
    if x < 2e-3:
        wander = x**3 * (1 / 3 - x * (1 / 4 - x * (7 / 60 - x / 24)))
    else:
        wander = x - spent - spent * spent / 2
    return (
        spent,
        p[TURN] * gap,
        2 * stationary * wander,
        stationary * spent * spent,
        stationary * spent * (2 - spent),
    )
