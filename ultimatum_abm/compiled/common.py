"""What the two kernels share: a run's settings, its accounts, and the chance of copying.

The kernels know no payoff and no investor's rule. These arrive in `Settings` and the payments, which
has a row for each situation (a strategy and its neighbours') with what the investor pays there.
"""

from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy import int64, uint32, uint64
from numpy.typing import NDArray

from .. import game
from ..simulation import randomness
from ..simulation.randomness import divides_four, one_of_four, scramble, word
from ..simulation.seen import GENERATION, SHARES, SPENT
from .jit import helper, phase

Table = NDArray[np.int64]
Plane = NDArray[np.uint8]
Words = NDArray[np.uint32]

FERMI, DETERMINISTIC, PROPORTIONAL = range(3)
# Columns of a row of history, after four counts. A bill may pass 64 bits, so it has two parts.
PAID, BILL_HIGH, BILL_LOW, ROW = 4, 5, 6, 7
LOW_BITS = 26
# Columns of the payments, after four counts of neighbours.
STRATEGY, AMOUNT, ASKED_IN, READ, COLUMNS = 4, 5, 6, 7, 8
# The accounts: what lasts from one call of a kernel to the next.
LEFT_HIGH, LEFT_LOW, SHARES_CHANGED, SPENT_CHANGED, WANTED, ALL_READ, TUNED, USED = range(8)
MOST_WHEN_PAID, FEWEST_WHEN_UNPAID, ACCOUNTS = range(8, 11)  # members of the target
REMEMBERED_LEADS = 1024
UNPAID = -1  # an amount; unlike 0, which is a payment of the stock investor when θ is 0

for _function in (
    *(game.ticks, game.averaged, game.proportional, scramble, word, one_of_four, divides_four),
    *(randomness.generation_key, randomness.mutation_draw, randomness.imitation_draw),
    randomness.imitation_limit,
):
    register_jitable(_function)
fermi = helper(game.fermi.__wrapped__)


class Settings(NamedTuple):
    strategies: int
    update: int
    immediate: int
    asynchronous: int
    self_play: int
    averaged: int
    stops_when_fair: int
    mutation_limit: int
    spread: int  # of the payoffs, in ticks
    goals: int  # a bit for each strategy
    own_investor: int  # who is asked; the stock one is known by the next three and the payments
    targets: int
    most_members: int  # nobody is paid while more players than this are in the target
    theta: int
    sure_lead: int  # past which the Fermi chance is 0 or 1, as far as a draw can tell
    unit: int  # if scores are small multiples of one, the Fermi draws can be cached as leads
    noise: float


@helper
def among(counts: Any, chosen: int) -> int:
    total = 0
    for strategy in range(4):
        total += counts[strategy] * (chosen >> strategy & 1)
    return total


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
        chance = game.proportional(lead / game.TICKS, settings.spread * games)
    else:
        chance = fermi(lead / game.TICKS, settings.noise)
    return int64(randomness.imitation_limit(chance))


@helper
def copies(drawn: Any, lead: int, degree: int, settings: Settings, limits: Table) -> bool:
    """`limits` remembers the last lead in each stretch of their range, with its limit plus one."""
    if settings.update == PROPORTIONAL:
        return lead > 0 and randomness.imitation_draw(drawn) < copy_limit(lead, degree, settings)
    lead = min(max(lead, -settings.sure_lead), settings.sure_lead)
    at = uint64(
        int64((lead + settings.sure_lead) * ((REMEMBERED_LEADS - 1) / (2 * settings.sure_lead)))
    )
    if limits[at, 0] != lead or not limits[at, 1]:
        limits[at, 0], limits[at, 1] = lead, copy_limit(lead, degree, settings) + 1
    return int64(randomness.imitation_draw(drawn)) < limits[at, 1] - 1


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
    if divides_four(options):
        return int64(one_of_four(drawn)) & max(options - 1, 0)
    return below(options, cell_key, key)


@helper
def is_known(entry: Any, accounts: Table, generation: int) -> bool:
    """Whether the investor has answered for a situation, and nothing that it read has changed."""
    since = generation if entry[READ] & GENERATION else 1
    since = max(since, accounts[SHARES_CHANGED] if entry[READ] & SHARES else 1)
    return entry[ASKED_IN] >= max(since, accounts[SPENT_CHANGED] if entry[READ] & SPENT else 1)


@helper
def add_to_bill(row: Any, players: int, amount: int) -> None:
    if amount >= 0:
        row[PAID] += players
        row[BILL_HIGH] += players * (amount >> LOW_BITS)
        row[BILL_LOW] += players * (amount & (2**LOW_BITS - 1))


@helper
def clear_bill(row: Any) -> None:
    row[PAID] = row[BILL_HIGH] = row[BILL_LOW] = 0


@helper
def settle(high: int, low: int, accounts: Table) -> bool:
    """Take a bill from what is left of the budget, if it fits."""
    low = accounts[LEFT_LOW] - low
    high = accounts[LEFT_HIGH] - high + (low >> LOW_BITS)
    if high >= 0:
        accounts[LEFT_HIGH], accounts[LEFT_LOW] = high, low & (2**LOW_BITS - 1)
    return high >= 0


@helper
def close_generation(
    before: Any, row: Any, generation: int, accounts: Table, settings: Settings
) -> bool:
    """Note what the investor may find changed. Returns whether the run has settled."""
    for strategy in range(4):
        if row[strategy] != before[strategy]:
            accounts[SHARES_CHANGED] = generation + 1
    if row[BILL_HIGH] or row[BILL_LOW]:
        accounts[SPENT_CHANGED] = generation + 1
    members = among(before, settings.targets)
    if row[PAID]:
        accounts[MOST_WHEN_PAID] = max(members, accounts[MOST_WHEN_PAID])
    elif members:
        accounts[FEWEST_WHEN_UNPAID] = min(members, accounts[FEWEST_WHEN_UNPAID])
    return settings.stops_when_fair != 0 and among(row, ~settings.goals) == 0
