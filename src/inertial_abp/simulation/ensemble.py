"""Run one simulation: give its trajectories to threads in batches, and add up their sums."""

import math
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

import numpy as np

from ..base.arrays import Floats, Integers
from ..base.jit import compiled
from .coefficients import gap_records
from .job import Job
from .kernel import BLOCKS, TRACK_COLUMNS, kernel_for
from .observables import observable_names
from .sample import Sample
from .schemes import SCHEMES
from .simd.lanes import LANES
from .simd.streams import initial_states, stream_key
from .steps import Steps, plan_steps

# These two set the size of a batch. So they decide the order of the sums, and their last bits.
_BATCH_STEPS = 8_000_000  # about 6 ms: far more than Python's overhead, yet easy to share evenly
_OBSERVATION_STEPS = 10  # an output time costs as much as this many steps
_POLL_SECONDS = 0.1

Progress = Callable[[int, int], object]
"""Called now and then with the steps done so far and the total, over all trajectories."""


def run_job(job: Job, threads: int = 1, progress: Progress | None = None) -> Sample:
    steps = plan_steps(job)
    batches = _Batches(job, steps)
    by_tile = _sum_in_order(batches, threads, progress or (lambda done, total: None))
    sums = np.concatenate(by_tile, axis=-1)  # [time, observable, block]
    counts = (job.trajectories - np.arange(BLOCKS) + BLOCKS - 1) // BLOCKS
    times = np.array(job.times)
    return Sample(
        times=times,
        counts=counts[counts > 0],
        sums={name: sums[:, row, counts > 0] for row, name in enumerate(batches.names)},
        dt=steps.dt,
        steps=np.append(steps.run_in.steps + steps.counts[0], steps.counts[1:]),
        bias=steps.bias.msd.copy(),  # the plan is cached
        correlation_bias=steps.bias.correlation * np.cos(job.particle.chirality * times),
        tracks=batches.kept_tracks(),
    )


class _Batches:
    """The size of a batch does not depend on the number of threads, so the sums do not either."""

    def __init__(self, job: Job, steps: Steps) -> None:
        self.job, self.steps_each = job, steps.total
        self.names = observable_names(job.wavenumbers)
        self.total_steps = steps.total * job.trajectories
        cost = steps.total + _OBSERVATION_STEPS * len(job.times)
        self.size = BLOCKS * min(math.ceil(_BATCH_STEPS / (cost * BLOCKS)), 1024)
        self.starts = range(0, job.trajectories, self.size)
        self.stop = np.zeros(1, np.int64)

        self.key = stream_key(job.seed, job.particle)
        self.gaps, self.step_counts = np.diff(job.times, prepend=0), steps.counts
        if job.particle.mass:
            self.gaps, self.step_counts = steps.run_in.ahead_of(self.gaps, self.step_counts)
        scheme = SCHEMES[job.scheme]
        self.coefficients = gap_records(scheme, self.gaps, self.step_counts, job.particle)
        self.kept = min(job.keep_trajectories, job.trajectories)
        self.tracks = np.empty((-(-self.kept // LANES), len(job.times), len(TRACK_COLUMNS), LANES))
        example = self._arguments(0, self.empty_sums(), np.zeros(1, np.int64))
        self.kernel = compiled(kernel_for(scheme, job.particle), *example)

    def empty_sums(self) -> Floats:
        return np.zeros((BLOCKS // LANES, len(self.job.times), len(self.names), LANES))

    def run(self, first: int, steps_done: Integers) -> Floats:
        sums = self.empty_sums()
        self.kernel(*self._arguments(first, sums, steps_done))
        return sums

    def _arguments(self, first: int, sums: Floats, steps_done: Integers) -> tuple[Any, ...]:
        trajectories = min(self.size, self.job.trajectories - first)
        return (
            initial_states(self.key, first, tiles=-(-trajectories // LANES)),
            trajectories,
            self.job.particle.speed,
            self.gaps,
            self.step_counts,
            self.steps_each,
            self.coefficients,
            np.array(self.job.wavenumbers, float),
            sums,
            self.tracks[first // LANES :],
            steps_done,
            self.stop,
        )

    def kept_tracks(self) -> dict[str, Floats]:
        by_column = self.tracks.transpose(2, 1, 0, 3).reshape(
            len(TRACK_COLUMNS), len(self.job.times), -1
        )
        tracks = dict(zip(TRACK_COLUMNS, by_column[:, :, : self.kept], strict=True))
        # The kernel holds √β·(ω − Ω). Without inertia there is no angular velocity.
        particle = self.job.particle
        tracks["omega"] = particle.chirality + tracks["omega"] / (
            math.sqrt(particle.beta) or math.nan
        )
        return tracks


def _sum_in_order(batches: _Batches, threads: int, progress: Progress) -> Floats:
    """Run the batches, and add up their sums in a fixed order.

    The calling thread runs no batch itself, so it can report progress and react to Ctrl-C.
    """
    total, steps_finished = batches.empty_sums(), 0
    waiting = iter(batches.starts)
    running: deque[tuple[Future[Floats], Integers]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        try:
            while True:
                while len(running) < 3 * threads and (first := next(waiting, None)) is not None:
                    # The padding keeps the threads' counters in separate CPU cache lines.
                    counter = np.zeros(17, np.int64)[8:9]
                    running.append((pool.submit(batches.run, first, counter), counter))
                progress(steps_finished + sum(int(c[0]) for _, c in running), batches.total_steps)
                if not running:
                    return total
                if wait([running[0][0]], _POLL_SECONDS).done:
                    future, counter = running.popleft()
                    total += future.result()
                    steps_finished += int(counter[0])
        finally:
            batches.stop[0] = 1
