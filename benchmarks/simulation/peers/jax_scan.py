"""A jitted scan over the steps, in float32. Unrolling and the rbg generators are slower."""

import jax
import jax.numpy as jnp
import numpy as np

from . import BETA, DT, END, FRICTION, KICK, SPEED, STEPS


def start(key, trajectories):
    """x, y, θ, ω. Adding the translational noise here gives the same law as at the end."""
    angle_key, normal_key = jax.random.split(key)
    x, y, omega = jax.random.normal(normal_key, (3, trajectories))
    theta = jax.random.uniform(angle_key, (trajectories,), maxval=2 * np.pi)
    return (2 * END) ** 0.5 * x, (2 * END) ** 0.5 * y, theta, omega / BETA**0.5


def prepare(trajectories):
    def step(state, key):
        x, y, theta, omega = state
        return (
            x + SPEED * DT * jnp.cos(theta),
            y + SPEED * DT * jnp.sin(theta),
            theta + DT * omega,
            omega - FRICTION * omega + KICK * jax.random.normal(key, (trajectories,)),
        ), None

    @jax.jit
    def run(key):
        keys = jax.random.split(key, STEPS + 1)
        (x, y, _, _), _ = jax.lax.scan(step, start(keys[0], trajectories), keys[1:])
        return x * x + y * y

    return lambda: np.asarray(run(jax.random.key(1)), float)
