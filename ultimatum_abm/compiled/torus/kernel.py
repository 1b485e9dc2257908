"""Synchronous generations on the lattice, as passes over flat byte arrays.

Layout. A plane has a byte for each cell, row after row, and a border one cell wide that repeats
the far side of the torus. Neighbours are then always at -stride, -1, +1 and +stride. A pass runs
from the first cell to the last straight through the borders, in blocks of 64.

A generation reduces each player to a one-byte class (tables.py), bills the investor, and
updates by two bytes a cell: a die, and the top of the imitation draw. These are cached if
other runs need the same; where scores have a common unit, the second is then the least lead that
copies, and leaves no doubt. A run without chance that meets an earlier lattice repeats its rows.
"""

from typing import Any

from numpy import uint64

from ...simulation.randomness import UPDATE, generation_key
from ...simulation.seen import GENERATION, SPENT
from ..accounts import (
    ALL_READ,
    AMOUNT,
    BILL_HIGH,
    BILL_LOW,
    PAID,
    ROW,
    TUNED,
    WANTED,
    add_to_bill,
    among,
    clear_bill,
    close_generation,
    is_known,
    settle,
)
from ..jit import entry_point, phase
from ..settings import Plane, Settings, Table, Words
from . import passes
from .passes import CLASS, CODE, DICE, LUCK, Buffers
from .tables import CLASSES, KINDS, TALLY, tune


@phase
def draw_up_bill(
    buffers: Buffers, payments: Table, accounts: Table, wanted: Table, generation: int, *own: Any
) -> None:
    """For the user's investor. Most pay one amount, which is counted fastest, as kind 1."""
    tables, tally, row = own
    usual = -1
    for kind in range(CLASSES):
        amount, known = (
            payments[kind, AMOUNT],
            is_known(payments[kind], accounts, generation),
        )
        usual = amount if known and usual < 0 else usual
        tables[KINDS, kind] = 2 if not known else 0 if amount < 0 else 1 if amount == usual else 3
    paid, others = passes.classify(buffers, tables)
    add_to_bill(row, paid, usual)
    if others:
        passes.tally_others(buffers, tables, tally)
        for kind in range(CLASSES):
            if tally[kind] and tables[KINDS, kind] == 2:
                wanted[accounts[WANTED]] = kind
                accounts[WANTED] += 1
            add_to_bill(row, tally[kind], payments[kind, AMOUNT])


@phase
def repeat_cycle(rows: Table, done: int, period: int, accounts: Table) -> int:
    """Repeat the last `period` rows as often as rows and budget allow. Returns the rows done."""
    high = low = 0
    for row in range(done - period + 1, done + 1):
        high, low = high + rows[row, BILL_HIGH], low + rows[row, BILL_LOW]
    while done + period < len(rows) and settle(high, low, accounts):
        for row in range(done + 1, done + 1 + period):
            for column in range(ROW):
                rows[row, column] = rows[row - period, column]
        done += period
    return done


@entry_point
def advance(
    buffer_values: tuple[Any, ...],
    tables: Plane,
    scores: Table,
    cached: Plane,
    setting_values: tuple[Any, ...],
    payment_table: tuple[Table, ...],
    seed: Any,
    elapsed: int,
    rows: Table,
    done: int,
) -> int:
    """Fill a row a generation, after row `done`; row 0 is generation `elapsed`.

    Returns the rows done. It stops early if the run settles or the investor must be asked.
    """
    buffers, settings = (
        Buffers(*buffer_values),
        Settings(*setting_values),
    )  # plain tuples cross faster
    payoffs, payments, accounts, wanted, limits = payment_table
    planes, remembered_at, began = buffers.planes, 0, done
    while done < len(rows) - 1:
        before, row, generation = rows[done], rows[done + 1], elapsed + done + 1
        clear_bill(row)
        passes.wrap(planes[CODE], planes[CODE], buffers.first, buffers.size)
        if settings.own_investor:
            draw_up_bill(
                buffers, payments, accounts, wanted, generation, tables, scores[TALLY], row
            )
            if accounts[WANTED]:
                break
        else:
            add_to_bill(row, passes.classify(buffers, tables)[0], settings.theta)
        rare = among(before, settings.targets) <= settings.most_members
        if not (rare and settle(row[BILL_HIGH], row[BILL_LOW], accounts)):
            clear_bill(row)
        if not accounts[TUNED]:
            tune(payments, payoffs, settings, scores, tables)
            accounts[TUNED] = 1

        dice, luck, in_leads = planes[DICE], planes[LUCK], False
        if generation <= len(cached):
            dice, luck, in_leads = (
                cached[generation - 1, 0],
                cached[generation - 1, 1],
                settings.unit > 0,
            )
        elif not settings.stops_when_fair:
            passes.roll(buffers.keys, seed, generation, settings, dice, luck)
        passes.wrap(planes[CLASS], planes[CLASS], buffers.first, buffers.size)
        if settings.immediate:
            passes.show_mutants(buffers, dice)
        paid = 1 if row[PAID] else 0
        passes.update(buffers, settings, tables, paid, (dice, luck, in_leads), row)
        if not in_leads:
            key = generation_key(seed, uint64(generation), UPDATE)
            passes.judge(buffers, settings, key, scores[paid], limits, row)
        done += 1
        if close_generation(before, row, generation, accounts, settings):
            break

        if settings.stops_when_fair and not accounts[ALL_READ] & (GENERATION | SPENT):
            # Brent's search for a cycle: compare with a lattice remembered ever more seldom.
            if remembered_at and passes.is_remembered(buffers):
                done = remembered_at = repeat_cycle(rows, done, done - remembered_at, accounts)
            elif done - began >= 2 * (remembered_at - began):
                passes.remember(buffers)
                remembered_at = done
    return done


@entry_point
def record(
    keys: Words, seed: Any, setting_values: tuple[Any, ...], search: Any, cached: Plane
) -> None:
    settings = Settings(*setting_values)
    for row in range(len(cached)):
        passes.roll(keys, seed, row + 1, settings, cached[row, 0], cached[row, 1])
        if settings.unit:
            key = generation_key(seed, uint64(row + 1), UPDATE)
            passes.luck_in_leads(keys, key, search, cached[row, 1])
