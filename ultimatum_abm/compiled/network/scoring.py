"""The investor's bill on a network, and a player's score."""

from typing import Any

from numpy import int32, int64, uint32, uint64

from ...game import averaged
from ...simulation.randomness import scramble
from ..accounts import AMOUNT, ASKED_IN, STRATEGY, USED, WANTED, Money, add_to_bill, is_known
from ..jit import helper, phase
from ..rules import earnings
from ..settings import Settings, Table
from .graph import CHANGED, DEGREE, ENTRY, HELD, MOST_ALLIES, Generation, Graph, counts_around


@phase
def bill_by_scheme(graph: Graph, settings: Settings, row: Table) -> None:
    """The built-in investor's payment table has two rows: unpaid, and θ."""
    held, entries, most = graph.small[HELD], graph.numbers[ENTRY], graph.numbers[MOST_ALLIES]
    targets, around, paid = int32(settings.targets), graph.around, int32(0)
    a, b, c, d = -(targets & 1), -(targets >> 1 & 1), -(targets >> 2 & 1), -(targets >> 3 & 1)
    for i in range(len(graph.keys)):
        allies = (around[0, i] & a) + (around[1, i] & b)
        allies += (around[2, i] & c) + (around[3, i] & d)
        entries[i] = (int32(allies) <= most[i]) & (int32(targets >> (held[i] & 3)) & 1 != 0)
        paid = int32(paid + entries[i])
    add_to_bill(row, int64(paid), settings.theta)


@phase
def bill_by_situation(graph: Graph, money: Money, generation: int, row: Table) -> None:
    """For a user's investor. The situations that it must still be asked about go into `wanted`."""
    payments, accounts, wanted = money.payments, money.accounts, money.wanted
    if accounts[USED] + len(graph.keys) >= len(payments):  # forget all, so that memory is bounded
        accounts[USED] = 0
        for slot in range(len(graph.slots)):
            graph.slots[slot] = 0
    for player in range(len(graph.keys)):
        entry = graph.numbers[ENTRY, player] = _entry_of(graph, payments, accounts, player)
        if not is_known(payments[entry], accounts, generation):
            payments[entry, ASKED_IN] = generation  # as it will be before we go on
            wanted[accounts[WANTED]] = entry
            accounts[WANTED] += 1
        add_to_bill(row, 1, payments[entry, AMOUNT])


@helper
def _entry_of(graph: Graph, payments: Table, accounts: Table, player: int) -> int:
    """The row of the payment table for a player's situation, which is added if it is new."""
    near, own, mask = counts_around(graph, player), graph.small[HELD, player], len(graph.slots) - 1
    mixed = (((near[0] * 4099 + near[1]) * 4099 + near[2]) * 4099 + near[3]) * 4 + own
    slot = int64(scramble(uint64(mixed)) >> uint64(1)) & mask
    while graph.slots[slot]:
        known = payments[graph.slots[slot]]
        if (known[0], known[1], known[2], known[3]) == near and known[STRATEGY] == own:
            return graph.slots[slot]
        slot = (slot + 1) & mask
    graph.slots[slot] = accounts[USED] = accounts[USED] + 1
    new = payments[accounts[USED]]
    new[0], new[1], new[2], new[3] = near
    new[STRATEGY], new[ASKED_IN] = own, 0
    return accounts[USED]


@phase
def score_all(graph: Graph, settings: Settings, now: Generation) -> None:
    """Fill `graph.scores`: as `earnings` and the payment, but with no branch in any loop."""
    held, scores, entries = graph.small[HELD], graph.scores, graph.numbers[ENTRY]
    p = now.payoffs
    rows = (
        (p[0, 0], p[0, 1], p[0, 2], p[0, 3], p[0, 0] * settings.self_play),
        (p[1, 0], p[1, 1], p[1, 2], p[1, 3], p[1, 1] * settings.self_play),
        (p[2, 0], p[2, 1], p[2, 2], p[2, 3], p[2, 2] * settings.self_play),
        (p[3, 0], p[3, 1], p[3, 2], p[3, 3], p[3, 3] * settings.self_play),
    )
    for i in range(len(scores)):
        own, near = row_of(rows, held[i]), counts_around(graph, i)
        scores[i] = own[0] * near[0] + own[1] * near[1] + own[2] * near[2] + own[3] * near[3]
        scores[i] += own[4]
    for i in range(len(scores) if settings.averaged else 0):
        scores[i] = averaged(scores[i], max(1, graph.numbers[DEGREE, i] + settings.self_play))
    if now.paying and settings.own_investor:
        for i in range(len(scores)):
            scores[i] += max(0, now.payments[uint32(entries[i]), AMOUNT])
    elif now.paying:
        for i in range(len(scores)):
            scores[i] += settings.theta if entries[i] else 0


@helper
def row_of(rows: Any, strategy: Any) -> Any:
    """`rows[strategy]`, in a way that vectorises."""
    upper, lower = rows[3] if strategy == 3 else rows[2], rows[1] if strategy == 1 else rows[0]
    return upper if strategy >= 2 else lower


@helper
def score_now(graph: Graph, settings: Settings, now: Generation, player: Any) -> int:
    """A player's score at this moment of an asynchronous generation, with any payment."""
    at, around = uint64(player), counts_around(graph, player)
    own, c = graph.small[HELD, at], now.census
    if graph.complete:
        around = c[0] - (own == 0), c[1] - (own == 1), c[2] - (own == 2), c[3] - (own == 3)
    earned = earnings(own, around, now.payoffs, settings)
    if now.paying:
        amount = now.payments[uint32(graph.numbers[ENTRY, at]), AMOUNT]
        earned += (amount - (amount >> 63)) * (1 - graph.small[CHANGED, at])  # UNPAID, -1, gives 0
    return earned
