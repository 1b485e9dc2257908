"""The second half of a generation on the lattice: every player mutates, copies or stays."""

from typing import Any, NamedTuple

from numpy import int8, int64, uint64

from ...simulation.randomness import word
from ..jit import helper, phase
from ..rules import copies
from ..settings import Plane, Settings, Table
from ..vectors import (
    LANES,
    STRETCH,
    difference,
    load,
    look_up,
    lowest_bit,
    prefetch,
    shifted,
    store,
    store_bits,
    table_of,
    total,
    where,
    zeros,
)
from .planes import CLASS, LEVEL, WITH_MUTANTS, Grid, next_door, wrap
from .tables import EVEN, PERHAPS, SURELY, Tables

# The ways to decide who copies.
BY_BARS = 0  # if the lead is above its bar, from the draw cache
BY_CHANCES = 1  # if its chance is surely low enough; if only perhaps, `judge` decides
BY_THE_BEST = 2  # the deterministic rule: if its first best neighbour is better


class Turn(NamedTuple):
    """The planes of one update. `choices` and `chances` are by cell."""

    held: Plane
    earlier: Plane  # the strategies shown by the neighbours above and to the left
    new: Plane
    choices: Plane
    chances: Plane  # or bars
    ahead: int  # from these choices to the next generation's, if they are cached; else 0


@phase
def begin_turn(grid: Grid, choices: Plane, chances: Plane, ahead: int, immediate: int) -> Turn:
    """Swap the two planes of strategies, and show immediate mutants to those who come later."""
    held, new = grid.planes[grid.latest[0]], grid.planes[1 - grid.latest[0]]
    grid.latest[0] = 1 - grid.latest[0]
    if not immediate:
        return Turn(held, held, new, choices, chances, ahead)
    earlier = grid.planes[WITH_MUTANTS]
    for cell in range(0, len(grid.inside), LANES):
        at, choice = grid.first + cell, load(choices, cell)
        store(earlier, at, where(choice < 0, load(held, at), choice))
    # Across an edge, the neighbour above comes later and the one below earlier.
    wrap(earlier, held, grid.first, grid.size)
    wrap(held, earlier, grid.first, grid.size)
    return Turn(held, earlier, new, choices, chances, ahead)


@phase
def update_all(grid: Grid, turn: Turn, tables: Tables, way: int, counts: Table) -> None:
    """Write the new strategies, and count them."""
    if way == BY_BARS:  # so that each way gets a loop without the others' branches
        _update_all(grid, turn, tables, BY_BARS, counts)
    elif way == BY_CHANCES:
        _update_all(grid, turn, tables, BY_CHANCES, counts)
    else:
        _update_all(grid, turn, tables, BY_THE_BEST, counts)


@helper
def _update_all(grid: Grid, turn: Turn, tables: Tables, way: int, counts: Table) -> None:
    bounds = table_of(tables.small[SURELY], 64), table_of(tables.small[PERHAPS], 64)
    cells, counts[1], counts[2], counts[3] = len(grid.inside), 0, 0, 0
    for start in range(0, cells, STRETCH):
        ones = twos = threes = zeros()
        for cell in range(start, min(cells, start + STRETCH), LANES):
            new = _update_vector(grid, turn, bounds, way, cell)
            ones = ones + where(new == 1, 1, 0)
            twos = twos + where(new == 2, 1, 0)
            threes = threes + where(new == 3, 1, 0)
        counts[1] += total(ones)
        counts[2] += total(twos)
        counts[3] += total(threes)
    counts[0] = grid.size**2 - counts[1] - counts[2] - counts[3]


@helper
def _update_vector(grid: Grid, turn: Turn, bounds: Any, way: int, cell: int) -> Any:
    at, levels = grid.first + cell, grid.planes[LEVEL]
    choice, chance = load(turn.choices, cell), load(turn.chances, cell)
    for line in range(0, 2 * LANES, 64):  # the draw cache is too large to stay close by
        prefetch(turn.choices, turn.ahead + 2 * cell + line)
    level, around = load(levels, at), next_door(grid, levels, levels, at)
    side = _first_best(around) if way == BY_THE_BEST else choice
    other = _looked_at(side, around)
    own = load(turn.held, at)
    shown = _looked_at(side, next_door(grid, turn.earlier, turn.held, at))

    if way == BY_THE_BEST:
        copying = other > level
    elif way == BY_BARS:
        copying = difference(other, level, -128, 127) > chance
    else:
        lead = difference(other, level, -EVEN, EVEN - 1) + EVEN
        copying, perhaps = chance < look_up(bounds[0], lead), chance <= look_up(bounds[1], lead)
        store_bits(grid.doubts, cell, (copying ^ perhaps) & (choice < 0) & (shown != own))

    new = where(choice < 0, where(copying, shown, own), choice)
    store(turn.new, at, new)
    return new


@helper
def _looked_at(side: Any, around: Any) -> Any:
    """Of four vectors, the one that the low two bits of `side` name."""
    odd, upper = shifted(side, 7) < 0, shifted(side, 6) < 0
    return where(upper, where(odd, around[3], around[2]), where(odd, around[1], around[0]))


@helper
def _first_best(around: Any) -> Any:
    side, best = zeros(), around[0]
    for number, level in ((1, around[1]), (2, around[2]), (3, around[3])):
        side, best = where(level > best, number, side), where(level > best, level, best)
    return side


@phase
def judge(
    grid: Grid, turn: Turn, settings: Settings, key: Any, exact: tuple[Table, Table], counts: Table
) -> None:
    """Settle the doubts one by one, from the whole draw. So far those players have stayed.

    `exact` is the classes' scores, and `Money.known_leads`.
    """
    doubts = grid.doubts
    for group in range(0, len(doubts), 64):
        words = uint64(0)  # a bit for each word with a doubt; a branch for each would be slower
        for i in range(min(64, len(doubts) - group)):
            words |= uint64(doubts[uint64(group + i)] != 0) << uint64(i)
        while words:
            i = group + lowest_bit(words)
            words &= words - uint64(1)
            cells = doubts[uint64(i)]
            while cells:
                _judge_one(grid, turn, settings, key, exact, counts, 64 * i + lowest_bit(cells))
                cells &= cells - uint64(1)


@helper
def _judge_one(
    grid: Grid, turn: Turn, settings: Settings, key: Any, exact: Any, counts: Table, cell: int
) -> None:
    (scores, known_leads), planes = exact, grid.planes
    drawn = word(grid.keys[uint64(cell & 3), uint64(cell >> 2)], key)
    side = int64(drawn) & 3  # above, left, right or below
    step = (grid.size + 2 if (side + 1) & 2 == 0 else 1) * ((side & 2) - 1)
    at, there = uint64(grid.first + cell), uint64(grid.first + cell + step)
    if settings.unit:
        lead = (int64(int8(planes[LEVEL, there])) - int8(planes[LEVEL, at])) * settings.unit
    else:
        lead = scores[planes[CLASS, there]] - scores[planes[CLASS, at]]
    own, shown = turn.held[at], (turn.earlier if side < 2 else turn.held)[there]
    copying = copies(drawn, lead, 4, settings, known_leads)
    turn.new[at] = own + (shown - own) * copying  # a branch would cost more
    counts[own] -= copying
    counts[shown] += copying
