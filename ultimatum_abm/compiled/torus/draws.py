"""A generation's random numbers on the lattice, as two bytes for each cell.

The *choice* of a mutant is its new strategy. That of an imitator is negative, and its low two bits
are the neighbour that it looks at. The *chance* is the top byte of the imitation draw, less 128.
Cells of the border always mutate to strategy 0, which keeps them out of the other counts.

For the draw cache, a chance can be turned into a *bar*: the largest lead, in levels, at which the
player would not copy. That takes long, but then one comparison decides and no doubt is left.
"""

from typing import Any

from numpy import int32, uint32, uint64

from ...simulation.randomness import (
    STRATEGY,
    UPDATE,
    generation_key,
    imitation_draw,
    mutation_draw,
    word,
)
from ..jit import entry_point, helper, phase
from ..rules import below
from ..settings import WIDEST_LEAD, Plane, Settings, Words

IMITATES = 128  # the sign of a choice
GUESS_SHIFT = 19  # leaves the top 12 bits of an imitation draw


@phase
def draw(
    keys: Words, size: int, seed: Any, generation: int, settings: Settings, drawn: Any
) -> None:
    """Fill `drawn`, which is the choices and the chances, by cell."""
    key = generation_key(seed, uint64(generation), UPDATE)
    limit, choices = int32(settings.mutation_limit), drawn[0]
    as_words = choices.view(uint32), drawn[1].view(uint32)
    if settings.strategies != 3:
        _draw_by_fours(keys, key, limit, uint32(settings.strategies - 1), as_words, None)
    else:
        mutant_key = generation_key(seed, uint64(generation), STRATEGY)
        least = _draw_by_fours(keys, key, limit, uint32(3), as_words, mutant_key)
        for cell in range(0 if least else keys.size):  # `below` draws only the word 0 again
            if choices[cell] < IMITATES:
                choices[cell] = below(3, keys[cell % 4, cell // 4], mutant_key)
    for end in range(size, size * (size + 2), size + 2):
        choices[uint64(end)] = choices[uint64(end + 1)] = 0
    for cell in range(size * (size + 2), keys.size):
        choices[uint64(cell)] = 0


@helper
def _draw_by_fours(
    keys: Words, key: Any, limit: Any, mask: Any, as_words: Any, mutant_key: Any
) -> Any:
    """Four cells' bytes make one word, so the loop vectorises with no shuffling.

    A mutant's strategy is `mask` of its draw, or one of three by `mutant_key`. Returns the least
    word of that key.
    """
    (choices, chances), least = as_words, uint32(1)
    for i in range(keys.shape[1]):
        choice = chance = uint32(0)
        for byte in range(4):
            drawn = word(keys[byte, i], key)
            mutant = uint32(drawn & mask)
            if mutant_key is not None:
                other = word(keys[byte, i], mutant_key)
                mutant = uint32(uint32(other > uint32(0x55555555)) + (other > uint32(0xAAAAAAAA)))
                least = min(least, other)
            imitator = uint32(drawn & uint32(3) | uint32(IMITATES))
            chosen = mutant if int32(mutation_draw(drawn)) < limit else imitator
            choice = uint32(choice | chosen << uint32(8 * byte))
            chance = uint32(chance | imitation_draw(drawn) >> uint32(23) << uint32(8 * byte))
        choices[i], chances[i] = choice, chance ^ uint32(0x80808080)
    return least


@entry_point
def record(
    keys: Words,
    size: int,
    seed: Any,
    setting_values: tuple[Any, ...],
    search: Any,
    cached: Plane,
) -> None:
    """Fill the draw cache, from generation 1 on. With a common unit it gets bars, not chances."""
    settings = Settings(*setting_values)
    for row in range(len(cached)):
        draw(keys, size, seed, row + 1, settings, (cached[row, 0], cached[row, 1]))
        if settings.unit:
            _write_bars(keys, generation_key(seed, uint64(row + 1), UPDATE), search, cached[row, 1])


@phase
def _write_bars(keys: Words, key: Any, search: Any, bars: Plane) -> None:
    limits, first_guess, draws = search
    for byte in range(4):
        for i in range(len(draws)):
            draws[i] = imitation_draw(word(keys[byte, i], key))
        for i in range(len(draws)):
            reached = uint64(first_guess[draws[i] >> uint32(GUESS_SHIFT)])
            while limits[reached] <= draws[i]:
                reached += uint64(1)
            bars[uint64(4 * i + byte)] = reached - uint64(WIDEST_LEAD + 1)
