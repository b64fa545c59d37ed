"""The random numbers. Statistical thresholds are 4.5 standard errors."""

import numba
import numpy as np
import pytest
from scipy import stats

from inertial_abp.base.particle import Particle
from inertial_abp.simulation.simd import streams
from inertial_abp.simulation.simd.lanes import LANES, full, store

LIMIT = 4.5


@numba.njit
def draw_bits(states, count):
    bits = np.empty((count, LANES), np.uint32)
    streams.fill_bits(states, bits, 3)  # in two calls, since the state must carry over
    streams.fill_bits(states, bits[3:], count - 3)
    return bits


@numba.njit
def draw_normals(all_states, count):
    normals = np.empty((len(all_states), count, LANES), np.float32)
    words = np.empty((count, LANES), np.uint32)
    for tile in range(len(all_states)):
        streams.fill_normals(all_states[tile], words, normals[tile], count)
    return normals


def normals(trajectories, count, seed=1, beta=0.5, speed=10.0, **extras):
    """[trajectory, draw]."""
    states = streams.initial_states(
        streams.stream_key(seed, Particle(beta, speed, **extras)), 0, trajectories // LANES
    )
    return draw_normals(states, count).transpose(0, 2, 1).reshape(trajectories, count).astype(float)


def test_generator_gives_the_answers_of_the_reference_implementation():
    states = np.repeat(np.arange(1, 5, dtype=np.uint32)[:, None], LANES, axis=1)
    known = [641, 1573767, 3222811527, 3517856514, 836907274, 4247214768, 3867114732, 1355841295]
    assert (known == draw_bits(states, len(known)).T).all()


def test_a_state_depends_on_the_index_and_not_on_the_batch():
    whole = streams.initial_states(7, first=0, tiles=5)
    assert np.array_equal(streams.initial_states(7, first=3 * LANES, tiles=2), whole[3:])
    assert len(np.unique(whole.transpose(0, 2, 1).reshape(-1, 4), axis=0)) == 5 * LANES


def test_normals_are_cut_where_the_docs_say():
    @numba.njit
    def radius(bits):
        out = np.empty(LANES, np.float32)
        store(out, 0, streams.exponential(full(bits)))
        return np.sqrt(2 * out[0])

    assert radius(np.uint32(0)) == pytest.approx(6.66, abs=0.001)
    assert radius(np.uint32(2**32 - 1)) == 0


def departures_from_normal(values):
    """Four moments and eight tail counts, each in standard errors."""
    square = values * values
    means = [
        values.mean(),
        square.mean() - 1,
        (square * values).mean(),
        (square * square).mean() - 3,
    ]
    moments = np.array(means) * np.sqrt(values.size / np.array([1, 2, 15, 96]))
    edges = np.array([2, 3, 4, 4.5])
    counts = np.array([[(side * values > edge).sum() for edge in edges] for side in (1, -1)])
    expected = values.size * stats.norm.sf(edges)
    return np.abs(np.append(moments, (counts - expected) / np.sqrt(expected)))


@pytest.mark.long
def test_normals_have_the_right_moments_and_tails():
    values = normals(1024, 16384).ravel()
    assert departures_from_normal(values).max() < LIMIT
    assert departures_from_normal(1.002 * values).max() > LIMIT
    assert departures_from_normal(values.clip(-4.4, 4.4)).max() > LIMIT


def dependence(first, second):
    """Correlation of the values and of their squares, in standard errors."""
    products = (first * second).mean(), ((first**2 - 1) * (second**2 - 1)).mean() / 2
    return np.abs(products).max() * np.sqrt(first.size)


def test_streams_are_independent():
    base = normals(16384, 64)
    others = [
        normals(16384, 64, seed=2),
        normals(16384, 64, beta=np.nextafter(0.5, 1)),
        normals(16384, 64, speed=np.nextafter(10, 11)),
        normals(16384, 64, mass=5e-324),
        normals(16384, 64, chirality=5e-324),
        *(np.roll(base, shift, axis=0) for shift in (1, 2, LANES, 64)),
        *(np.roll(base, lag, axis=1) for lag in (1, 2, 3, 4)),
    ]
    assert max(dependence(base, other) for other in others) < LIMIT
    assert dependence(base, others[0] + 0.01 * base) > LIMIT


def test_each_mass_and_chirality_has_streams_of_its_own():
    def key(mass, chirality):
        return streams.stream_key(1, Particle(0.5, 10.0, mass, chirality))

    assert len({key(mass, chirality) for mass in (0, 1, 2) for chirality in (0, 1, -1, 2)}) == 12
    assert (key(-0.0, -0.0), key(1, -0.0)) == (key(0, 0), key(1, 0))
