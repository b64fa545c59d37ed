"""From what the camera saw to the table of a tracking program, with that program's faults."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy import ndimage, signal

_SMOOTHERS = {
    "mean": ndimage.uniform_filter1d,
    "gaussian": ndimage.gaussian_filter1d,
    "savgol": partial(signal.savgol_filter, polyorder=2),
}


@dataclass(frozen=True)
class Tracker:
    """The first five are shares of the frames."""

    misplaced: float = 0.0  # by 3 to 30 typical steps, and with any angle
    wrong_links: float = 0.0  # two tracks change places for good
    zeros: float = 0.0  # (0, 0), in runs of three
    placeheld: float = 0.0  # single frames, at the `placeholder`
    dropped: float = 0.0  # and the later frames numbered as if they followed
    placeholder: tuple[float, float] = (-1, -1)
    pixel: float = 0.0
    flip_frames: float = 0.0  # the mean time for which head and tail stay as they are
    smoothing: int = 0  # in frames
    kernel: str = "mean"

    def table(self, z, theta, random) -> pd.DataFrame:
        """`z` and `theta`, which may be None, have a row for each track. Time is in frames."""
        seen = np.stack([z.real, z.imag, np.zeros(z.shape) if theta is None else theta])
        if self.dropped:
            seen = seen[:, :, random.random(z.shape[1]) >= self.dropped]
        if self.smoothing:
            seen = _SMOOTHERS[self.kernel](seen, self.smoothing, axis=2)
            seen = seen[:, :, 20:-20]
        tracks, frames = shape = seen.shape[1:]

        def picked(share):
            return np.nonzero(random.random(shape) < share) if share else ((), ())

        for one, frame in zip(*picked(self.wrong_links), strict=True):
            other = (one + 1) % tracks
            seen[:, [one, other], frame:] = seen[:, [other, one], frame:]
        step = np.median(np.abs(np.diff(z)))
        for track, frame in zip(*picked(self.misplaced), strict=True):
            away = step * 3 * 10 ** random.random() * np.exp(2j * np.pi * random.random())
            seen[:, track, frame] += away.real, away.imag, 2 * np.pi * random.random()
        if self.pixel:
            seen[:2] = np.round(seen[:2] / self.pixel) * self.pixel
        if self.flip_frames:
            seen[2] += np.pi * np.cumsum(random.random(shape) < 1 / self.flip_frames, axis=1)
        for track, frame in zip(*picked(self.zeros / 3), strict=True):
            seen[:, track, frame : frame + 3] = 0
        for track, frame in zip(*picked(self.placeheld), strict=True):
            seen[:, track, frame] = *self.placeholder, 0

        track, frame = np.divmod(np.arange(tracks * frames), frames)
        x, y, angle = seen.reshape(3, -1)
        table = pd.DataFrame({"track": track, "t": frame.astype(float), "x": x, "y": y})
        return table if theta is None else table.assign(theta=np.angle(np.exp(1j * angle)))
