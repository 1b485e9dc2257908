"""How players on a network score and update. network_kernel.py calls these in order."""

from typing import Any, NamedTuple

import numpy as np
from numpy import int32, int64, uint32, uint64
from numpy.typing import NDArray

from ..game import averaged
from ..simulation.randomness import divides_four, mutation_draw, word
from . import common
from .common import Plane, Settings, Table, Words
from .jit import helper, phase
from .vectors import LANES, bits, count_bits, load, lowest_bit

Numbers = NDArray[np.int32]
HELD, PLAYED, SHOWN, FATE, BYTE_ROWS = range(5)  # each padded to whole vectors
UNPAID_SINCE = SHOWN  # under the asynchronous schedule: it changed strategy, and lost its payment
DEGREE, MOST_ALLIES, ENTRY, PICK, NUMBER_ROWS = range(5)
STAYS, IMITATES, MUTATES = range(3)  # fates


class Web(NamedTuple):
    offsets: Numbers
    targets: Numbers
    complete: int  # then there are no lists, and the census stands in for the counts
    strategies: Plane
    around: Numbers  # by strategy and player
    scores: Table
    numbers: Numbers
    keys: Words
    slots: Numbers  # a hash table of the ledger's entries


class Game(NamedTuple):
    """A generation in progress."""

    payoffs: Table
    ledger: Table
    limits: Table
    census: Table
    paying: bool
    update_key: Any
    mutant_key: Any


@helper
def neighbour(web: Web, player: int, position: int) -> int:
    if web.complete:
        return position + (position >= player)
    return int64(web.targets[uint64(web.offsets[uint64(player)] + position)])


@helper
def score(web: Web, settings: Settings, game: Game, player: int) -> int:
    """At this moment. A synchronous generation has them all worked out beforehand."""
    at = uint64(player)
    if not settings.asynchronous:
        return web.scores[at]
    own, c = web.strategies[HELD, at], game.census
    around = counts_around(web, at)
    if web.complete:
        around = c[0] - (own == 0), c[1] - (own == 1), c[2] - (own == 2), c[3] - (own == 3)
    earned = common.earnings(own, around, game.payoffs, settings)
    if game.paying and not web.strategies[UNPAID_SINCE, at]:
        earned += max(0, game.ledger[uint64(web.numbers[ENTRY, at]), common.AMOUNT])
    return earned


@helper
def counts_around(web: Web, at: Any) -> tuple[int, int, int, int]:
    near = web.around
    return int64(near[0, at]), int64(near[1, at]), int64(near[2, at]), int64(near[3, at])


@phase
def score_all(web: Web, settings: Settings, game: Game) -> None:
    """As `common.earnings` and the payment, in loops that vectorise."""
    held, scores, entries = web.strategies[HELD], web.scores, web.numbers[ENTRY]
    p = game.payoffs
    rows = (
        (p[0, 0], p[0, 1], p[0, 2], p[0, 3], p[0, 0] * settings.self_play),
        (p[1, 0], p[1, 1], p[1, 2], p[1, 3], p[1, 1] * settings.self_play),
        (p[2, 0], p[2, 1], p[2, 2], p[2, 3], p[2, 2] * settings.self_play),
        (p[3, 0], p[3, 1], p[3, 2], p[3, 3], p[3, 3] * settings.self_play),
    )
    for i in range(len(scores)):
        upper, lower = rows[3] if held[i] == 3 else rows[2], rows[1] if held[i] == 1 else rows[0]
        own, near = upper if held[i] >= 2 else lower, counts_around(web, i)
        scores[i] = (
            own[0] * near[0] + own[1] * near[1] + own[2] * near[2] + own[3] * near[3] + own[4]
        )
    if settings.averaged:
        for i in range(len(scores)):
            scores[i] = averaged(scores[i], max(1, web.numbers[DEGREE, i] + settings.self_play))
    if game.paying and settings.own_investor:
        for i in range(len(scores)):
            scores[i] += max(0, game.ledger[uint64(entries[i]), common.AMOUNT])
    elif game.paying:
        for i in range(len(scores)):
            scores[i] += settings.theta if entries[i] else 0


@phase
def best_neighbour(web: Web, settings: Settings, game: Game, player: int) -> int:
    best, most = player, -(2**63)
    for position in range(web.numbers[DEGREE, player]):
        other = neighbour(web, player, position)
        earned = score(web, settings, game, other)
        if earned > most:
            best, most = other, earned
    return best


@helper
def mutant(web: Web, settings: Settings, game: Game, turn: int) -> int:
    key = web.keys[uint64(turn)]
    return common.one_of(settings.strategies, word(key, game.update_key), key, game.mutant_key)


@helper
def copies(
    web: Web, settings: Settings, game: Game, turn: Any, player: Any, other: Any, lead: int
) -> bool:
    if settings.update == common.DETERMINISTIC:
        return lead > 0
    degree = max(web.numbers[DEGREE, uint64(player)], web.numbers[DEGREE, uint64(other)])
    drawn = word(web.keys[uint64(turn)], game.update_key)
    return common.copies(drawn, lead, int64(degree), settings, game.limits)


@helper
def adopt(web: Web, player: int, new: int) -> None:
    old = web.strategies[HELD, uint64(player)]
    web.strategies[HELD, uint64(player)] = new
    if not web.complete:
        for link in range(web.offsets[uint64(player)], web.offsets[uint64(player + 1)]):
            other = uint64(web.targets[uint64(link)])
            web.around[old, other] -= 1
            web.around[uint64(new), other] += 1


@phase
def roll(web: Web, settings: Settings, key: Any, pick_key: Any) -> None:
    """Who mutates, and whom the rest look at. The first loop is `one_of` without branches."""
    degrees, picks, fates = web.numbers[DEGREE], web.numbers[PICK], web.strategies[FATE]
    limit, spare = uint32(settings.mutation_limit), False
    for i in range(len(picks)):
        drawn, degree = word(web.keys[i], key), uint32(degrees[i])
        product = uint64(word(web.keys[i], pick_key)) * uint64(degree)
        by_bits = int32(drawn & uint32(3) & uint32(degree - uint32(1)))
        picks[i] = by_bits if divides_four(degree) else int32(product >> uint64(32))
        spare |= uint32(product) < degree
        fates[i] = MUTATES if mutation_draw(drawn) < limit else IMITATES * (degree > 0)
    for i in range(len(picks) if spare else 0):
        picks[i] = common.one_of(int64(degrees[i]), word(web.keys[i], key), web.keys[i], pick_key)
    if web.complete:
        for i in range(len(picks)):
            picks[i] += picks[i] >= i
        return
    last = int32(len(web.targets) - 1)  # a player with no neighbours may look anywhere
    for i in range(len(picks)):
        picks[i] = min(last, int32(web.offsets[i] + picks[i]))
    for i in range(len(picks)):
        picks[i] = web.targets[uint32(picks[i])]


@phase
def pick_the_best(web: Web, settings: Settings, game: Game) -> None:
    held, picks = web.strategies[HELD], web.numbers[PICK]
    if web.complete:  # all have one best neighbour, and that one has none better
        best = best_neighbour(web, settings, game, 0)
        best = best if web.scores[best] > web.scores[0] else 0
        for i in range(len(picks)):
            picks[i] = best
        return
    for i in range(len(picks)):
        if settings.immediate or web.around[held[i], i] < web.numbers[DEGREE, i]:
            picks[i] = best_neighbour(web, settings, game, i)


@phase
def show(web: Web, settings: Settings, game: Game) -> None:
    """The strategy that each player would take."""
    held, shown, fates = web.strategies[HELD], web.strategies[SHOWN], web.strategies[FATE]
    picks = web.numbers[PICK]
    for i in range(len(picks)):
        shown[i] = held[uint32(picks[i])]
    for block in range(0, len(held), LANES):
        flagged = bits(load(fates, block) == MUTATES)
        while flagged:
            player = block + lowest_bit(flagged)
            shown[uint64(player)] = mutant(web, settings, game, player)
            flagged &= flagged - uint64(1)
    for i in range(len(picks) if settings.immediate else 0):
        if fates[i] == IMITATES and picks[i] < i and fates[picks[i]] == MUTATES:
            shown[i] = shown[picks[i]]


@phase
def decide(web: Web, settings: Settings, game: Game) -> None:
    """Whether each imitator copies. Most look at a neighbour of their own strategy."""
    held, shown, fates = web.strategies[HELD], web.strategies[SHOWN], web.strategies[FATE]
    picks, scores = web.numbers[PICK], web.scores
    for block in range(0, len(held), LANES):
        flagged = bits((load(shown, block) != load(held, block)) & (load(fates, block) == IMITATES))
        while flagged:
            player = uint64(block + lowest_bit(flagged))
            other = uint32(picks[player])
            lead = scores[other] - scores[player]
            fates[player] = copies(web, settings, game, player, player, other, lead)
            flagged &= flagged - uint64(1)


@phase
def update_at_once(web: Web, settings: Settings, game: Game, pick_key: Any) -> None:
    held, shown, fates = web.strategies[HELD], web.strategies[SHOWN], web.strategies[FATE]
    picks = web.numbers[PICK]
    score_all(web, settings, game)
    roll(web, settings, game.update_key, pick_key)
    if settings.update == common.DETERMINISTIC:
        pick_the_best(web, settings, game)
    show(web, settings, game)
    decide(web, settings, game)
    for block in range(0, len(held), LANES):
        flagged = bits((load(shown, block) != load(held, block)) & (load(fates, block) != STAYS))
        while flagged:
            changer = block + lowest_bit(flagged)
            adopt(web, changer, int64(shown[uint64(changer)]))
            flagged &= flagged - uint64(1)
    game.census[0] = len(picks)  # the padding holds strategy 0 too
    for strategy in range(1, 4):
        holders = 0
        for block in range(0, len(held), LANES):
            holders += count_bits(bits(load(held, block) == strategy))
        game.census[strategy], game.census[0] = holders, game.census[0] - holders


@phase
def update_one_by_one(
    web: Web, settings: Settings, game: Game, pick_key: Any, turn_key: Any
) -> None:
    held = web.strategies[HELD]
    for player in range(len(web.keys)):
        web.strategies[UNPAID_SINCE, player] = 0
    for turn in range(len(web.keys)):
        key = web.keys[turn]
        player, drawn = common.below(len(web.keys), key, turn_key), word(key, game.update_key)
        degree, new = int64(web.numbers[DEGREE, player]), int64(held[player])
        if mutation_draw(drawn) < settings.mutation_limit:
            new = mutant(web, settings, game, turn)
        elif degree:
            if settings.update == common.DETERMINISTIC:
                other = best_neighbour(web, settings, game, player)
            else:
                other = neighbour(web, player, common.one_of(degree, drawn, key, pick_key))
            if held[other] != new:
                lead = score(web, settings, game, other) - score(web, settings, game, player)
                if copies(web, settings, game, turn, player, other, lead):
                    new = int64(held[other])
        if new != held[player]:
            game.census[held[player]] -= 1
            game.census[new] += 1
            adopt(web, player, new)
            web.strategies[UNPAID_SINCE, player] = 1
