"""Placeholders: a fixed position, such as (−1, −1), that a tracker writes for a lost particle.

A placeholder is an exact position that tracks keep jumping to and back from. It must be found
before anything else measures a typical step, because its jumps can be half of all steps.
"""

import numpy as np
import pandas as pd

from ..base.arrays import Complexes, Flags, Integers

_FEWEST_VISITS = 3  # The search for leaps finds rarer ones.
_FAR = 3  # times the median step; one step of diffusion in 500 is longer


def are_placeholders(track: Integers, z: Complexes) -> Flags:
    """For each point, whether it is at a placeholder. The points are sorted by track and time."""
    place = pd.factorize(z)[0]
    found = np.zeros(len(z), bool)
    # Pooled files may each have a placeholder of their own.
    while (suspect := _likeliest(track[~found], z[~found], place[~found])) is not None:
        if not _is_jumped_to(track[~found], z[~found], place[~found] == suspect):
            break
        found |= place == suspect
    return found


def _likeliest(track: Integers, z: Complexes, place: Integers) -> int | None:
    """Of the places that are visited repeatedly, the one with the longest steps leading to it."""
    arrives = (np.diff(track) == 0) & (np.diff(place) != 0)
    visits = np.bincount(place[1:][arrives])
    if not (visits >= _FEWEST_VISITS).any():
        return None
    squares = np.bincount(place[1:][arrives], np.abs(np.diff(z)[arrives]) ** 2)
    return int(np.argmax(np.where(visits >= _FEWEST_VISITS, squares, -1)))


def _is_jumped_to(track: Integers, z: Complexes, is_there: Flags) -> bool:
    """Whether most visits to one place are a long jump there and a long jump back.

    A stuck bead and slow motion in whole pixels also repeat positions, but by ordinary steps.
    """
    place = z[is_there][0]
    # For each point elsewhere: the next such point of its track, or itself if there is none.
    before = np.flatnonzero(~is_there)
    after = np.append(before[1:], before[-1])
    after = np.where(track[after] == track[before], after, before)
    steps = np.abs(z[after] - z[before])
    # Steps of zero length are left out, so that the usual step is at least one pixel.
    moves = steps[(steps > 0) & np.isin(track[before], track[is_there])]
    if not len(moves):  # These tracks are of stuck particles, so the others give the scale.
        moves = steps[steps > 0]
    if not len(moves):
        return False
    goes_there = np.append(is_there[1:] & (np.diff(track) == 0), False)[before]
    jumps = np.minimum(np.abs(z[before] - place), np.abs(z[after] - place))
    # A fast particle that only passes through the place ends up further away than that.
    is_far = (jumps > np.maximum(_FAR * np.median(moves), steps))[goes_there]
    return bool(is_far.sum() >= _FEWEST_VISITS and is_far.mean() > 0.5)
