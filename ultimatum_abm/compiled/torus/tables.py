"""The torus kernel's tables, which reduce scores and chances to bytes.

With the weights 0, 1, 11 and 15, each set of four neighbours has its own sum. So one byte, a
player's class, holds its strategy (the top two bits) and its exact surroundings (the rest).

A class's level is a byte that grows with its score. For each lead in levels, two bounds say which
top bytes of the imitation draw surely copy and which surely do not. The few draws in between are
judged exactly, so the levels decide the speed and never the result.
"""

import math
from itertools import combinations_with_replacement

import numpy as np
from numpy import uint64

from ...game import TICKS, Game
from ..accounts import AMOUNT, COLUMNS, STRATEGY, UNPAID
from ..jit import helper, phase
from ..rules import copy_limit, earnings
from ..settings import DETERMINISTIC, PROPORTIONAL, Plane, Settings, Table

WEIGHTS = (0, 1, 11, 15)
CODES = tuple(strategy << 6 | weight for strategy, weight in enumerate(WEIGHTS))
CLASSES = 256
# Rows of the byte tables. The first two, and those of the scores, are without and with payments.
LEVELS, PAID_LEVELS, KINDS, SURELY, PERHAPS, BYTE_TABLES = range(6)
PAID_SCORES, TALLY, SORTED, SORTED_LEVELS, BOUNDS, WHOLE_TABLES = range(1, 7)
WHOLE_WIDTH = 2 * 4 * 35  # room for every score, paid and not
LEADS, EVEN = 64, 32  # a table of leads has this many entries, with a tie at this one
CACHED_TIE = 48  # a tie, among the leads in the draw cache
TOP_LEVEL = 255 - CACHED_TIE


def _situations() -> Table:
    payments = np.zeros((CLASSES, COLUMNS), np.int64)
    payments[:, AMOUNT] = UNPAID
    for around in combinations_with_replacement(range(4), 4):
        for own in range(4):
            entry = payments[own << 6 | sum(WEIGHTS[other] for other in around)]
            entry[:4], entry[STRATEGY] = np.bincount(around, minlength=4), own
    return payments


SITUATIONS = _situations()  # a payments with nothing in it, by class


def common_unit(game: Game, self_play: bool, theta: int, sure_lead: int) -> int:
    """Of summed scores, if it makes them levels and every telling lead fits a byte; else 0."""
    unit = math.gcd(game.unit, theta)
    widest = game.spread * (4 + self_play) + theta
    return unit if sure_lead <= CACHED_TIE * unit and widest <= TOP_LEVEL * unit else 0


@helper
def can_occur(entry: Table, settings: Settings) -> bool:
    neighbours = 0
    for strategy in range(settings.strategies):
        neighbours += entry[strategy]
    return neighbours == 4 and entry[STRATEGY] < settings.strategies


@phase
def tune(payments: Table, payoffs: Table, settings: Settings, scores: Table, tables: Plane) -> None:
    least, most, unit = 2**62, -(2**62), settings.unit
    for kind in range(CLASSES):
        if can_occur(payments[kind], settings):
            scores[0, kind] = earnings(payments[kind, STRATEGY], payments[kind], payoffs, settings)
            scores[1, kind] = scores[0, kind] + max(0, payments[kind, AMOUNT])
            least, most = min(least, scores[0, kind]), max(most, scores[1, kind])
            for paid in range(2):
                rest = abs(scores[paid, kind] - scores[0, 0])
                while rest:  # Euclid
                    unit, rest = rest, unit % rest
    if settings.update == DETERMINISTIC:
        rank(payments, settings, scores, tables)
        return
    # Past this lead the chance hardly changes.
    telling = most - least if settings.update == PROPORTIONAL else 6 * settings.noise * TICKS
    reach, unit = max(1, int(min(telling, most - least))), max(1, unit)
    lows, highs = scores[BOUNDS, :LEADS], scores[BOUNDS, LEADS:]
    if settings.unit or ((most - least) // unit <= TOP_LEVEL and reach // unit < EVEN):
        for kind in range(CLASSES):
            for paid in range(2 if can_occur(payments[kind], settings) else 0):
                tables[paid, kind] = (scores[paid, kind] - least) // unit
        for lead in range(LEADS):
            steps = min(max(lead - EVEN, (least - most) // unit), (most - least) // unit)
            lows[lead] = highs[lead] = steps * unit
    else:
        level_roughly(payments, settings, reach, scores, tables)
    for lead in range(LEADS):
        low = high = copy_limit(lows[lead], 4, settings)
        if highs[lead] != lows[lead]:  # the last digit of a chance need not grow with the lead
            low, high = low - 1, copy_limit(highs[lead], 4, settings) + 1
        tables[SURELY, lead] = min(255, max(0, low) >> 23) if lead else 0
        tables[PERHAPS, lead] = min(255, max(0, high - 1) >> 23) if lead < LEADS - 1 else 255


@phase
def level_roughly(
    payments: Table, settings: Settings, reach: int, scores: Table, tables: Plane
) -> None:
    """For scores with no common unit. A gap between two counts as `reach` at most."""
    order, levels, count = scores[SORTED], scores[SORTED_LEVELS], 0
    for kind in range(CLASSES):
        for paid in range(2 if can_occur(payments[kind], settings) else 0):
            at = _place(order, count, scores[paid, kind])
            if at == count or order[at] != scores[paid, kind]:
                for moved in range(count, at, -1):
                    order[uint64(moved)] = order[uint64(moved - 1)]
                order[at], count = scores[paid, kind], count + 1
    levels[0] = 0
    for at in range(1, count):
        levels[at] = levels[at - 1] + min(reach, order[at] - order[at - 1])
    step = max(levels[count - 1] / TOP_LEVEL, reach / (EVEN - 1))
    for at in range(count):
        levels[at] = int(levels[at] / step)
    for kind in range(CLASSES):
        for paid in range(2 if can_occur(payments[kind], settings) else 0):
            tables[paid, kind] = levels[_place(order, count, scores[paid, kind])]

    lows, highs = scores[BOUNDS, :LEADS], scores[BOUNDS, LEADS:]
    for lead in range(LEADS):
        lows[lead], highs[lead] = order[count - 1] - order[0], order[0] - order[count - 1]
    for lower in range(count):
        for upper in range(lower, count):
            apart, lead = min(EVEN, levels[upper] - levels[lower]), order[upper] - order[lower]
            ahead, behind = uint64(min(LEADS - 1, EVEN + apart)), uint64(EVEN - apart)
            lows[ahead], highs[ahead] = min(lows[ahead], lead), max(highs[ahead], lead)
            lows[behind], highs[behind] = min(lows[behind], -lead), max(highs[behind], -lead)
            if apart == EVEN:  # the two end entries need only their inner bounds
                break


@helper
def _place(order: Table, count: int, score: int) -> int:
    lower = 0
    for at in range(count):
        lower += order[at] < score
    return lower


@phase
def rank(payments: Table, settings: Settings, scores: Table, tables: Plane) -> None:
    """The deterministic rule needs only the order: a level is how many classes score less."""
    for kind in range(CLASSES):
        if not can_occur(payments[kind], settings):
            scores[0, kind] = scores[1, kind] = 2**62
    for paid in range(2):
        for kind in range(CLASSES):
            score, lower = scores[paid, kind], 0
            for other in range(CLASSES if score < 2**62 else 0):
                lower += scores[paid, other] < score
            tables[paid, kind] = lower
