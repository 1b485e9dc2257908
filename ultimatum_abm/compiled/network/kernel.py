"""Generations on any network, and asynchronous ones anywhere.

Each player has a count of its neighbours by strategy, which is touched only when one of them
changes. Scores are worked out from these.
"""

from typing import Any

from numpy import int32, int64, uint64

from ...simulation import randomness
from ...simulation.randomness import generation_key, scramble
from ..accounts import (
    AMOUNT,
    ASKED_IN,
    BILL_HIGH,
    BILL_LOW,
    PAID,
    STRATEGY,
    USED,
    WANTED,
    add_to_bill,
    among,
    clear_bill,
    close_generation,
    is_known,
    settle,
)
from ..jit import entry_point, phase
from ..settings import Settings, Table
from .passes import (
    ENTRY,
    HELD,
    MOST_ALLIES,
    PLAYED,
    Generation,
    Graph,
    counts_around,
    update_at_once,
    update_one_by_one,
)


@phase
def bill_by_scheme(graph: Graph, settings: Settings, row: Table) -> None:
    """The stock investor's payments has two entries: unpaid, and θ."""
    held, entries, most = graph.strategies[HELD], graph.numbers[ENTRY], graph.numbers[MOST_ALLIES]
    targets, around, paid = int32(settings.targets), graph.around, int32(0)
    a, b, c, d = -(targets & 1), -(targets >> 1 & 1), -(targets >> 2 & 1), -(targets >> 3 & 1)
    for i in range(len(graph.keys)):
        allies = (around[0, i] & a) + (around[1, i] & b) + (around[2, i] & c) + (around[3, i] & d)
        entries[i] = (int32(allies) <= most[i]) & (int32(targets >> (held[i] & 3)) & 1 != 0)
        paid = int32(paid + entries[i])
    add_to_bill(row, int64(paid), settings.theta)


@phase
def bill_by_payments(
    graph: Graph, payment_table: tuple[Table, ...], generation: int, row: Table
) -> None:
    _, payments, accounts, wanted, _ = payment_table
    held, mask = graph.strategies[HELD], len(graph.slots) - 1
    if accounts[USED] + len(graph.keys) >= len(
        payments
    ):  # forget it all, so that memory is bounded
        accounts[USED] = 0
        for slot in range(len(graph.slots)):
            graph.slots[slot] = 0
    for i in range(len(graph.keys)):
        near = counts_around(graph, i)
        mixed = (((near[0] * 4099 + near[1]) * 4099 + near[2]) * 4099 + near[3]) * 4 + held[i]
        slot = int64(scramble(uint64(mixed)) >> uint64(1)) & mask
        while True:
            if not graph.slots[slot]:
                graph.slots[slot] = accounts[USED] = accounts[USED] + 1
                entry = payments[accounts[USED]]
                entry[0], entry[1], entry[2], entry[3] = near[0], near[1], near[2], near[3]
                entry[STRATEGY], entry[ASKED_IN] = held[i], 0
            entry = payments[graph.slots[slot]]
            alike = entry[0] == near[0] and entry[1] == near[1] and entry[2] == near[2]
            if alike and entry[3] == near[3] and entry[STRATEGY] == held[i]:
                break
            slot = (slot + 1) & mask
        graph.numbers[ENTRY, i] = graph.slots[slot]
        if not is_known(entry, accounts, generation):
            entry[ASKED_IN] = generation  # as it will be before we go on
            wanted[accounts[WANTED]] = graph.slots[slot]
            accounts[WANTED] += 1
        add_to_bill(row, 1, entry[AMOUNT])


@entry_point
def advance(
    graph_values: tuple[Any, ...],
    setting_values: tuple[Any, ...],
    payment_table: tuple[Table, ...],
    seed: Any,
    elapsed: int,
    rows: Table,
    done: int,
) -> int:
    """As `kernel.advance`."""
    graph, settings = Graph(*graph_values), Settings(*setting_values)
    payoffs, payments, accounts, _, limits = payment_table
    held = graph.strategies[HELD]
    while done < len(rows) - 1:
        before, row, generation = rows[done], rows[done + 1], elapsed + done + 1
        for strategy in range(4):
            row[strategy] = before[strategy]
            for i in range(len(graph.keys) if graph.complete else 0):
                graph.around[strategy, i] = before[strategy] - (held[i] == strategy)
        clear_bill(row)
        if settings.own_investor:
            bill_by_payments(graph, payment_table, generation, row)
            if accounts[WANTED]:
                break
        elif among(before, settings.targets) <= settings.most_members:
            bill_by_scheme(graph, settings, row)
        if not settle(row[BILL_HIGH], row[BILL_LOW], accounts):
            clear_bill(row)

        for i in range(len(graph.keys)):
            graph.strategies[PLAYED, i] = held[i]
        update_key = generation_key(seed, uint64(generation), randomness.UPDATE)
        mutant_key = generation_key(seed, uint64(generation), randomness.STRATEGY)
        pick_key = generation_key(seed, uint64(generation), randomness.NEIGHBOUR)
        now = Generation(payoffs, payments, limits, row, row[PAID] > 0, update_key, mutant_key)
        if settings.asynchronous:
            turn_key = generation_key(seed, uint64(generation), randomness.TURN)
            update_one_by_one(graph, settings, now, pick_key, turn_key)
        else:
            update_at_once(graph, settings, now, pick_key)
        done += 1
        if close_generation(before, row, generation, accounts, settings):
            break
    return done
