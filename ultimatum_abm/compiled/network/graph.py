"""How a network's players lie in memory.

Each has a count of its neighbours by strategy, which is touched only when one of them changes.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import int64, uint32, uint64
from numpy.typing import NDArray

from ..jit import helper
from ..settings import Plane, Table, Words

Numbers = NDArray[np.int32]

# Rows of `Graph.small`, by player. MUTANT is by turn, which is the same unless asynchronous.
HELD = 0  # the present strategy
PLAYED = 1  # the strategy when the generation began
CHANGED = 2  # whether it has changed strategy in this asynchronous generation, and lost its payment
MUTANT = 3  # the new strategy of a mutant, or else NONE
SHOWN = 4  # the strategy that it would take by copying
SMALL_ROWS, NONE = 5, 255
# Rows of `Graph.numbers`. The first two are by player, and the others by turn.
MOST_ALLIES = 0  # in the target, at which the built-in scheme still chooses it
ENTRY = 1  # its row of the payment table
PLAYER, DEGREE, FIRST_LINK = 2, 3, 4  # of the one whose turn it is
OTHER = 5  # whom that player looks at
DRAWN = 6  # the word that decides on mutation and imitation
LEVEL, SEEN, LIMIT = 7, 8, 9  # for by_units.py
NUMBER_ROWS = 10


class Graph(NamedTuple):
    """The arrays of a run."""

    offsets: Numbers  # as in `Network`
    targets: Numbers
    complete: int  # then there are no lists of neighbours
    around: Numbers  # the counts of neighbours, by strategy and player
    small: Plane
    numbers: Numbers
    scores: NDArray[np.int64]  # of a synchronous generation
    keys: Words  # for the random stream
    slots: Numbers  # a hash table of the payment table's rows
    leaders: NDArray[np.int64]  # see leaders.py
    limits: Words  # see by_units.py; empty where that does not apply


class Generation(NamedTuple):
    """One in progress, after the investor has paid."""

    payoffs: Table
    payments: Table
    known_leads: Table
    census: Table  # how many hold each strategy
    paying: bool


@helper
def degree_of(graph: Graph, player: Any) -> int:
    """How many neighbours a player has."""
    if graph.complete:
        return len(graph.keys) - 1
    return int64(graph.offsets[uint64(player + 1)]) - graph.offsets[uint64(player)]


@helper
def counts_around(graph: Graph, player: Any) -> tuple[int, int, int, int]:
    """How many of a player's neighbours hold each strategy."""
    near, at = graph.around, uint64(player)
    return int64(near[0, at]), int64(near[1, at]), int64(near[2, at]), int64(near[3, at])


@helper
def tell_neighbours(graph: Graph, player: Any, old: Any, new: Any) -> None:
    """Bring their counts up to date, after a player has changed strategy."""
    if graph.complete:
        return
    fewer, more = graph.around[uint64(old)], graph.around[uint64(new)]
    link, end = uint64(graph.offsets[uint64(player)]), uint64(graph.offsets[uint64(player + 1)])
    while link < end:
        other = uint32(graph.targets[link])
        fewer[other] -= 1
        more[other] += 1
        link += uint64(1)
