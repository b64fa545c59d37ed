"""The limits on settings and arguments. A request beyond them is refused before any work."""

import math

from .particle import Particle

BETA = 1e6
SPEED = 1e6
MASS = 1e6
CHIRALITY = 1e6  # of either sign
WAVENUMBER = 1e6
SEED = 2**63 - 1
THREADS = 1024
TIME = DT = (1e-12, 1e12)
BIAS = (1e-6, 0.5)  # the kernel's float32 sines and normals are good to a few 1e-7
CONFIDENCE = (0.5, 0.9999)
TOLERANCE = (1e-8, 1)

TRAJECTORIES = 10**13
STEPS_PER_TRAJECTORY = 2e8
STEPS_PER_JOB = 1e15  # about two weeks of one core
KEPT_POINTS = 10_000_000  # kept trajectories × output times: 320 MB a job

AXIS_POINTS = 10_000
JOBS = 200_000
TIMES = 2_000
TABLE_ROWS = 20_000_000  # cells × output times × theories or wavenumbers
WAVENUMBERS = 32
RESAMPLES = 100_000
RESAMPLED_POINTS = 20_000_000  # resamples × output times: 160 MB an array

THEORY_ARGUMENT = 1e15
# The workflow solves for F(k, t) at no more than this many values of beta, and of speed.
SCATTERING_AXIS_POINTS = 8
SCATTERING_TOLERANCE = 1e-5  # smaller than the statistical error of 1e9 trajectories
HERMITE_ORDER = 64


def check_resamples(resamples: int, confidence: float) -> None:
    """Each tail of the interval must hold at least one resample."""
    fewest = math.ceil(2 / (1 - confidence) - 1.000001)
    if resamples < fewest:
        raise ValueError(
            f"resamples = {resamples} is too few for confidence = {confidence:g}; "
            f"use at least {fewest}"
        )


def check_work(steps: float, trajectories: int, scheme: str, particle: Particle) -> None:
    """Refuse a simulation that would not finish in reasonable time."""
    if steps > STEPS_PER_TRAJECTORY:
        excess = f"about {steps:.2g} steps a trajectory, over the limit of {STEPS_PER_TRAJECTORY:g}"
    elif steps * trajectories > STEPS_PER_JOB:
        excess = (
            f"about {steps * trajectories:.2g} steps for its {trajectories} trajectories, "
            f"over the limit of {STEPS_PER_JOB:g} a job (more seeds can share the trajectories)"
        )
    else:
        return
    advice = "Raise dt or max_bias, or end the times earlier."
    if scheme != "exact-rotation":
        inertia = "beta or mass" if particle.mass else "beta"
        advice = (
            f"Use scheme exact-rotation, whose cost does not grow as {inertia} → 0. "
            f"Or: {advice.lower()}"
        )
    if particle.mass:
        excess += ", counting a run-in that grows with the mass"
    named = {"beta": particle.beta} | particle.extras
    cell = ", ".join(f"{name} = {value:g}" for name, value in named.items())
    raise ValueError(f"{cell} under {scheme} needs {excess}. {advice}")
