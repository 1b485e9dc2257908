"""How players on a network score and update. kernel.py calls these in order."""

from typing import Any, NamedTuple

import numpy as np
from numpy import int32, int64, uint32, uint64
from numpy.typing import NDArray

from ...game import averaged
from ...simulation.randomness import divides_four, mutation_draw, word
from .. import rules
from ..accounts import AMOUNT
from ..jit import helper, phase
from ..rules import below, earnings, one_of
from ..settings import DETERMINISTIC, Plane, Settings, Table, Words
from ..vectors import LANES, bits, count_bits, load, lowest_bit

Numbers = NDArray[np.int32]
HELD, PLAYED, SHOWN, FATE, BYTE_ROWS = range(5)  # each padded to whole vectors
UNPAID_SINCE = SHOWN  # under the asynchronous schedule: it changed strategy, and lost its payment
DEGREE, MOST_ALLIES, ENTRY, PICK, NUMBER_ROWS = range(5)
STAYS, IMITATES, MUTATES = range(3)  # fates


class Graph(NamedTuple):
    offsets: Numbers
    targets: Numbers
    complete: int  # then there are no lists, and the census stands in for the counts
    strategies: Plane
    around: Numbers  # by strategy and player
    scores: Table
    numbers: Numbers
    keys: Words
    slots: Numbers  # a hash table of the payments's entries


class Generation(NamedTuple):
    """A generation in progress."""

    payoffs: Table
    payments: Table
    limits: Table
    census: Table
    paying: bool
    update_key: Any
    mutant_key: Any


@helper
def neighbour(graph: Graph, player: int, position: int) -> int:
    if graph.complete:
        return position + (position >= player)
    return int64(graph.targets[uint64(graph.offsets[uint64(player)] + position)])


@helper
def score(graph: Graph, settings: Settings, now: Generation, player: int) -> int:
    """At this moment. A synchronous generation has them all worked out beforehand."""
    at = uint64(player)
    if not settings.asynchronous:
        return graph.scores[at]
    own, c = graph.strategies[HELD, at], now.census
    around = counts_around(graph, at)
    if graph.complete:
        around = c[0] - (own == 0), c[1] - (own == 1), c[2] - (own == 2), c[3] - (own == 3)
    earned = earnings(own, around, now.payoffs, settings)
    if now.paying and not graph.strategies[UNPAID_SINCE, at]:
        earned += max(0, now.payments[uint64(graph.numbers[ENTRY, at]), AMOUNT])
    return earned


@helper
def counts_around(graph: Graph, at: Any) -> tuple[int, int, int, int]:
    near = graph.around
    return int64(near[0, at]), int64(near[1, at]), int64(near[2, at]), int64(near[3, at])


@phase
def score_all(graph: Graph, settings: Settings, now: Generation) -> None:
    """As `earnings` and the payment, in loops that vectorise."""
    held, scores, entries = graph.strategies[HELD], graph.scores, graph.numbers[ENTRY]
    p = now.payoffs
    rows = (
        (p[0, 0], p[0, 1], p[0, 2], p[0, 3], p[0, 0] * settings.self_play),
        (p[1, 0], p[1, 1], p[1, 2], p[1, 3], p[1, 1] * settings.self_play),
        (p[2, 0], p[2, 1], p[2, 2], p[2, 3], p[2, 2] * settings.self_play),
        (p[3, 0], p[3, 1], p[3, 2], p[3, 3], p[3, 3] * settings.self_play),
    )
    for i in range(len(scores)):
        upper, lower = rows[3] if held[i] == 3 else rows[2], rows[1] if held[i] == 1 else rows[0]
        own, near = upper if held[i] >= 2 else lower, counts_around(graph, i)
        scores[i] = (
            own[0] * near[0] + own[1] * near[1] + own[2] * near[2] + own[3] * near[3] + own[4]
        )
    if settings.averaged:
        for i in range(len(scores)):
            scores[i] = averaged(scores[i], max(1, graph.numbers[DEGREE, i] + settings.self_play))
    if now.paying and settings.own_investor:
        for i in range(len(scores)):
            scores[i] += max(0, now.payments[uint64(entries[i]), AMOUNT])
    elif now.paying:
        for i in range(len(scores)):
            scores[i] += settings.theta if entries[i] else 0


@phase
def best_neighbour(graph: Graph, settings: Settings, now: Generation, player: int) -> int:
    best, most = player, -(2**63)
    for position in range(graph.numbers[DEGREE, player]):
        other = neighbour(graph, player, position)
        earned = score(graph, settings, now, other)
        if earned > most:
            best, most = other, earned
    return best


@helper
def mutant(graph: Graph, settings: Settings, now: Generation, turn: int) -> int:
    key = graph.keys[uint64(turn)]
    return one_of(settings.strategies, word(key, now.update_key), key, now.mutant_key)


@helper
def copies(
    graph: Graph, settings: Settings, now: Generation, turn: Any, player: Any, other: Any, lead: int
) -> bool:
    if settings.update == DETERMINISTIC:
        return lead > 0
    degree = max(graph.numbers[DEGREE, uint64(player)], graph.numbers[DEGREE, uint64(other)])
    drawn = word(graph.keys[uint64(turn)], now.update_key)
    return rules.copies(drawn, lead, int64(degree), settings, now.limits)


@helper
def adopt(graph: Graph, player: int, new: int) -> None:
    old = graph.strategies[HELD, uint64(player)]
    graph.strategies[HELD, uint64(player)] = new
    if not graph.complete:
        for link in range(graph.offsets[uint64(player)], graph.offsets[uint64(player + 1)]):
            other = uint64(graph.targets[uint64(link)])
            graph.around[old, other] -= 1
            graph.around[uint64(new), other] += 1


@phase
def roll(graph: Graph, settings: Settings, key: Any, pick_key: Any) -> None:
    """Who mutates, and whom the rest look at. The first loop is `one_of` without branches."""
    degrees, picks, fates = graph.numbers[DEGREE], graph.numbers[PICK], graph.strategies[FATE]
    limit, spare = uint32(settings.mutation_limit), False
    for i in range(len(picks)):
        drawn, degree = word(graph.keys[i], key), uint32(degrees[i])
        product = uint64(word(graph.keys[i], pick_key)) * uint64(degree)
        by_bits = int32(drawn & uint32(3) & uint32(degree - uint32(1)))
        picks[i] = by_bits if divides_four(degree) else int32(product >> uint64(32))
        spare |= uint32(product) < degree
        fates[i] = MUTATES if mutation_draw(drawn) < limit else IMITATES * (degree > 0)
    for i in range(len(picks) if spare else 0):
        picks[i] = one_of(int64(degrees[i]), word(graph.keys[i], key), graph.keys[i], pick_key)
    if graph.complete:
        for i in range(len(picks)):
            picks[i] += picks[i] >= i
        return
    last = int32(len(graph.targets) - 1)  # a player with no neighbours may look anywhere
    for i in range(len(picks)):
        picks[i] = min(last, int32(graph.offsets[i] + picks[i]))
    for i in range(len(picks)):
        picks[i] = graph.targets[uint32(picks[i])]


@phase
def pick_the_best(graph: Graph, settings: Settings, now: Generation) -> None:
    held, picks = graph.strategies[HELD], graph.numbers[PICK]
    if graph.complete:  # all have one best neighbour, and that one has none better
        best = best_neighbour(graph, settings, now, 0)
        best = best if graph.scores[best] > graph.scores[0] else 0
        for i in range(len(picks)):
            picks[i] = best
        return
    for i in range(len(picks)):
        if settings.immediate or graph.around[held[i], i] < graph.numbers[DEGREE, i]:
            picks[i] = best_neighbour(graph, settings, now, i)


@phase
def show(graph: Graph, settings: Settings, now: Generation) -> None:
    """The strategy that each player would take."""
    held, shown, fates = graph.strategies[HELD], graph.strategies[SHOWN], graph.strategies[FATE]
    picks = graph.numbers[PICK]
    for i in range(len(picks)):
        shown[i] = held[uint32(picks[i])]
    for block in range(0, len(held), LANES):
        flagged = bits(load(fates, block) == MUTATES)
        while flagged:
            player = block + lowest_bit(flagged)
            shown[uint64(player)] = mutant(graph, settings, now, player)
            flagged &= flagged - uint64(1)
    for i in range(len(picks) if settings.immediate else 0):
        if fates[i] == IMITATES and picks[i] < i and fates[picks[i]] == MUTATES:
            shown[i] = shown[picks[i]]


@phase
def decide(graph: Graph, settings: Settings, now: Generation) -> None:
    """Whether each imitator copies. Most look at a neighbour of their own strategy."""
    held, shown, fates = graph.strategies[HELD], graph.strategies[SHOWN], graph.strategies[FATE]
    picks, scores = graph.numbers[PICK], graph.scores
    for block in range(0, len(held), LANES):
        flagged = bits((load(shown, block) != load(held, block)) & (load(fates, block) == IMITATES))
        while flagged:
            player = uint64(block + lowest_bit(flagged))
            other = uint32(picks[player])
            lead = scores[other] - scores[player]
            fates[player] = copies(graph, settings, now, player, player, other, lead)
            flagged &= flagged - uint64(1)


@phase
def update_at_once(graph: Graph, settings: Settings, now: Generation, pick_key: Any) -> None:
    held, shown, fates = graph.strategies[HELD], graph.strategies[SHOWN], graph.strategies[FATE]
    picks = graph.numbers[PICK]
    score_all(graph, settings, now)
    roll(graph, settings, now.update_key, pick_key)
    if settings.update == DETERMINISTIC:
        pick_the_best(graph, settings, now)
    show(graph, settings, now)
    decide(graph, settings, now)
    for block in range(0, len(held), LANES):
        flagged = bits((load(shown, block) != load(held, block)) & (load(fates, block) != STAYS))
        while flagged:
            changer = block + lowest_bit(flagged)
            adopt(graph, changer, int64(shown[uint64(changer)]))
            flagged &= flagged - uint64(1)
    now.census[0] = len(picks)  # the padding holds strategy 0 too
    for strategy in range(1, 4):
        holders = 0
        for block in range(0, len(held), LANES):
            holders += count_bits(bits(load(held, block) == strategy))
        now.census[strategy], now.census[0] = holders, now.census[0] - holders


@phase
def update_one_by_one(
    graph: Graph, settings: Settings, now: Generation, pick_key: Any, turn_key: Any
) -> None:
    held = graph.strategies[HELD]
    for player in range(len(graph.keys)):
        graph.strategies[UNPAID_SINCE, player] = 0
    for turn in range(len(graph.keys)):
        key = graph.keys[turn]
        player, drawn = below(len(graph.keys), key, turn_key), word(key, now.update_key)
        degree, new = int64(graph.numbers[DEGREE, player]), int64(held[player])
        if mutation_draw(drawn) < settings.mutation_limit:
            new = mutant(graph, settings, now, turn)
        elif degree:
            if settings.update == DETERMINISTIC:
                other = best_neighbour(graph, settings, now, player)
            else:
                other = neighbour(graph, player, one_of(degree, drawn, key, pick_key))
            if held[other] != new:
                lead = score(graph, settings, now, other) - score(graph, settings, now, player)
                if copies(graph, settings, now, turn, player, other, lead):
                    new = int64(held[other])
        if new != held[player]:
            now.census[held[player]] -= 1
            now.census[new] += 1
            adopt(graph, player, new)
            graph.strategies[UNPAID_SINCE, player] = 1
