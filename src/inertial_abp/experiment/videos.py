"""Which tracks were filmed together. Each file, sheet or value of a `video` column is one video.

The table that `read_tracks` returns has fixed columns, so it carries this in its `attrs`.
"""

import json

import numpy as np
import pandas as pd

from ..base.arrays import Integers

_KEY = "_videos"


def video_numbers(tracks: pd.DataFrame) -> Integers:
    """The video of each row, as 0, 1, 2, …. Tracks of which nothing is known share one video."""
    track, labels = pd.factorize(tracks["track"], use_na_sentinel=False)
    if list(tracks.columns).count("video") == 1:
        numbers = pd.factorize(tracks["video"], use_na_sentinel=False)[0]
        # A column that changes along a track names something else, such as each frame's image.
        if pd.Series(numbers).groupby(track).nunique().le(1).all():
            return numbers
    if _KEY not in tracks.attrs:
        return np.zeros(len(tracks), int)
    video_of_track = dict(json.loads(tracks.attrs[_KEY]))
    return pd.factorize(np.array([video_of_track.get(label, -1) for label in labels]))[0][track]


def remember_videos(tracks: pd.DataFrame, numbers: Integers) -> None:
    """Store the video of each row in `tracks`, for `video_numbers` to find."""
    if numbers.any():
        is_first = ~tracks["track"].duplicated().to_numpy()
        pairs = zip(tracks["track"][is_first].tolist(), numbers[is_first].tolist(), strict=True)
        # As one string, because pandas makes a deep copy of `attrs` in every operation.
        tracks.attrs[_KEY] = json.dumps(list(pairs))
