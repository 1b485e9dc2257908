"""The first half of a generation on the lattice: the games, and the investor's bill."""

from typing import Any

import numpy as np
from numpy import uint64

from ..accounts import AMOUNT, WANTED, Money, add_to_bill, is_known
from ..jit import helper, phase
from ..settings import Plane, Table
from ..vectors import (
    LANES,
    STRETCH,
    bits,
    count_bits,
    load,
    look_up,
    lowest_bit,
    shifted,
    store,
    table_of,
    total,
    where,
    zeros,
)
from .planes import CLASS, LEVEL, Grid, like_stretch, next_door
from .tables import CLASSES, FEES, FIRST_TERMS, SCHEME, TALLY, TERMS, Tables

# What a class is paid takes two bits, so the four strategies share a byte and the table is short.
USUAL_FEE, OTHER_FEE = 0x0F, 0xF0  # each has a bit for each strategy
_OWN_BITS = np.array([0x11, 0x22, 0x44, 0x88] * 4, np.uint8)


@phase
def add_up(grid: Grid, tables: Tables, sums: Plane, bonus: int) -> int:
    """Write each player's sum over its four games, and return how many the scheme chooses.

    Those also get `bonus`. tables.py explains what is summed.
    """
    held, cells, chosen = grid.planes[grid.latest[0]], len(grid.inside), 0
    first, others = table_of(tables.small[FIRST_TERMS], 16), table_of(tables.small[TERMS], 16)
    scheme = table_of(tables.small[SCHEME], 16)
    for start in range(0, cells, STRETCH):
        tally, inside = zeros(), grid.inside[like_stretch(grid, start) :]
        for cell in range(start, min(cells, start + STRETCH), LANES):
            at = grid.first + cell
            own, around = shifted(load(held, at), 2), next_door(grid, held, held, at)
            pairs = own | around[0], own | around[1], own | around[2], own | around[3]
            is_chosen = _over_pairs(scheme, scheme, pairs) < 0
            store(sums, at, _over_pairs(first, others, pairs) + where(is_chosen, bonus, 0))
            tally = tally - where(is_chosen, load(inside, cell - start), 0)  # all bits set is -1
        chosen += total(tally)
    return chosen


@helper
def _over_pairs(first: Any, others: Any, pairs: Any) -> Any:
    half = look_up(first, pairs[0]) + look_up(others, pairs[1])
    return half + (look_up(others, pairs[2]) + look_up(others, pairs[3]))


@phase
def level_by_class(grid: Grid, levels: Plane) -> None:
    """Write the level of every cell's class, on the border too."""
    classes, table = grid.planes[CLASS], table_of(levels, 256)
    for at in range(0, len(classes), LANES):
        store(grid.planes[LEVEL], at, look_up(table, load(classes, at)))


@phase
def bill_by_class(grid: Grid, tables: Tables, money: Money, generation: int, row: Table) -> None:
    """For a user's investor. The classes that it must still be asked about go into `wanted`.

    Most investors pay one amount, so the players who get the first known one are counted fastest.
    """
    payments, accounts, wanted = money.payments, money.accounts, money.wanted
    fees, tally, usual = tables.small[FEES], tables.large[TALLY], -1
    for around in range(64):
        fees[around] = 0
    for each in range(CLASSES):
        amount, known = payments[each, AMOUNT], is_known(payments[each], accounts, generation)
        usual = amount if known and usual < 0 else usual
        if amount >= 0 or not known:
            fee = USUAL_FEE if known and amount == usual else OTHER_FEE
            fees[each % 64] |= fee & _OWN_BITS[each // 64]
    players, any_others = _count_usual(grid, fees)
    add_to_bill(row, players, usual)
    if any_others:
        _tally_others(grid, tally)
        for each in range(CLASSES):
            if tally[each] and not is_known(payments[each], accounts, generation):
                wanted[accounts[WANTED]] = each
                accounts[WANTED] += 1
            add_to_bill(row, tally[each], payments[each, AMOUNT])


@phase
def _count_usual(grid: Grid, fees: Plane) -> tuple[int, bool]:
    """Also writes each player's fee into the LEVEL plane, which is free until the bill is made."""
    held, classes, cells = grid.planes[grid.latest[0]], grid.planes[CLASS], len(grid.inside)
    table, own_bits, players, met = table_of(fees, 64), table_of(_OWN_BITS, 16), 0, zeros()
    for start in range(0, cells, STRETCH):
        tally, inside = zeros(), grid.inside[like_stretch(grid, start) :]
        for cell in range(start, min(cells, start + STRETCH), LANES):
            at = grid.first + cell
            fee = look_up(table, load(classes, at) & 63) & look_up(own_bits, load(held, at))
            fee = fee & load(inside, cell - start)
            store(grid.planes[LEVEL], at, fee)
            tally, met = tally + where(fee & USUAL_FEE != 0, 1, 0), met | fee
        players += total(tally)
    return players, total(met & OTHER_FEE) > 0


@phase
def _tally_others(grid: Grid, tally: Table) -> None:
    """Count by class. The commonest of last time is counted by vectors, and the rest one by one."""
    classes, commonest, alike = grid.planes[CLASS], 0, 0
    for each in range(CLASSES):
        commonest = each if tally[each] > tally[commonest] else commonest
    for each in range(CLASSES):
        tally[each] = 0
    for at in range(grid.first, grid.first + len(grid.inside), LANES):
        others = bits(load(grid.planes[LEVEL], at) & OTHER_FEE != 0)
        common = others & bits(load(classes, at) == commonest)
        alike, others = alike + count_bits(common), others ^ common
        while others:
            tally[classes[uint64(at + lowest_bit(others))]] += 1
            others &= others - uint64(1)
    tally[commonest] = alike
