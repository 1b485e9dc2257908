"""The best player of a complete network, found without looking at everyone.

All who hold one strategy, and have or have not changed in this generation, score the same. So the
first of the best is the *leader* of such a group: its member with the lowest number. A leader is
replaced by a search, but only when it changes strategy itself, which is rare.
"""

from typing import Any

from numpy import int64, uint64

from ..jit import helper, phase
from ..settings import Settings
from .graph import CHANGED, HELD, Generation, Graph
from .scoring import score_now

GROUPS = 8


@helper
def group_of(graph: Graph, player: Any) -> int:
    """The number of a player's group."""
    return int64(graph.small[HELD, uint64(player)]) + 4 * graph.small[CHANGED, uint64(player)]


@phase
def find_leader(graph: Graph, group: int, start: int) -> None:
    """Search from player `start` on. An empty group gets the number of players."""
    leader = start
    while leader < len(graph.keys) and group_of(graph, leader) != group:
        leader += 1
    graph.leaders[group] = leader


@phase
def follow_move(graph: Graph, player: int, left: int) -> None:
    """After a player has left one group for another."""
    joined = group_of(graph, player)
    graph.leaders[joined] = min(graph.leaders[joined], player)
    if graph.leaders[left] == player:
        find_leader(graph, left, player)


@phase
def best_leader(graph: Graph, settings: Settings, now: Generation) -> int:
    """The first of the best players. It is everyone's best neighbour, and has none better."""
    best, most = 0, -(2**63)
    for leader in graph.leaders:
        if leader < len(graph.keys):
            earned = score_now(graph, settings, now, leader)
            if earned > most or (earned == most and leader < best):
                best, most = leader, earned
    return best
