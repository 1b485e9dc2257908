"""Synchronous Fermi imitation where scores are small multiples of one unit, as in the paper.

They then fit 32 bits, and a short table has the probability for every lead. So all players are
handled alike, in loops that vectorise. This decides as updating.py does, only faster.
"""

from typing import Any

from numpy import int32, uint32

from ...simulation.randomness import imitation_draw
from ..jit import helper, phase
from ..rules import copy_limit
from ..settings import WIDEST_LEAD, Settings
from .graph import DRAWN, ENTRY, HELD, LEVEL, LIMIT, OTHER, PLAYED, SEEN, Generation, Graph
from .scoring import row_of

MOST_UNITS = 2**28  # in a score, so that a lead has room for a strategy too


@phase
def tabulate(graph: Graph, settings: Settings) -> None:
    """Fill `graph.limits`, from the widest lead against a player to the widest for it."""
    for at in range(len(graph.limits)):
        graph.limits[at] = copy_limit((at - WIDEST_LEAD) * settings.unit, 0, settings)


@phase
def imitate_by_units(graph: Graph, settings: Settings, now: Generation) -> None:
    """Write into HELD what each player ends with, unless it mutates."""
    _score_all(graph, settings, now)
    levels, seen, limits = graph.numbers[LEVEL], graph.numbers[SEEN], graph.numbers[LIMIT]
    held, others, words = graph.small[HELD], graph.numbers[OTHER], graph.numbers[DRAWN]
    # The two look-ups have loops of their own, since they would keep the others from vectorising.
    for i in range(len(levels)):
        seen[i] = levels[uint32(others[i])]
    for i in range(len(levels)):
        lead = int32((seen[i] >> 2) - (levels[i] >> 2))
        limits[i] = min(max(lead, int32(-WIDEST_LEAD)), int32(WIDEST_LEAD)) + WIDEST_LEAD
    for i in range(len(levels)):
        limits[i] = graph.limits[uint32(limits[i])]
    for i in range(len(levels)):
        own, other = levels[i], seen[i]
        held[i] = (other if imitation_draw(uint32(words[i])) < uint32(limits[i]) else own) & 3


@phase
def _score_all(graph: Graph, settings: Settings, now: Generation) -> None:
    """A player's level is its score in units, times 4, plus its strategy."""
    levels, played, paid = graph.numbers[LEVEL], graph.small[PLAYED], graph.numbers[ENTRY]
    theta, around = int32(4 * (settings.theta // settings.unit) * now.paying), graph.around
    rows = (
        _row(now, settings, 0),
        _row(now, settings, 1),
        _row(now, settings, 2),
        _row(now, settings, 3),
    )
    for i in range(len(levels)):
        own = row_of(rows, played[i])
        earned = own[0] * around[0, i] + own[1] * around[1, i] + own[2] * around[2, i]
        levels[i] = earned + own[3] * around[3, i] + own[4] + (theta & -paid[i])


@helper
def _row(now: Generation, settings: Settings, own: int) -> Any:
    """What a neighbour of each strategy adds to the level, and what is added once."""
    p, unit = now.payoffs[own], settings.unit
    once = int32(4 * (p[own] // unit) * settings.self_play + own)
    return (
        int32(4 * (p[0] // unit)),
        int32(4 * (p[1] // unit)),
        int32(4 * (p[2] // unit)),
        int32(4 * (p[3] // unit)),
        once,
    )
