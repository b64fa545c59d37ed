"""Cut the gaps between output times into steps, and choose the step from the allowed bias."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..base.arrays import Floats, Integers
from ..base.limits import STEPS_PER_TRAJECTORY, check_work
from .bias import Bias, step_bias
from .job import Job
from .run_in import RunIn, run_in_duration, run_in_step_share
from .schemes import SCHEMES

# The search ends at this share of the allowed bias, or of the shortest step known to be too long.
_CLOSE_ENOUGH = 0.9
_MOST_RADIANS = 1.0  # the limit on |Ω|·dt under `dt: auto`


@dataclass(frozen=True)
class Steps:
    dt: float
    """No step is longer."""
    counts: Integers
    """The number of equal steps in the gap before each output time."""
    run_in: RunIn
    bias: Bias

    @property
    def total(self) -> int:
        return self.run_in.steps + int(self.counts.sum())

    @property
    def worst_bias(self) -> float:
        return float(max(np.abs(self.bias.msd).max(), np.abs(self.bias.correlation).max()))


def plan_steps(job: Job) -> Steps:
    steps = _plan(replace(job, seed=0, trajectories=1, keep_trajectories=0, wavenumbers=()))
    check_work(steps.total, job.trajectories, job.scheme, job.particle)
    worst = int(np.abs(steps.bias.msd).argmax())
    if abs(steps.bias.msd[worst]) > job.max_bias:
        warnings.warn(
            f"dt = {steps.dt:g} biases the MSD by {100 * steps.bias.msd[worst]:+.3g} % at "
            f"t = {job.times[worst]:g} ({job.particle}), more than "
            f"max_bias = {job.max_bias:g}. Use a smaller dt, or dt auto.",
            stacklevel=4,
        )
    return steps


@lru_cache(maxsize=256)  # a cell is planned once, in whatever order its seeds come
def _plan(job: Job) -> Steps:
    if job.dt == "auto":
        return _automatic(job)
    SCHEMES[job.scheme].check_stable(job.dt, job.particle)
    return _cut(job, job.dt)


def _cut(job: Job, dt: float, also_below: Floats | float = math.inf) -> Steps:
    times = np.array(job.times)
    check_work((_run_in_span(job) + job.times[-1]) / dt, job.trajectories, job.scheme, job.particle)
    duration, first_dt = run_in_duration(job), min(dt, np.min(also_below))
    run_in_dt = min(run_in_step_share(job) * first_dt, _longest_smooth(job))
    run_in = RunIn(duration, math.ceil(duration / run_in_dt * (1 - 1e-14)))
    # The 1e-14 keeps a rounding error from adding a step to a gap that is a whole multiple of dt.
    counts = np.ceil((np.diff(times, prepend=0) - 1e-14 * times) / np.minimum(dt, also_below))
    moved = times > 0
    whole_counts = np.maximum(counts, moved).astype(np.int64)
    bias = Bias(np.zeros_like(times), np.zeros_like(times))
    bias.msd[moved], bias.correlation[moved] = step_bias(
        SCHEMES[job.scheme], times[moved], whole_counts[moved], job.particle, run_in
    )
    return Steps(dt, whole_counts, run_in, bias)


def _run_in_span(job: Job) -> float:
    """Divided by dt, this is the number of steps in the run-in."""
    return run_in_duration(job) / run_in_step_share(job)


def _longest_smooth(job: Job) -> float:
    """Beyond half the stable range, ω or v would alternate in sign from step to step."""
    return SCHEMES[job.scheme].unstable_from(job.particle) / 2


def _automatic(job: Job) -> Steps:
    """Nearly the longest steps whose computed bias is within `max_bias`.

    The bias of the orientation correlation is limited too. For a slow swimmer, the MSD alone would
    allow steps that are far too long for the correlation.
    """
    scheme = SCHEMES[job.scheme]
    longest_gap = float(np.diff(job.times, prepend=0).max())
    longest = min(max(longest_gap, _run_in_span(job)), _longest_smooth(job))
    if job.particle.chirality:
        # A step of a whole circle could meet `max_bias` by luck, although its paths are wrong.
        longest = min(longest, _rounded(_MOST_RADIANS / abs(job.particle.chirality)))
    first = min(longest, _rounded(4 * job.max_bias ** (1 / scheme.order)))
    uniform = _search(job, lambda dt: _cut(job, dt), first, longest)
    if not scheme.lengthens_steps:
        return uniform
    # The trapezoid rule's error comes mostly from the two ends of the path, and is a share dt²/t
    # of the MSD. So after the turning time, the step may grow as √t.
    growing = uniform.dt * np.sqrt(np.maximum(np.array(job.times) / job.turning_time, 1))
    longest = min(longest, _rounded(growing[-1]))
    return _search(job, lambda dt: _cut(job, dt, growing), longest, longest, best=uniform)


def _search(
    job: Job, cut: Callable[[float], Steps], dt: float, longest: float, best: Steps | None = None
) -> Steps:
    """Search from `dt` for the longest step that meets `max_bias`, up to `longest`."""
    too_long = math.inf
    span = _run_in_span(job) + job.times[-1]
    shortest = _rounded(1.01 * span / STEPS_PER_TRAJECTORY)
    used_before = best.worst_bias / job.max_bias if best else 0.0
    while True:
        if span / dt > STEPS_PER_TRAJECTORY and shortest < min(too_long, longest):
            dt = shortest  # a guess that is too short is no reason to refuse the job
        steps = cut(dt)
        used = steps.worst_bias / job.max_bias
        if used <= 1:
            best = steps
        else:
            too_long = dt
        if best and best.dt >= min(longest, _CLOSE_ENOUGH * too_long):
            return best
        if _CLOSE_ENOUGH <= used <= 1 and used > used_before:
            return steps
        dt *= (0.97 / max(used, 1e-4)) ** (1 / SCHEMES[job.scheme].order)
        if best and too_long < math.inf:
            # The bias jumps when a gap gains a step. To make sure that the search ends, the next
            # guess stays well inside the interval that is left.
            margin = (too_long / best.dt) ** 0.25
            dt = min(max(dt, best.dt * margin), too_long / margin)
        dt = min(longest, _rounded(dt))


def _rounded(dt: float) -> float:
    """Three digits are easy to quote, and the same on CPUs that round the bias differently."""
    return float(f"{dt:.3g}")
