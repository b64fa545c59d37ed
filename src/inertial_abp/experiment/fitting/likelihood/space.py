"""The coordinates of the search: asinh(parameter/scale).

They are linear near 0, so that a bound at 0 can be reached, and logarithmic for large values. Each
diffusion coefficient is replaced by its apparent value over one frame, because the data determine
that well whatever the inertia.
"""

import math
from collections.abc import Mapping

import numpy as np

from ....base.arrays import Floats
from ..model.parameters import (
    ANGLE_NOISE,
    CAMERA_MEMORY,
    D_ROT,
    D_TRANS,
    DRIFT,
    MARKER_OFFSET,
    MASS_TIME,
    NAMES,
    NOISE_TIME,
    POINT_OFFSET,
    POSITION_NOISE,
    SETTLES,
    SPIN_TIME,
    TURN,
    VELOCITY,
    values,
)
from ..model.swimming import persistence_times
from ..recording import Recording

_OF_MARKER = {MARKER_OFFSET, *map(NAMES.index, POINT_OFFSET)}
_SIGNED = [*map(NAMES.index, DRIFT), *_OF_MARKER, TURN]


class Space:
    def __init__(self, recording: Recording, fixed: Mapping[str, float]) -> None:
        """`fixed` is in the user's units, and may include the exposure."""
        self.positions_only = not recording.has_angles
        self.has_headings = bool(recording.heading_known.any())
        self.fixed = fixed = {
            name: value / recording.unit("rotation_time" if name == "exposure" else name)
            for name, value in fixed.items()
        }
        self._given = {NAMES.index(name): fixed[name] for name in fixed if name in NAMES}
        self.jitter = roughness(recording)
        ranges = self._ranges(recording)
        self.scales, most = (values(**{n: ranges[n][i] for n in NAMES}) for i in (0, 1))
        self.high = np.arcsinh(most / self.scales)
        self.low = np.zeros_like(self.high)
        self.low[_SIGNED], self.low[D_ROT] = -self.high[_SIGNED], 1e-3
        # Near 0 the likelihood depends only on the squares of these, so the search uses those.
        self.squared = [POSITION_NOISE, ANGLE_NOISE, *([] if self.has_headings else [VELOCITY])]
        held = {NAMES.index(SETTLES.get(name, name)) for name in fixed}
        held |= {ANGLE_NOISE} if self.positions_only else set()
        held |= set() if self.has_headings else _OF_MARKER
        self.free = frozenset(range(len(NAMES))) - held

    def _ranges(self, recording: Recording) -> dict[str, tuple[float, float]]:
        """For each parameter, the scale where its coordinate turns logarithmic, and its limit."""
        slowest = min(30 * recording.longest, 1e5)
        # Without angles, swimming that turns within a frame cannot be told from diffusion.
        fastest = 1.0 if self.positions_only else math.pi
        return {
            **dict.fromkeys(["drift_x", "drift_y"], (0.1, 1e3)),
            **dict.fromkeys(["point_offset_x", "point_offset_y"], (1, 300)),
            **dict.fromkeys(["d_trans", "position_noise"], (1e-3 * self.jitter, 1e3)),
            **dict.fromkeys(["translation_time", "rotation_time"], (0.3, slowest)),
            "velocity": (0.02 if self.has_headings else 1e-4, 1e6),
            "angle_noise": (1 if self.positions_only else 1e-3 * roughness(recording.angles), 10),
            "marker_offset": (1, math.inf),
            "exposure": (1, 1),
            "noise_time": (0.3, CAMERA_MEMORY if self.positions_only else slowest),
            "d_rot": (1e-9, fastest),
            "angular_velocity": (0.01, 1.5 * fastest),
        }

    def coordinates(self, p: Floats, free: frozenset[int]) -> Floats:
        q = p.copy()
        q[[i for i in range(len(q)) if i not in self.free]] = 0
        self._hold(q[None])
        if self.positions_only:
            q[NOISE_TIME] = math.sqrt(max(q[NOISE_TIME] ** 2 - q[MASS_TIME] ** 2, 0))
        q[NOISE_TIME] = min(
            q[NOISE_TIME], self.scales[NOISE_TIME] * math.sinh(self.high[NOISE_TIME])
        )
        q[D_ROT] /= 1 + 2 * q[SPIN_TIME]
        q[D_TRANS] /= (1 + self._noise_times(q[None], free)[0]) ** 2
        q[self.squared] **= 2
        x = np.arcsinh(q / self.scales)
        x[MARKER_OFFSET] = q[MARKER_OFFSET]
        return x.clip(self.low, self.high)

    def parameters(self, x: Floats, free: frozenset[int]) -> Floats:
        """A set of parameters for each row of coordinates."""
        p, fixed = np.sinh(x.clip(-50, 50)) * self.scales, self.fixed
        p[:, MARKER_OFFSET] = x[:, MARKER_OFFSET]
        p[:, self.squared] = np.sqrt(p[:, self.squared])
        self._hold(p)
        p[:, D_ROT] = fixed.get("d_rot", p[:, D_ROT] * (1 + 2 * p[:, SPIN_TIME]))
        for name, index, power in [
            ("beta", SPIN_TIME, -1),
            ("mass", MASS_TIME, -1),
            ("chirality", TURN, 1),
        ]:
            if name in fixed:
                p[:, index] = fixed[name] * p[:, D_ROT] ** power
        p[:, NOISE_TIME] = self._noise_times(p, free)
        p[:, D_TRANS] = fixed.get("d_trans", p[:, D_TRANS] * (1 + p[:, NOISE_TIME]) ** 2)
        if "speed" in fixed:
            p[:, VELOCITY] = fixed["speed"] * np.sqrt(p[:, D_TRANS] * p[:, D_ROT])
        if "d_eff" in fixed:
            p[:, D_TRANS] = np.minimum(p[:, D_TRANS], fixed["d_eff"])
            p[:, VELOCITY] = np.sqrt(2 * (fixed["d_eff"] - p[:, D_TRANS]) / persistence_times(p))
        return p

    def times_at_limit(self, x: Floats) -> set[int]:
        """The relaxation times that are near their limit, which is far longer than the tracks."""
        times = [SPIN_TIME, MASS_TIME]
        if not self.positions_only:
            times.append(NOISE_TIME)
        return {i for i in times if x[i] > self.high[i] - 1}

    def _hold(self, p: Floats) -> None:
        for i, value in self._given.items():
            p[:, i] = value

    def _noise_times(self, p: Floats, free: frozenset[int]) -> Floats:
        """The memory of the noise.

        If it is held, it is M/ξ. If it is free, the camera's memory is added to M/ξ in quadrature,
        or, with angles, it is a parameter of its own.
        """
        if NOISE_TIME not in free:
            return p[:, MASS_TIME]
        return (
            np.hypot(p[:, MASS_TIME], p[:, NOISE_TIME]) if self.positions_only else p[:, NOISE_TIME]
        )


def roughness(recording: Recording) -> float:
    """Roughly the variance of the part of a step that earlier steps do not predict."""
    steps = np.diff(recording.z)[recording.linked]
    squares = [np.abs(np.diff(steps, order)) ** 2 for order in range(3)]
    return max(min(float(np.quantile(square, 0.7)) for square in squares), 1e-6 * squares[0].mean())
