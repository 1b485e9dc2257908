"""The rules for one player, compiled: its score, its random choices, and whether it copies."""

from typing import Any

from numba.extending import register_jitable
from numpy import int64, uint32, uint64

from .. import game
from ..simulation import randomness
from ..simulation.randomness import divides_four, one_of_four, scramble, word
from .jit import helper, phase
from .settings import PROPORTIONAL, Settings, Table

REMEMBERED_LEADS = 1024

for _function in (
    *(game.ticks, game.averaged, game.proportional, scramble, word, one_of_four, divides_four),
    *(randomness.generation_key, randomness.mutation_draw, randomness.imitation_draw),
    randomness.imitation_limit,
):
    register_jitable(_function)
fermi = helper(game.fermi.__wrapped__)


@helper
def earnings(own: int, around: Any, payoffs: Table, settings: Settings) -> int:
    """As `Game.scores`."""
    total, games = settings.self_play * payoffs[own, own], settings.self_play
    for other in range(4):
        total += around[other] * payoffs[own, other]
        games += around[other]
    return game.averaged(total, max(1, games)) if settings.averaged else total


@phase
def copy_limit(lead: int, degree: int, settings: Settings) -> int:
    """A player copies if its imitation draw is below this."""
    if settings.update == PROPORTIONAL:
        games = 1 if settings.averaged else degree + settings.self_play
        probability = game.proportional(lead / game.TICKS, settings.spread * games)
    else:
        probability = fermi(lead / game.TICKS, settings.noise)
    return int64(randomness.imitation_limit(probability))


@helper
def copies(drawn: Any, lead: int, degree: int, settings: Settings, known_leads: Table) -> bool:
    """Whether a player with the word `drawn` copies one who is `lead` ticks ahead.

    `known_leads` keeps the last lead in each part of their range, with its limit plus one.
    """
    if settings.update == PROPORTIONAL:
        return lead > 0 and randomness.imitation_draw(drawn) < copy_limit(lead, degree, settings)
    lead = min(max(lead, -settings.sure_lead), settings.sure_lead)
    at = uint64(
        int64((lead + settings.sure_lead) * ((REMEMBERED_LEADS - 1) / (2 * settings.sure_lead)))
    )
    if known_leads[at, 0] != lead or not known_leads[at, 1]:
        known_leads[at, 0], known_leads[at, 1] = lead, copy_limit(lead, degree, settings) + 1
    return int64(randomness.imitation_draw(drawn)) < known_leads[at, 1] - 1


@helper
def below(options: int, cell_key: Any, key: Any) -> int:
    """As `randomness.below`, for one cell."""
    while True:
        product = uint64(word(cell_key, key)) * uint64(options)
        if uint32(product) >= options or uint32(product) >= 2**32 % options:
            return int64(product >> uint64(32))
        key = scramble(key)


@helper
def one_of(options: int, drawn: Any, cell_key: Any, key: Any) -> int:
    """As `randomness.one_of`, for one cell."""
    if divides_four(options):
        return int64(one_of_four(drawn)) & max(options - 1, 0)
    return below(options, cell_key, key)
