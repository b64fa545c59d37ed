"""The coefficients of each gap's steps, computed before the kernel starts."""

import math
from typing import Any

import numpy as np

from ..base.arrays import Floats, Integers
from ..base.particle import Particle
from .ornstein_uhlenbeck import exact_step
from .schemes import Scheme
from .schemes.swimmer import Translation

STRETCH = 128  # steps; so few that their random numbers stay in the CPU's first-level cache


def gap_records(scheme: Scheme, gaps: Floats, counts: Integers, particle: Particle) -> Any:
    """A record for each gap: float32 for use within a stretch, and float64 between stretches."""
    dt = gaps / np.maximum(counts, 1)
    within, between = scheme.step.coefficients(dt, particle.beta), {}
    if particle.chirality:
        between["circling"] = particle.chirality * dt / math.tau  # in turns per step
        circled = np.outer(between["circling"], np.arange(STRETCH + 1))
        within["circled"] = circled - np.rint(circled)
    if particle.mass:
        step = scheme.step.translation(dt, particle.mass)
        noise = exact_step(gaps, particle.mass)
        within |= _joined_ends(step)
        between |= _coasting(step) | {f"noise_{key}": v for key, v in noise._asdict().items()}

    # Tiny values are set to 0, because arithmetic on subnormal floats is slow.
    columns = {key: np.where(abs(v) < 1e-30, 0, v).astype(np.float32) for key, v in within.items()}
    columns |= between
    fields = [(name, values.dtype, values.shape[1:]) for name, values in columns.items()]
    records = np.empty(len(gaps), np.dtype(fields, align=True))
    for name, values in columns.items():
        records[name] = values
    return records


def _joined_ends(step: Translation) -> dict[str, Floats]:
    """Rewrite the step for the variables x − new_push·u and v − new_drive·u.

    In these variables a step needs only the old heading u.
    """
    return {
        "coast": step.coast,
        "push": step.old_push + step.new_push + step.coast * step.new_drive,
        "drive": step.old_drive + (1 - step.drag) * step.new_drive,
        "drag": step.drag,
        "new_push": step.new_push,
        "new_drive": step.new_drive,
    }


def _coasting(step: Translation) -> dict[str, Floats]:
    """As [gap, n]: the share of a velocity that is left after n steps, and the distance moved."""
    kept = (1 - step.drag[:, None]) ** np.arange(STRETCH + 1)
    return {"kept": kept, "coasted": step.coast[:, None] * (kept.cumsum(axis=1) - kept)}
