"""How the players on a network mutate, copy or stay: all at once, or one by one."""

from typing import Any

from numpy import int64, uint32, uint64

from ..jit import helper, phase
from ..rules import copies
from ..settings import DETERMINISTIC, FERMI, PROPORTIONAL, Settings, Table
from ..vectors import LANES, bits, count_bits, load, lowest_bit
from .by_units import imitate_by_units
from .graph import (
    CHANGED,
    DRAWN,
    HELD,
    MUTANT,
    NONE,
    OTHER,
    PLAYED,
    PLAYER,
    SHOWN,
    Generation,
    Graph,
    degree_of,
    tell_neighbours,
)
from .leaders import GROUPS, best_leader, find_leader, follow_move, group_of
from .scoring import score_all, score_now


@phase
def update_at_once(graph: Graph, settings: Settings, now: Generation) -> None:
    """The synchronous schedule: everyone decides, and then the counts of neighbours follow."""
    held, mutants = graph.small[HELD], graph.small[MUTANT]
    if len(graph.limits):
        imitate_by_units(graph, settings, now)
    else:
        score_all(graph, settings, now)
        if settings.update == DETERMINISTIC:
            _look_at_the_best(graph, settings, now)
        _imitate(graph, settings, now)
    for player in range(len(graph.keys)):
        own, mutant = held[player], mutants[player]
        held[player] = own if mutant == NONE else mutant
    _tell_all(graph)
    _take_census(graph, now.census)


@phase
def _imitate(graph: Graph, settings: Settings, now: Generation) -> None:
    """Only an imitator who is shown another strategy than its own has anything to decide."""
    held, shown, mutants = graph.small[HELD], graph.small[SHOWN], graph.small[MUTANT]
    others, scores = graph.numbers[OTHER], graph.scores
    for player in range(len(others)):
        shown[player] = held[uint32(others[player])]
    for player in range(len(others) if settings.immediate else 0):
        if mutants[others[player]] != NONE and others[player] < player:
            shown[player] = mutants[others[player]]
    for start in range(0, len(held), LANES):
        deciding = bits((load(shown, start) != load(held, start)) & (load(mutants, start) == NONE))
        while deciding:
            at = uint64(start + lowest_bit(deciding))
            other = uint32(others[at])
            copying = _copies(graph, settings, now, at, at, other, scores[other] - scores[at])
            held[at] += (shown[at] - held[at]) * copying  # a branch would cost more
            deciding &= deciding - uint64(1)


@phase
def _tell_all(graph: Graph) -> None:
    held, played = graph.small[HELD], graph.small[PLAYED]
    for start in range(0, len(held), LANES):
        changed = bits(load(held, start) != load(played, start))
        while changed:
            changer = uint64(start + lowest_bit(changed))
            tell_neighbours(graph, changer, played[changer], held[changer])
            changed &= changed - uint64(1)


@phase
def _look_at_the_best(graph: Graph, settings: Settings, now: Generation) -> None:
    others, scores, first_best = graph.numbers[OTHER], graph.scores, 0
    for player in range(len(others) if graph.complete else 0):
        first_best = player if scores[player] > scores[first_best] else first_best
    for player in range(len(others)):
        others[player] = first_best if graph.complete else player
        alike = graph.around[graph.small[PLAYED, player], player]
        if not graph.complete and (settings.immediate or alike < degree_of(graph, player)):
            others[player] = _best_neighbour(graph, settings, now, player)


@phase
def _take_census(graph: Graph, census: Table) -> None:
    held = graph.small[HELD]
    census[0] = len(graph.keys)  # the padding holds strategy 0 too
    for strategy in range(1, 4):
        holders = 0
        for start in range(0, len(held), LANES):
            holders += count_bits(bits(load(held, start) == strategy))
        census[strategy], census[0] = holders, census[0] - holders


@phase
def update_one_by_one(graph: Graph, settings: Settings, now: Generation) -> None:
    """The asynchronous schedule."""
    if settings.update == FERMI and not graph.complete and not settings.averaged:
        _take_turns(graph, settings, now)  # the usual case gets a copy without the others' branches
    else:
        _take_turns(graph, settings, now)


@helper
def _take_turns(graph: Graph, settings: Settings, now: Generation) -> None:
    held, mutants, others = graph.small[HELD], graph.small[MUTANT], graph.numbers[OTHER]
    by_leaders = settings.update == DETERMINISTIC and graph.complete
    for player in range(len(others)):
        graph.small[CHANGED, player] = 0
    for group in range(GROUPS if by_leaders else 0):
        find_leader(graph, group, 0)
    for turn in range(len(others)):
        player, new = uint32(graph.numbers[PLAYER, turn]), mutants[turn]
        own = held[player]
        if new == NONE:
            other = uint32(others[turn])
            if by_leaders:
                other = uint32(best_leader(graph, settings, now))
            elif settings.update == DETERMINISTIC:
                if graph.around[own, player] == degree_of(graph, player):
                    continue
                other = uint32(_best_neighbour(graph, settings, now, player))
            new = held[other]
            if new == own:
                continue
            lead = score_now(graph, settings, now, other) - score_now(graph, settings, now, player)
            if not _copies(graph, settings, now, turn, player, other, lead):
                continue
        if new != own:
            left = group_of(graph, player)
            held[player], graph.small[CHANGED, player] = new, 1
            now.census[own] -= 1
            now.census[new] += 1
            tell_neighbours(graph, player, own, new)
            if by_leaders:
                follow_move(graph, int64(player), left)


@helper
def _copies(
    graph: Graph, settings: Settings, now: Generation, turn: Any, player: Any, other: Any, lead: int
) -> bool:
    if settings.update == DETERMINISTIC:
        return lead > 0
    degree = 0
    if settings.update == PROPORTIONAL:
        degree = max(degree_of(graph, player), degree_of(graph, other))
    return copies(
        uint32(graph.numbers[DRAWN, uint64(turn)]), lead, degree, settings, now.known_leads
    )


@helper
def _best_neighbour(graph: Graph, settings: Settings, now: Generation, player: Any) -> int:
    """The first of the best; or the player itself, if it has no neighbours."""
    best, most, live = int64(player), -(2**63), settings.asynchronous
    for link in range(graph.offsets[uint64(player)], graph.offsets[uint64(player + 1)]):
        other = uint32(graph.targets[uint64(link)])
        earned = score_now(graph, settings, now, other) if live else graph.scores[other]
        best, most = int64(other) if earned > most else best, max(earned, most)
    return best
