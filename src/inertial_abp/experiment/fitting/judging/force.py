"""Does a force pull the particles back? Then they go faster towards the middle than away from it.

The MSD would show a force too, but not within the short pieces that cleaning may leave. So single
steps are used. If they start well inside the outline, walls and the edge of the view do not bias
them.
"""

import numpy as np

from ..cleaning.walls import Outline
from ..recording import Recording

_EARLIER = np.array([0, 1, 2, 4])  # points, between which the past velocities are taken
_FEWEST_STEPS = 300


def pull(recording: Recording) -> tuple[float, float] | None:
    """The rate k of a restoring velocity −k·(distance from the middle), and its standard error."""
    z, t, track, outline = recording.z, recording.t, recording.track, Outline.of(recording)
    at = np.arange(_EARLIER[-1], len(z) - 1, recording.stride(1))
    at = at[(track[at - _EARLIER[-1]] == track[at + 1]) & (outline.depth[at] > outline.long_step)]
    if len(at) < _FEWEST_STEPS:
        return None
    points = at[:, None] - np.append(-1, _EARLIER)
    course = np.exp(-1j * np.angle(z[at] - z[points[:, -1]]))
    speeds = (np.diff(z[points]) / np.diff(t[points]) * course[:, None]).real
    # Where the range is long and narrow, a force would act across it.
    places = np.c_[z[at].real, z[at].imag] - [z[at].real.mean(), z[at].imag.mean()]
    widths, axes = np.linalg.eigh(places.T @ places)
    outward = (places @ axes * (widths[0] / widths) @ axes.T @ [1, 1j] * course).real
    # A partial regression: first remove what the past steps and a drift predict, from both the next
    # step and the position.
    known = np.c_[speeds[:, 1:], course.real, course.imag, np.ones(len(at))]
    weights = np.linalg.lstsq(known, both := np.c_[speeds[:, 0], outward])[0]
    step, place = (both - known @ weights).T
    slope = place @ step / (place @ place)
    forgotten = abs(1 - weights[: len(_EARLIER) - 1].sum(axis=0) @ [1, -slope])
    scale = forgotten * outward @ outward
    return -place @ step / scale, float(np.linalg.norm(place * (step - slope * place))) / scale
