"""diffrax in float32: the ensemble as one system, with its cheapest Brownian path and adjoint."""

import diffrax
import jax
import jax.numpy as jnp
import lineax
import numpy as np

from . import BETA, DT, END, SPEED, STEPS
from .jax_scan import start


def prepare(trajectories):
    shape = jax.ShapeDtypeStruct((trajectories,), jnp.float32)

    def drift(t, state, _):
        _, _, theta, omega = state
        return SPEED * jnp.cos(theta), SPEED * jnp.sin(theta), omega, -omega / BETA

    def kick(noise):
        return *3 * [jnp.zeros_like(noise)], 2**0.5 / BETA * noise

    @jax.jit
    def run(key):
        start_key, path_key = jax.random.split(key)
        noise = diffrax.ControlTerm(
            lambda *_: lineax.FunctionLinearOperator(kick, shape),
            diffrax.UnsafeBrownianPath(shape, path_key),
        )
        solution = diffrax.diffeqsolve(
            diffrax.MultiTerm(diffrax.ODETerm(drift), noise),
            diffrax.Euler(),
            t0=0.0,
            t1=END,
            dt0=DT,
            y0=start(start_key, trajectories),
            max_steps=STEPS + 2,
            adjoint=diffrax.ForwardMode(),
        )
        return solution.ys[0][0] ** 2 + solution.ys[1][0] ** 2

    return lambda: np.asarray(run(jax.random.key(1)), float)
