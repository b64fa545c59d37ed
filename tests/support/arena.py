"""Motion between hard walls or in a trap, for the synthetic experiments."""

import numba
import numpy as np
from scipy import signal


def confined(theta, swim, kicks, mass_time, kind, half_width):
    """Position and heading at each step. `swim` and `kicks` are moves, and times are in steps.

    A wall takes away the velocity into it, so the particle slides until it turns away. A bouncy
    one mirrors the velocity and the heading instead.
    """
    corner = np.exp(2j * np.arange(len(theta))) * np.linspace(0, 0.8, len(theta)) * half_width
    swim = np.broadcast_to(swim, theta.shape).astype(float)
    share = 1 / (mass_time + 1)  # of the way to the new velocity, for a mean delay of `mass_time`
    return _walk(
        corner, theta, swim, kicks, share, "dish" in kind, "bouncy" in kind, 1.0 * half_width
    )


def trapped(moves, share):
    """Positions, where a harmonic force takes back that `share` of them in each step."""
    return signal.lfilter([1], [1, share - 1], moves, axis=1)


@numba.njit
def _walk(starts, free_theta, swim, kicks, share, is_round, bounces, half_width):
    z, theta = np.empty(kicks.shape, np.complex128), np.empty(kicks.shape)
    for track in range(len(z)):
        here, move, turned = starts[track], 0j, 0.0
        for n in range(z.shape[1]):
            theta[track, n] = free_theta[track, n] + turned
            heading = np.exp(
                1j * (turned + (free_theta[track, max(n - 1, 0)] + free_theta[track, n]) / 2)
            )
            move += share * (swim[track, n] * heading + kicks[track, n] - move)
            here += move
            for side in range(1 if is_round else 4):
                normal = np.exp(1j * (np.angle(here) if is_round else side * np.pi / 2))
                here, move, turn = _meet(
                    here / normal, move / normal, heading / normal, bounces, half_width
                )
                here, move, turned = here * normal, move * normal, turned + turn
            z[track, n] = here
    return z, theta


@numba.njit
def _meet(here, move, heading, bounces, wall):
    """A wall across the real axis. Returns the position, the move and the heading's turn."""
    if here.real <= wall:
        return here, move, 0.0
    turn = np.angle(-(np.conj(heading) ** 2)) if bounces and heading.real > 0 else 0.0
    return complex(wall, here.imag), move - (2 if bounces else 1) * max(move.real, 0.0), turn
