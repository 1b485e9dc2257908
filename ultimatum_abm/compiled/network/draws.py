"""A generation's random numbers on a network: whose turn it is, who mutates, and whom each sees.

None of it depends on the strategies, so it is all drawn before anyone updates.
"""

from typing import Any

from numpy import int32, int64, uint32, uint64

from ...simulation import randomness
from ...simulation.randomness import divides_four, generation_key, mutation_draw, word
from ..jit import phase
from ..rules import below, one_of
from ..settings import DETERMINISTIC, Settings
from .graph import DEGREE, DRAWN, FIRST_LINK, MUTANT, NONE, OTHER, PLAYER, Graph


@phase
def draw(graph: Graph, settings: Settings, seed: Any, generation: int) -> None:
    """Fill the rows PLAYER, DRAWN, MUTANT and OTHER."""
    number = uint64(generation)
    if settings.asynchronous:
        _draw_players(graph, generation_key(seed, number, randomness.TURN))
    key = generation_key(seed, number, randomness.UPDATE)
    _draw_mutants(graph, settings, key, generation_key(seed, number, randomness.STRATEGY))
    if settings.update != DETERMINISTIC:
        _draw_others(graph, generation_key(seed, number, randomness.NEIGHBOUR))


@phase
def _draw_players(graph: Graph, key: Any) -> None:
    """The first loop is `below` without its rare second try, so that it vectorises."""
    players, count, least = graph.numbers[PLAYER], uint32(len(graph.keys)), uint32(2**32 - 1)
    for turn in range(len(players)):
        product = uint64(word(graph.keys[turn], key)) * uint64(count)
        players[turn], least = product >> uint64(32), min(least, uint32(product))
    for turn in range(len(players) if least < 2**32 % count else 0):
        players[turn] = below(int64(count), graph.keys[turn], key)
    degrees, first_links = graph.numbers[DEGREE], graph.numbers[FIRST_LINK]
    for turn in range(0 if graph.complete else len(players)):
        first_links[turn] = first = graph.offsets[uint32(players[turn])]
        degrees[turn] = graph.offsets[uint64(uint32(players[turn])) + uint64(1)] - first


@phase
def _draw_mutants(graph: Graph, settings: Settings, key: Any, mutant_key: Any) -> None:
    words, mutants = graph.numbers[DRAWN], graph.small[MUTANT]
    limit, mask = int32(settings.mutation_limit), uint32(settings.strategies - 1)
    for turn in range(len(words)):
        words[turn] = drawn = word(graph.keys[turn], key)
        mutants[turn] = (
            uint32(drawn & mask) if int32(mutation_draw(drawn)) < limit else uint32(NONE)
        )
    for turn in range(len(words) if settings.strategies == 3 else 0):
        if mutants[turn] != NONE:
            mutants[turn] = below(3, graph.keys[turn], mutant_key)


@phase
def _draw_others(graph: Graph, key: Any) -> None:
    """The first loop is `one_of` without branches, and marks the rare turns that need them."""
    players, words, others = graph.numbers[PLAYER], graph.numbers[DRAWN], graph.numbers[OTHER]
    degrees, first_links = graph.numbers[DEGREE], graph.numbers[FIRST_LINK]
    for turn in range(len(others)):
        degree = uint32(degrees[turn])
        product = uint64(word(graph.keys[turn], key)) * uint64(degree)
        by_bits = uint32(uint32(words[turn]) & uint32(degree - uint32(1)))
        position = by_bits if divides_four(degree) else uint32(product >> uint64(32))
        others[turn] = (
            int32(first_links[turn] + position) if uint32(product) > degree else int32(-1)
        )
    for turn in range(len(others)):
        link = int64(others[turn])
        if link < 0:
            if not degrees[turn]:  # a player with no neighbours looks at itself
                others[turn] = players[turn]
                continue
            link = first_links[turn] + one_of(
                int64(degrees[turn]), uint32(words[turn]), graph.keys[turn], key
            )
        if graph.complete:
            others[turn] = link + (link >= players[turn])
        else:
            others[turn] = graph.targets[uint64(link)]
