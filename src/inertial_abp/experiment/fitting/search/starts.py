"""Starting values read off the data, with one in each valley that the deviance is known to have."""

from dataclasses import replace

import numpy as np

from ....base.arrays import Floats
from ..averages import step_correlations
from ..likelihood.objective import Objective
from ..likelihood.space import roughness
from ..model.parameters import DRIFT, NAMES, POINT_OFFSET, changed, values
from ..recording import Recording
from .minima import Minima

_NO_CAMERA_MEMORY = {"noise_time": 0.0}
_OF_ANGLES = ("angle_noise", "d_rot", "rotation_time", "angular_velocity")


def explore(objective: Objective) -> Minima:
    minima, recording = Minima(objective), objective.recording
    # Diffusion and noise share what changes from one step to the next.
    jitter, mean = objective.space.jitter, recording.mean_velocity
    still = values(d_trans=jitter / 8, position_noise=np.sqrt(jitter) / 4, d_rot=0.1, exposure=0.3)
    if objective.angles:
        still = _angles_alone(objective, still)
    drifting = changed(still, drift_x=mean.real, drift_y=mean.imag)
    if objective.angles:
        _with_angles(minima, still)
    else:
        _without_angles(minima, still, drifting)
    coasting = [changed(drifting, translation_time=t, noise_time=t + 0.3) for t in (0, 10)]
    minima.reached(coasting, minima.passive)
    return minima


def _angles_alone(objective: Objective, start: Floats) -> Floats:
    angles, alone = objective.recording.angles, Minima(replace(objective, positions=None))
    variance, rate = roughness(angles), angles.mean_velocity.real
    start = changed(
        start, d_rot=variance / 4, angle_noise=np.sqrt(variance) / 2, angular_velocity=rate
    )
    held = {name: start[i] for i, name in enumerate(NAMES) if name not in _OF_ANGLES}
    overdamped = alone.reached([start], held | {"rotation_time": 0}).named
    noise = max(overdamped.angle_noise, np.sqrt(variance) / 8)
    alone.reached([changed(overdamped, rotation_time=t, angle_noise=noise) for t in (2, 50)], held)
    return alone.best(held).p


def _with_angles(minima: Minima, still: Floats) -> None:
    recording = minima.objective.recording
    used, drive = recording.linked & recording.heading_known[1:], 0.7 + 0j
    if used.any():
        drive = np.vdot(np.exp(1j * recording.theta[1:][used]), np.diff(recording.z)[used])
        drive /= np.diff(recording.t) @ used
    start = changed(still, velocity=abs(drive), marker_offset=float(np.angle(drive)))
    held = {name: start[NAMES.index(name)] for name in (*_OF_ANGLES, "exposure")}
    absent = dict.fromkeys(["translation_time", "noise_time", *POINT_OFFSET], 0)
    light = minima.reached([start], held | absent).p
    minima.reached([changed(light, translation_time=t, noise_time=t) for t in (1.5, 20)], held)


def _without_angles(minima: Minima, still: Floats, drifting: Floats) -> None:
    recording = minima.objective.recording
    light = _NO_CAMERA_MEMORY | {"translation_time": 0.0, "rotation_time": 0.0}
    minima.reached(_swimmers(recording, still), light | dict.fromkeys(DRIFT, 0))
    minima.reached(_swimmers(recording.without_drift(recording.mean_velocity), drifting), light)
    overdamped = minima.best(light).named
    time = float(np.clip(1 / overdamped.d_rot, 2, recording.longest))
    spun = [changed(overdamped, rotation_time=share * time) for share in (0.05, 0.4)]
    spun.append(changed(overdamped, rotation_time=3 * time, d_rot=4 / time))
    heavy = [changed(overdamped, translation_time=t) for t in (1, 0.3 * time)]
    # Mass and turning can change places.
    heavy.append(
        changed(overdamped, translation_time=time, d_rot=4 / time, velocity=2 * overdamped.velocity)
    )
    with_spin = minima.reached(spun, _NO_CAMERA_MEMORY | {"translation_time": 0}).named
    with_mass = minima.reached(heavy, _NO_CAMERA_MEMORY | {"rotation_time": 0}).named
    spin, mass = max(with_spin.rotation_time, 1), max(with_mass.translation_time, 1)
    both = [changed(with_mass, rotation_time=share * mass) for share in (0.3, 2)]
    minima.reached([changed(with_spin, translation_time=spin / 3), *both], _NO_CAMERA_MEMORY)


def _swimmers(recording: Recording, start: Floats) -> list[Floats]:
    """Starts from the lags where successive steps correlate most significantly, and most."""
    if not (alike := step_correlations(recording)):
        return [changed(start, velocity=0.5, d_rot=0.2)]
    surest = max(alike, key=lambda row: row.significance)
    most = max(alike, key=lambda row: row.share if row.independent > 30 else 0)
    starts = []
    for (lag, product, _, _), share in (surest, 0.02), (surest, 0.4), (most, 0.2):
        turn = np.angle(complex(abs(product.real), product.imag)) / lag
        velocity = np.sqrt(abs(product)) / lag
        starts.append(changed(start, velocity=velocity, angular_velocity=turn, d_rot=share / lag))
    return starts
