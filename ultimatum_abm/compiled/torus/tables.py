"""The lattice's tables, which reduce scores and chances to bytes.

A player's *level* is a signed byte that grows with its score. It is found in one of two ways. Both
add up a term for each of its four games, from a table of 16: own strategy × 4 + the neighbour's.

- If payoffs and θ are small multiples of one unit, as in the paper, the terms are payoffs in that
  unit. Their sum is the level, and it is exact.
- Otherwise the sum is the player's *class*: its strategy in the top two bits, and below them a sum
  of weights that differs for each set of four neighbours. A table of 256 gives a class's level.

For each lead in levels, two bounds say which chances surely copy and which perhaps do. The few in
between are judged exactly, so rough levels cost time and never change a result.
"""

import math
from functools import lru_cache
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy import uint64

from ...game import TICKS, Game
from ..accounts import AMOUNT, COLUMNS, STRATEGY, UNPAID
from ..jit import helper, phase
from ..rules import copy_limit, earnings
from ..settings import DETERMINISTIC, PROPORTIONAL, WIDEST_LEAD, Plane, Settings, Table

WEIGHTS = np.array([0, 1, 11, 15], np.uint8)
CLASSES = 256
LOWEST = -128  # level, and chance
LEADS, EVEN = 64, 32  # the bounds have this many entries, with a tie at this one

# Rows of the tables. In both, rows 0 and 1 are by class: without a payment, and with it.
FIRST_TERMS, TERMS, SCHEME, FEES, SURELY, PERHAPS, SMALL_ROWS = range(2, 9)
TALLY, SORTED, SORTED_LEVELS, BOUNDS, LARGE_ROWS = range(2, 7)
LARGE_WIDTH = 2 * 4 * 35  # room for every score, paid and not


class Tables(NamedTuple):
    small: Plane  # levels, and other bytes
    large: Table  # scores, and other whole numbers


def _situations() -> Table:
    payments = np.zeros((CLASSES, COLUMNS), np.int64)
    payments[:, AMOUNT] = UNPAID
    for around in combinations_with_replacement(range(4), 4):
        for own in range(4):
            entry = payments[own << 6 | int(WEIGHTS[list(around)].sum())]
            entry[:4], entry[STRATEGY] = np.bincount(around, minlength=4), own
    return payments


SITUATIONS = _situations()  # a payment table with no amounts in it, by class


def common_unit(game: Game, self_play: bool, theta: int, sure_lead: int) -> int:
    """The unit of summed scores, in ticks, if they and all leads that matter fit a byte; else 0."""
    unit = math.gcd(game.unit, theta)
    widest = game.spread * (4 + self_play) + theta
    return unit if sure_lead <= WIDEST_LEAD * unit and widest <= 255 * unit else 0


@lru_cache(maxsize=64)
def terms(game: Game, self_play: bool, unit: int) -> Plane:
    """The rows FIRST_TERMS and TERMS. The first also holds what is added only once."""
    if not unit:
        each = np.tile(WEIGHTS, (4, 1))
        return np.stack([each + 64 * np.arange(4)[:, None], each]).reshape(2, 16).astype(np.uint8)
    strategies = len(game.strategies)
    each = (game.in_ticks - game.in_ticks[:strategies, :strategies].min()) // unit
    first = each + self_play * each.diagonal()[:, None] + LOWEST
    return np.stack([first, each]).reshape(2, 16).astype(np.uint8)


@lru_cache(maxsize=128)
def scheme(targets: int, most_allies: int) -> tuple[Plane, np.ndarray]:
    """Whom a built-in scheme chooses: as terms whose sum is then negative, and as classes.

    Args:
        targets: A bit for each strategy that can be paid.
        most_allies: The most neighbours in the target that a chosen player can have.
    """
    targeted = targets >> np.arange(4) & 1
    each = np.outer(targeted, 4 * targeted - (most_allies + 1))
    sums = (each[SITUATIONS[:, STRATEGY]] * SITUATIONS[:, :4]).sum(axis=1)
    return each.ravel().astype(np.uint8), np.flatnonzero(sums < 0)


@phase
def tune(tables: Tables, payments: Table, payoffs: Table, settings: Settings) -> None:
    """Work out the classes' scores and levels, and the bounds, for what the investor now pays."""
    lows, highs = tables.large[BOUNDS, :LEADS], tables.large[BOUNDS, LEADS:]
    if settings.unit:
        for lead in range(LEADS):
            lows[lead] = highs[lead] = (lead - EVEN) * settings.unit
    else:
        count = _sort_scores(tables, payments, payoffs, settings)
        if settings.update == DETERMINISTIC:
            _rank(tables, payments, settings)
            return
        _level_roughly(tables, payments, settings, count)
        _bound_leads(tables.large[SORTED], tables.large[SORTED_LEVELS], count, lows, highs)
    for lead in range(LEADS):
        low = high = copy_limit(lows[lead], 4, settings)
        if highs[lead] != lows[lead]:  # the last digit of a limit need not grow with the lead
            low, high = low - 1, copy_limit(highs[lead], 4, settings) + 1
        # The two end entries stand for all wider leads too.
        surely = min(255, max(0, low) >> 23) if lead else 0
        perhaps = min(255, max(0, high - 1) >> 23) if lead < LEADS - 1 else 255
        tables.small[SURELY, lead], tables.small[PERHAPS, lead] = LOWEST + surely, LOWEST + perhaps


@helper
def _can_occur(situation: Table, settings: Settings) -> bool:
    neighbours = 0
    for strategy in range(settings.strategies):
        neighbours += situation[strategy]
    return neighbours == 4 and situation[STRATEGY] < settings.strategies


@helper
def _place(order: Table, count: int, score: int) -> int:
    lower = 0
    for at in range(count):
        lower += order[at] < score
    return lower


@phase
def _sort_scores(tables: Tables, payments: Table, payoffs: Table, settings: Settings) -> int:
    """Write each class's two scores, and list the distinct ones in order. Returns their number."""
    scores, order, count = tables.large, tables.large[SORTED], 0
    for each in range(CLASSES):
        situation = payments[each]
        scores[0, each] = scores[1, each] = 2**62
        if not _can_occur(situation, settings):
            continue
        scores[0, each] = earnings(situation[STRATEGY], situation, payoffs, settings)
        scores[1, each] = scores[0, each] + max(0, situation[AMOUNT])
        for paid in range(2 if situation[AMOUNT] > 0 else 1):
            score = scores[paid, each]
            at = _place(order, count, score)
            if at == count or order[at] != score:
                for moved in range(count, at, -1):
                    order[uint64(moved)] = order[uint64(moved - 1)]
                order[at], count = score, count + 1
    return count


@phase
def _rank(tables: Tables, payments: Table, settings: Settings) -> None:
    """The deterministic rule needs only the order: a level says how many classes score less."""
    for each in range(CLASSES):
        for paid in range(2 if _can_occur(payments[each], settings) else 0):
            scores = tables.large[paid]
            tables.small[paid, each] = LOWEST + _place(scores, CLASSES, scores[each])


@phase
def _level_roughly(tables: Tables, payments: Table, settings: Settings, count: int) -> None:
    """Spread the scores over a byte. A gap counts only as far as it changes the probability."""
    order, levels = tables.large[SORTED], tables.large[SORTED_LEVELS]
    widest = order[count - 1] - order[0]
    telling = widest if settings.update == PROPORTIONAL else 6 * settings.noise * TICKS
    reach = max(1, int(min(telling, widest)))
    levels[0] = 0
    for at in range(1, count):
        levels[at] = levels[at - 1] + min(reach, order[at] - order[at - 1])
    step = max(levels[count - 1] / 255, reach / (EVEN - 1))
    for at in range(count):
        levels[at] = LOWEST + int(levels[at] / step)
    for each in range(CLASSES):
        if _can_occur(payments[each], settings):
            level = tables.small[0, each] = levels[_place(order, count, tables.large[0, each])]
            if payments[each, AMOUNT] > 0:
                level = levels[_place(order, count, tables.large[1, each])]
            tables.small[1, each] = level


@phase
def _bound_leads(order: Table, levels: Table, count: int, lows: Table, highs: Table) -> None:
    """For each lead in levels, the least and the most that it can be in ticks."""
    for lead in range(LEADS):
        lows[lead], highs[lead] = order[count - 1] - order[0], order[0] - order[count - 1]
    for lower in range(count):
        for upper in range(lower, count):
            apart, lead = min(EVEN, levels[upper] - levels[lower]), order[upper] - order[lower]
            at = uint64(EVEN - apart)
            lows[at], highs[at] = min(lows[at], -lead), max(highs[at], -lead)
            if apart == EVEN:  # the two end entries need only their inner bounds
                break
    highs[EVEN] = -lows[EVEN]
    for apart in range(1, EVEN):  # to be ahead mirrors to be behind
        lows[EVEN + apart], highs[EVEN + apart] = -highs[EVEN - apart], -lows[EVEN - apart]
    lows[LEADS - 1] = min(lows[LEADS - 1], -highs[0])
