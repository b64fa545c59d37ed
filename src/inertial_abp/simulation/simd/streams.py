"""One stream of random numbers for each trajectory: xoshiro128++, seeded by Philox."""

import hashlib
import struct
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...base.particle import Particle
from .elementary import half_angle, minus_log
from .lanes import (
    LANES,
    Lanes,
    convert,
    inlined,
    keep_separate,
    load,
    reinterpret,
    separate,
    sqrt,
    store,
)

States: TypeAlias = NDArray[np.uint32]  # [word, lane] for one tile
Words: TypeAlias = NDArray[np.uint32]  # [row, lane]
Normals: TypeAlias = NDArray[np.float32]  # [row, lane]


def stream_key(seed: int, particle: Particle) -> int:
    """The 128-bit key from which all streams of one run are derived."""
    # + 0.0 turns -0.0 into 0.0
    name = struct.pack("<Qdd", seed, particle.beta + 0.0, particle.speed + 0.0)
    if particle.extras:
        name += struct.pack("<dd", particle.mass + 0.0, particle.chirality + 0.0)
    return int.from_bytes(hashlib.sha256(name).digest()[:16], "little")


def initial_states(key: int, first: int, tiles: int) -> States:
    """[tile, word, lane] for the trajectories from index `first` on.

    Philox is counter-based, so a trajectory's state depends on the key and its index alone.
    """
    blocks = np.random.Philox(key=key, counter=first).random_raw(4 * tiles * LANES)
    words = blocks.astype(np.uint32).reshape(tiles, LANES, 4)
    return np.ascontiguousarray(words.transpose(0, 2, 1))


@inlined
def _rotate_left(word: Lanes, bits: int) -> Lanes:
    return (word << bits) | (word >> (32 - bits))


@separate
def fill_bits(states: States, words: Words, count: int) -> None:
    """Fill `count` rows with 32 random bits per lane (Blackman and Vigna's xoshiro128++)."""
    keep_separate()
    a, b, c, d = load(states, 0), load(states, 1), load(states, 2), load(states, 3)
    for row in range(count):
        store(words, row, _rotate_left(a + d, 7) + a)
        c ^= a
        d ^= b
        a, b, c, d = a ^ d, b ^ c, c ^ (b << 9), _rotate_left(d, 11)
    for row, word in enumerate((a, b, c, d)):
        store(states, row, word)


@inlined
def uniform_turns(bits: Lanes) -> Lanes:
    """Uniform on [-1/2, 1/2]."""
    return convert(reinterpret(bits, np.int32), np.float32) * 2.0**-32


@inlined
def exponential(bits: Lanes) -> Lanes:
    """−log of a uniform number. That is at least 2⁻³², so no normal number exceeds 6.66."""
    return minus_log(convert(reinterpret(bits >> 1, np.int32), np.float32) + 0.5, 31)


@inlined
def _store_pair(normals: Normals, row: int, bits: Lanes) -> None:
    """Box–Muller, with the radius from `row` and the direction from the upper 16 of `bits`.

    Fifteen bits choose an angle on a half circle, and one bit chooses the half. With 2¹⁶ evenly
    spaced directions, all moments of order below 2¹⁶ are exactly those of a normal distribution.
    """
    radius = reinterpret(sqrt(load(normals, row)), np.uint32) | (bits & 0x80000000)
    cos, sin = half_angle(uniform_turns((bits << 1) | 0x10000))
    store(normals, row, reinterpret(radius, np.float32) * cos)
    store(normals, row + 1, reinterpret(radius, np.float32) * sin)


@separate
def _fill_exponentials(words: Words, normals: Normals, pairs: int) -> None:
    keep_separate()
    for pair in range(pairs):
        store(normals, 2 * pair, exponential(load(words, pair)))


@separate
def _add_directions(words: Words, normals: Normals, fours: int) -> None:
    keep_separate()
    for four in range(fours):
        directions = load(words, 2 * fours + four)
        _store_pair(normals, 4 * four, directions & 0xFFFF0000)
        _store_pair(normals, 4 * four + 2, directions << 16)


@inlined
def fill_normals(states: States, words: Words, normals: Normals, count: int) -> None:
    """Fill `count` rows, rounded up to a multiple of four, with standard normals.

    `words` is scratch space of as many rows. Three short loops are faster than one long one.
    """
    fours = (count + 3) // 4
    fill_bits(states, words, 3 * fours)
    _fill_exponentials(words, normals, 2 * fours)
    _add_directions(words, normals, fours)
