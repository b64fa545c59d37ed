"""Intervals mean what they say."""

from dataclasses import replace

import numpy as np
import pytest

import inertial_abp as abp
from inertial_abp.base.particle import Particle
from inertial_abp.simulation.ensemble import run_job
from inertial_abp.simulation.statistics import estimates
from inertial_abp.simulation.statistics.bootstrap import Bootstrap
from inertial_abp.sweep.analysis.pooling import pool
from support.jobs import job

RUNS = 800
ALLOWED = 3.5 * np.sqrt(0.95 * 0.05 / RUNS)  # 3.5 standard errors of a coverage
TIMES = (0.01, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0)
BOOTSTRAP = Bootstrap(1000, 0.95)


def samples(trajectories):
    settings = {"times": TIMES, "scheme": "exact-rotation", "max_bias": 2e-4}
    return [run_job(job(seed=seed, trajectories=trajectories, **settings)) for seed in range(RUNS)]


@pytest.mark.long
@pytest.mark.parametrize("trajectories", [100, 2000])
def test_intervals_and_bands_cover_the_exact_msd_95_times_in_100(trajectories):
    exact = abp.msd(TIMES, 0.5, 10)
    tables = [estimates.msd(sample, BOOTSTRAP) for sample in samples(trajectories)]
    pointwise = np.array([(table.ci_low <= exact) & (exact <= table.ci_high) for table in tables])
    band = np.array([(table.band_low <= exact) & (exact <= table.band_high) for table in tables])
    assert np.abs(pointwise.mean(axis=0) - 0.95).max() < ALLOWED
    assert abs(band.all(axis=1).mean() - 0.95) < ALLOWED
    # Wrong variants: pointwise intervals taken for a band, and one standard error for an interval.
    assert pointwise.all(axis=1).mean() < 0.95 - ALLOWED
    assert np.mean([abs(table.msd - exact) < table.stderr for table in tables]) < 0.95 - ALLOWED


@pytest.mark.long
def test_intervals_of_derived_quantities_cover_too():
    shape, diffusion = abp.non_gaussian(TIMES, 0.5, 10), abp.effective_diffusion(0.5, 10)
    covered = []
    for sample in samples(4000):
        tables = (
            estimates.non_gaussian(sample, BOOTSTRAP),
            estimates.diffusion(sample, BOOTSTRAP, Particle(0.5, 10)),
        )
        low, high = (np.hstack([table[end] for table in tables]) for end in ("ci_low", "ci_high"))
        covered.append((low <= [*shape, diffusion]) & ([*shape, diffusion] <= high))
    assert np.abs(np.mean(covered, axis=0) - 0.95).max() < ALLOWED


def test_the_fewest_resamples_still_cover_and_fewer_are_refused():
    normals, counts = np.random.default_rng(1).normal(size=(RUNS, 64)), np.ones(64, int)
    estimate = Bootstrap(39, 0.95).mean(normals, counts)
    assert abs(np.mean((estimate.ci_low < 0) & (estimate.ci_high > 0)) - 0.95) < ALLOWED
    with pytest.raises(ValueError, match="resamples = 38 is too few"):
        Bootstrap(38, 0.95)


def test_blocks_of_one_give_the_textbook_standard_error():
    values = np.random.default_rng(1).exponential(size=(3, 50))
    estimate = BOOTSTRAP.mean(values, np.ones(50, int))
    np.testing.assert_allclose(estimate.mean, values.mean(axis=1))
    np.testing.assert_allclose(estimate.stderr, values.std(axis=1, ddof=1) / np.sqrt(50))


@pytest.mark.long
def test_pooling_many_seeds_loses_nothing_and_stays_small():
    parts = [run_job(job(seed=seed, trajectories=100)) for seed in range(40)]
    pooled = pool(iter(parts))
    assert (pooled.counts.sum(), len(pooled.counts)) == (4000, 1024)
    total = sum(part.sums["r2"].sum(axis=1) for part in parts)
    np.testing.assert_allclose(pooled.sums["r2"].sum(axis=1), total)
    with pytest.raises(ValueError, match="different steps"):
        pool([parts[0], replace(parts[1], steps=parts[1].steps + 1)])


@pytest.mark.parametrize(
    ("times", "too_short"), [((1.0, 4.0), True), ((4.0,), True), ((25.0, 100.0), False)]
)
def test_diffusion_is_flagged_where_the_run_is_too_short(times, too_short):
    sample = run_job(job(beta=1.0, times=times, trajectories=20_000))
    (row,) = estimates.diffusion(sample, BOOTSTRAP, Particle(1.0, 10.0)).itertuples()
    assert row.too_short == too_short
    assert (abs(row.diffusion - abp.effective_diffusion(1, 10)) > 4.5 * row.stderr) == too_short
