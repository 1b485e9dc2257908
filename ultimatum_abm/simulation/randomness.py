"""The random stream that both engines share.

No random number (*draw*) depends on an earlier one: each is a function of (seed, generation, cell,
purpose). An engine may visit cells in any order, or skip them, and still get the same lattice.

    generation_key(seed, generation, purpose) -> 64 bits, once a generation
    cell_keys(cells)                          -> 32 bits a cell, the same in every run
    word(cell key, the two halves of the key) -> 32 bits: two multiplications a cell

In the paper's model one word holds all that a player needs to update. Other numbers of neighbours
or strategies take another (`one_of`). The arithmetic runs on arrays and, compiled, on numbers.

Stored seeds depend on every constant here. Changing one changes users' results.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np
from numpy import uint32, uint64
from numpy.typing import NDArray

START, UPDATE, REPLICATE, NEIGHBOUR, STRATEGY, TURN, NETWORK = range(1, 8)  # purposes
MUTATION_RANGE = 2**30
IMITATION_RANGE = 2**31


def scramble(x: Any) -> Any:
    """One step of SplitMix64 (Steele, Lea and Flood, 2014; constants by Stafford)."""
    x = x + uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> uint64(27))) * uint64(0x94D049BB133111EB)
    return x ^ (x >> uint64(31))


def generation_key(seed: Any, generation: Any, purpose: int) -> Any:
    return scramble(scramble(scramble(seed) + uint64(purpose)) + generation)


def word(cell_key: Any, key: Any) -> Any:
    """Mix a cell's key with a generation's. The multipliers are from Wellons's hash search."""
    x = uint32(uint32(cell_key ^ uint32(key)) * uint32(0x7FEB352D))
    x = uint32(uint32(x ^ (x >> uint32(15))) + uint32(key >> uint64(32)))
    x = uint32(x * uint32(0x846CA68B))
    return uint32(x ^ (x >> uint32(16)))


def one_of_four(word: Any) -> Any:
    """The low two bits: a mutant's new strategy, or else the neighbour looked at."""
    return word & uint32(3)


def divides_four(options: Any) -> Any:
    return (options <= 4) & (options != 3)


def mutation_draw(word: Any) -> Any:
    """The other 30 bits."""
    return uint32(word >> uint32(2))


def imitation_draw(word: Any) -> Any:
    """31 bits. Times the golden ratio, any range of words spreads evenly over all values, so
    this is uniform whatever the mutation draw and the neighbour were."""
    return uint32(uint32(word * uint32(0x9E3779B1)) >> uint32(1))


def mutation_limit(rate: float) -> int:
    """A player mutates if its mutation draw is below this."""
    return round(rate * MUTATION_RANGE)


def imitation_limit(probability: Any) -> Any:
    """An imitation draw is below this exactly when `Draws.uniform` is below `probability`."""
    return np.ceil(probability * IMITATION_RANGE - 0.5)


@lru_cache(maxsize=2)
def cell_keys(cells: int) -> NDArray[np.uint32]:
    """A different, random-looking key for each cell; cells are numbered in reading order."""
    return word(np.arange(cells, dtype=uint32), np.array([0x243F6A8885A308D3], uint64))


def words(seed: int, generation: int, purpose: int, keys: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """One word for each cell key. No two are equal."""
    return word(keys, generation_key(np.array([seed], uint64), uint64(generation), purpose))


def replicate_seeds(seed: int, replicates: int) -> NDArray[np.uint32]:
    """Distinct seeds for an experiment's replicates. Asking for more changes no earlier one."""
    return words(seed, 0, REPLICATE, cell_keys(replicates))


def below(options: Any, keys: NDArray[np.uint32], key: NDArray[np.uint64]) -> NDArray[np.uint32]:
    """For each cell a number below its `options`, with no bias (Lemire, 2019)."""
    options = np.broadcast_to(options, keys.shape).astype(uint64)
    product = word(keys, key) * options
    drawn = (product >> uint64(32)).astype(uint32)
    spare = product.astype(uint32) < uint64(2**32) % np.maximum(options, 1)
    if spare.any():  # the few words that would favour some numbers are drawn again
        drawn[spare] = below(options[spare], keys[spare], scramble(key))
    return drawn


def one_of(
    options: Any, drawn: Any, keys: NDArray[np.uint32], seed: int, generation: int, purpose: int
) -> NDArray[np.uint32]:
    """A fair choice for each cell: by the low bits of the word `drawn`, where those will do."""
    by_bits = one_of_four(drawn) & np.maximum(options - 1, 0).astype(uint32)
    if np.all(divides_four(options)):
        return by_bits
    key = generation_key(np.array([seed], uint64), uint64(generation), purpose)
    return np.where(divides_four(options), by_bits, below(options, keys, key))


def turns(seed: int, generation: int, players: int) -> NDArray[np.uint32]:
    """Who updates in each turn of an asynchronous generation."""
    key = generation_key(np.array([seed], uint64), uint64(generation), TURN)
    return below(players, cell_keys(players), key)


def long_words(seed: int, first: int, length: int) -> NDArray[np.uint64]:
    """A stretch of the 64-bit numbers from which a seed's network is drawn."""
    key = generation_key(np.array([seed], uint64), uint64(0), NETWORK)
    return scramble(scramble(np.arange(first, first + length, dtype=uint64)) ^ key)


def network_draws(seed: int, first: int = 0) -> Iterator[int]:
    """Their remainder by any number of players or links is uniform to 12 digits."""
    blocks = (long_words(seed, start, 4096).tolist() for start in count(first, 4096))
    return chain.from_iterable(blocks)


class Draws(NamedTuple):
    """Every player's random numbers for one generation, listed by cell."""

    mutates: list[bool]
    neighbour: list[int]  # a position among its neighbours
    uniform: list[float]  # between 0 and 1
    strategy: list[int]  # a position among the game's strategies, for a mutant

    # The released names of the last three.
    @property
    def pick(self) -> list[int]:
        return self.neighbour

    @property
    def luck(self) -> list[float]:
        return self.uniform

    @property
    def mutant(self) -> list[int]:
        return self.strategy


def roll(
    seed: int, generation: int, mutation_rate: float, degrees: NDArray[Any], strategies: int
) -> Draws:
    keys = cell_keys(len(degrees))
    drawn = words(seed, generation, UPDATE, keys)
    return Draws(
        (mutation_draw(drawn) < mutation_limit(mutation_rate)).tolist(),
        one_of(degrees, drawn, keys, seed, generation, NEIGHBOUR).tolist(),
        ((imitation_draw(drawn) + 0.5) / IMITATION_RANGE).tolist(),
        one_of(strategies, drawn, keys, seed, generation, STRATEGY).tolist(),
    )
