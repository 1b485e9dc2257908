"""The loops of one generation on the torus. kernel.py explains the layout."""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32, uint64
from numpy.typing import NDArray

from ...simulation import randomness
from ...simulation.randomness import generation_key, imitation_draw, mutation_draw, word
from ..jit import helper, phase
from ..rules import below, copies
from ..settings import DETERMINISTIC, Plane, Settings, Table, Words
from ..vectors import (
    LANES,
    bits,
    count_bits,
    excess,
    load,
    look_up,
    lowest_bit,
    prefetch,
    store,
    where,
)
from .tables import CACHED_TIE, CLASSES, CODES, EVEN, KINDS, LEADS, PERHAPS, SURELY

MUTATES = 1  # in a die, whose top two bits are the neighbour looked at, or a mutant's strategy
CODE, CLASS, EARLIER, LATER, DICE, LUCK, REMEMBERED, PLANES = range(8)
INSIDE, DOUBTFUL, BLOCK_ROWS = range(3)

GUESS_SHIFT = 19  # leaves the top 12 bits of an imitation draw
_CODES = np.array(CODES, np.uint8)


class Buffers(NamedTuple):
    planes: Plane
    blocks: NDArray[np.uint64]  # words with a bit for each cell of a block
    keys: Words
    size: int
    first: int  # where cell (0, 0) lies in a plane


@helper
def has(vector: Any, bit: int) -> Any:
    return vector & bit != 0


@helper
def by_top_bits(vector: Any, zero: Any, one: Any, two: Any, three: Any) -> Any:
    odd = has(vector, 64)
    return where(has(vector, 128), where(odd, three, two), where(odd, one, zero))


@helper
def table_of(row: Plane) -> Any:
    return load(row, 0), load(row, 64), load(row, 128), load(row, 192)


@helper
def next_door(earlier: Plane, later: Plane, at: int, stride: int) -> Any:
    """Above, left, right and below, which may come from two planes."""
    above, left = load(earlier, at - stride), load(earlier, at - 1)
    return above, left, load(later, at + 1), load(later, at + stride)


@phase
def wrap(plane: Plane, source: Plane, first: int, size: int) -> None:
    """Fill a plane's border from the far sides of `source`."""
    stride, last_row = size + 2, first + (size - 1) * (size + 2)
    for x in range(size):
        plane[uint64(first - stride + x)] = source[uint64(last_row + x)]
    for x in range(size):
        plane[uint64(last_row + stride + x)] = source[uint64(first + x)]
    for y in range(size):
        row = first + y * stride
        plane[uint64(row - 1)] = source[uint64(row + size - 1)]
        plane[uint64(row + size)] = source[uint64(row)]


@phase
def roll(
    keys: Words, seed: Any, generation: int, settings: Settings, dice: Plane, luck: Plane
) -> None:
    key = generation_key(seed, uint64(generation), randomness.UPDATE)
    limit, options = uint32(settings.mutation_limit), uint32(3 if settings.strategies == 4 else 1)
    if settings.strategies != 3:
        for i in range(len(keys)):
            drawn = word(keys[i], key)
            dice[i], luck[i] = _die_and_luck(drawn, uint32(drawn & options), limit)
        return
    mutant_key, least = generation_key(seed, uint64(generation), randomness.STRATEGY), uint32(1)
    for i in range(len(keys)):
        drawn = word(keys[i], mutant_key)
        third = uint32(drawn > uint32(0x55555555)) + uint32(drawn > uint32(0xAAAAAAAA))
        dice[i], luck[i] = _die_and_luck(word(keys[i], key), uint32(third), limit)
        least = min(least, drawn)
    for i in range(0 if least else len(keys)):  # 0 is the one word that `below` draws again
        if dice[i] & MUTATES:
            dice[i] = below(3, keys[i], mutant_key) << 6 | MUTATES


@helper
def _die_and_luck(drawn: Any, mutant: Any, limit: Any) -> tuple[Any, Any]:
    as_mutant = uint32(uint32(mutant << uint32(6)) | uint32(MUTATES))
    die = as_mutant if mutation_draw(drawn) < limit else uint32(drawn << uint32(6))
    return die, uint32(imitation_draw(drawn) >> uint32(23))


@phase
def classify(buffers: Buffers, tables: Plane) -> tuple[int, bool]:
    """Fill the CLASS plane. Returns how many are of kind 1, and whether any is of a higher one."""
    codes, classes, kinds = buffers.planes[CODE], buffers.planes[CLASS], table_of(tables[KINDS])
    inside, usual, others = buffers.blocks[INSIDE], 0, uint64(0)
    for block in range(len(inside)):
        at = buffers.first + LANES * block
        above, left, right, under = next_door(codes, codes, at, buffers.size + 2)
        found = load(codes, at) & 192 | (above + left + right + under) & 63
        store(classes, at, found)
        kind = look_up(kinds, found)
        usual += count_bits(bits(kind == 1) & inside[block])
        others |= bits(kind > 1) & inside[block]
    return usual, others != 0


@phase
def tally_others(buffers: Buffers, tables: Plane, tally: Table) -> None:
    """Count, by class, the players of a kind above 1."""
    classes, kinds = buffers.planes[CLASS], table_of(tables[KINDS])
    commonest = alike = 0  # last time; it is counted by vectors, and the rest one by one
    for kind in range(CLASSES):
        commonest = kind if tally[kind] > tally[commonest] else commonest
    for kind in range(CLASSES):
        tally[kind] = 0
    for block in range(buffers.blocks.shape[1]):
        at = buffers.first + LANES * block
        found = load(classes, at)
        flagged = bits(look_up(kinds, found) > 1) & buffers.blocks[INSIDE, block]
        alike += count_bits(flagged & bits(found == commonest))
        flagged &= bits(found != commonest)
        while flagged:
            tally[classes[uint64(at + lowest_bit(flagged))]] += 1
            flagged &= flagged - uint64(1)
    tally[commonest] = alike


@phase
def show_mutants(buffers: Buffers, dice: Plane) -> None:
    """Neighbours above and to the left have had their turn. Across an edge it is the reverse."""
    earlier, later = buffers.planes[EARLIER], buffers.planes[LATER]
    for block in range(buffers.blocks.shape[1]):
        at, die = buffers.first + LANES * block, load(dice, LANES * block)
        own = load(buffers.planes[CLASS], at)
        store(earlier, at, where(has(die, MUTATES), die, own))
        store(later, at, own)
    wrap(earlier, later, buffers.first, buffers.size)
    wrap(later, earlier, buffers.first, buffers.size)


@helper
def first_best(levels: Any, around: Any) -> Any:
    """The best level next door, and a die that points to the first who has it."""
    best = look_up(levels, around[0])
    side = best & 0
    for number, neighbour in ((64, around[1]), (128, around[2]), (192, around[3])):
        level = look_up(levels, neighbour)
        side, best = where(level > best, number, side), where(level > best, level, best)
    return best, side


@phase
def update(
    buffers: Buffers, settings: Settings, tables: Plane, paid: int, draws: Any, counts: Table
) -> None:
    """Write and count the new strategies, and mark the cells whose draw leaves a doubt."""
    dice, luck, in_leads = draws
    best_first, immediate = settings.update == DETERMINISTIC, settings.immediate != 0
    if in_leads and not immediate:  # a sweep's case: the same loop, compiled without its branches
        _update(buffers, tables, paid, dice, luck, counts, (False, False, True))
    else:
        _update(buffers, tables, paid, dice, luck, counts, (best_first, immediate, in_leads))


@helper
def _update(
    buffers: Buffers, tables: Plane, paid: int, dice: Plane, luck: Plane, counts: Table, ways: Any
) -> None:
    best_first, immediate, in_leads = ways
    planes, blocks, stride = buffers.planes, buffers.blocks, buffers.size + 2
    classes, levels = planes[CLASS], table_of(tables[paid])
    surely, perhaps = (load(tables[SURELY], 0),), (load(tables[PERHAPS], 0),)
    odd = upper = both = 0
    for block in range(blocks.shape[1]):
        at, inside = buffers.first + LANES * block, blocks[INSIDE, block]
        die, own = load(dice, LANES * block), load(classes, at)
        for row in (dice, luck):  # in the cache, the next generation's follow
            prefetch(row, LANES * block + 2 * len(buffers.keys))
        around = next_door(classes, classes, at, stride)
        if best_first:
            best, side = first_best(levels, around)
            shown = by_top_bits(side, *around)
            copying = undecided = best > look_up(levels, own)
        elif in_leads:
            side, shown = die, by_top_bits(die, *around)
            lead = excess(look_up(levels, shown) + CACHED_TIE, look_up(levels, own), 255)
            copying = undecided = load(luck, LANES * block) <= lead
        else:
            side, shown = die, by_top_bits(die, *around)
            lead = excess(look_up(levels, shown) + EVEN, look_up(levels, own), LEADS - 1)
            drawn = load(luck, LANES * block)
            copying, undecided = drawn < look_up(surely, lead), drawn <= look_up(perhaps, lead)
        if immediate:
            shown = by_top_bits(side, *next_door(planes[EARLIER], planes[LATER], at, stride))
        imitates = die & MUTATES == 0
        new = where(imitates, where(copying, shown, own), die)
        store(planes[CODE], at, by_top_bits(new, CODES[0], CODES[1], CODES[2], CODES[3]))

        matters = has(own ^ shown, 192) & imitates
        blocks[DOUBTFUL, block] = bits((copying ^ undecided) & matters) & inside
        odds, uppers = bits(has(new, 64)) & inside, bits(has(new, 128)) & inside
        odd, upper = odd + count_bits(odds), upper + count_bits(uppers)
        both += count_bits(odds & uppers)
    counts[0] = buffers.size**2 - odd - upper + both
    counts[1], counts[2], counts[3] = odd - both, upper - both, both


@phase
def judge(
    buffers: Buffers, settings: Settings, key: Any, scores: Table, limits: Table, counts: Table
) -> None:
    """Settle the doubtful draws by all their bits, and by exact scores."""
    doubtful = buffers.blocks[DOUBTFUL]
    for group in range(0, len(doubtful), LANES):
        in_doubt = uint64(0)  # a bit for each block, as a branch for each would be guessed wrong
        for block in range(min(LANES, len(doubtful) - group)):
            in_doubt |= uint64(doubtful[uint64(group + block)] != 0) << uint64(block)
        gains = 0  # 16 bits for each strategy, which may borrow from one another
        while in_doubt:
            block = group + lowest_bit(in_doubt)
            in_doubt &= in_doubt - uint64(1)
            flagged = doubtful[uint64(block)]
            while flagged:
                cell = LANES * block + lowest_bit(flagged)
                gains += judge_cell(buffers, settings, cell, key, scores, limits)
                flagged &= flagged - uint64(1)
        for strategy in range(4):
            counts[strategy] += np.int16(gains)
            gains = gains - np.int16(gains) >> 16


@helper
def judge_cell(
    buffers: Buffers, settings: Settings, cell: int, key: Any, scores: Table, limits: Table
) -> Any:
    planes, classes = buffers.planes, buffers.planes[CLASS]
    drawn = word(buffers.keys[uint64(cell)], key)
    side, at = np.int64(drawn) & 3, uint64(buffers.first + cell)
    step = (1 + (buffers.size + 1) * (~(side ^ side >> 1) & 1)) * ((side & 2) - 1)
    there = uint64(buffers.first + cell + step)
    copying = copies(drawn, scores[classes[there]] - scores[classes[at]], 4, settings, limits)
    own = np.int64(classes[at] >> 6)
    shown = np.int64(planes[EARLIER + (side >> 1) if settings.immediate else CLASS, there] >> 6)
    new = own + (shown - own) * copying
    planes[CODE, at] = _CODES[uint64(new)]
    return (1 << 16 * new) - (1 << 16 * own)


@phase
def is_remembered(buffers: Buffers) -> bool:
    for block in range(buffers.blocks.shape[1]):
        at = buffers.first + LANES * block
        differs = load(buffers.planes[CODE], at) != load(buffers.planes[REMEMBERED], at)
        if bits(differs) & buffers.blocks[INSIDE, block]:
            return False
    return True


@phase
def remember(buffers: Buffers) -> None:
    for at in range(0, buffers.planes.shape[1], LANES):
        store(buffers.planes[REMEMBERED], at, load(buffers.planes[CODE], at))


@phase
def luck_in_leads(keys: Words, key: Any, search: Any, luck: Plane) -> None:
    """Each draw as the least lead at which it copies: the number of limits that it reaches."""
    limits, first_guess, draws = search
    for i in range(len(keys)):
        draws[i] = imitation_draw(word(keys[i], key))
    for i in range(len(keys)):
        lead = uint64(first_guess[draws[i] >> uint32(GUESS_SHIFT)])
        while limits[lead] <= draws[i]:
            lead += uint64(1)
        luck[i] = lead
